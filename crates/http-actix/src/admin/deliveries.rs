//! A webhook's delivery log.

use actix_web::{HttpResponse, web};
use domain::outbox::{self, Parcel, WebhookId};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, Paging};
use crate::error::{ApiError, Reply};
use crate::extract::{Caller, Cx, PathId, Query, path_id};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Delivery {
    /// Sent as `webhook-id`.
    id: Uuid,
    event_id: Option<Uuid>,
    event_type: Option<String>,
    /// `pending`, `succeeded` or `failed`.
    status: &'static str,
    attempts: u32,
    next_attempt_at: Option<Timestamp>,
    last_attempt_at: Option<Timestamp>,
    /// The receiver's HTTP status on the last attempt.
    last_status: Option<u16>,
    last_error: Option<String>,
    created_at: Timestamp,
}

impl From<outbox::Delivery> for Delivery {
    fn from(delivery: outbox::Delivery) -> Self {
        let event_id = match delivery.parcel {
            Parcel::Event { event, .. } => Some(event.into()),
            _ => None,
        };

        Self {
            id: delivery.id.into(),
            event_id,
            event_type: delivery.event_type_name().map(str::to_owned),
            status: delivery.state.as_str(),
            attempts: delivery.attempts,
            next_attempt_at: delivery.due_at.map(Timestamp),
            last_attempt_at: delivery.last_attempt_at.map(Timestamp),
            last_status: delivery.last_status,
            last_error: delivery.last_error,
            created_at: Timestamp(delivery.created_at),
        }
    }
}

/// List a webhook's deliveries
#[utoipa::path(get, path = "/api/v1/admin/webhooks/{id}/deliveries", tag = "Webhooks",
    params(("id" = Uuid, Path), Paging),
    responses((status = 200, description = "A page of deliveries.", body = inline(List<Delivery>))),
)]
pub(crate) async fn list_deliveries(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<WebhookId>,
    query: Query<Paging>,
) -> Reply {
    let page = outbox::list_deliveries(&cx, actor, id, query.page()?).await??;
    Ok(List::<Delivery>::reply(page))
}

/// Send a delivery again
#[utoipa::path(post, path = "/api/v1/admin/webhooks/{id}/deliveries/{delivery_id}/replay",
    tag = "Webhooks",
    params(("id" = Uuid, Path), ("delivery_id" = Uuid, Path)),
    responses(
        (status = 200, description = "The delivery, pending again.", body = Delivery),
        (status = 409, description = "The webhook is turned off.", body = ApiError),
    ),
)]
pub(crate) async fn replay_delivery(
    cx: Cx,
    Caller(actor): Caller,
    path: web::Path<(String, String)>,
) -> Reply {
    let (id, delivery_id) = path.into_inner();
    let delivery = outbox::replay(&cx, actor, path_id(&id)?, path_id(&delivery_id)?).await??;
    Ok(HttpResponse::Ok().json(Delivery::from(delivery)))
}
