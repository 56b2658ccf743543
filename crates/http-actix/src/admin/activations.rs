//! The machines on a key.

use actix_web::{HttpResponse, web};
use domain::activation;
use domain::license::LicenseId;
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, Paging};
use crate::error::Reply;
use crate::extract::{Caller, Cx, PathId, Query, path_id};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Activation {
    id: Uuid,
    machine_id: String,
    label: Option<String>,
    created_at: Timestamp,
    last_seen_at: Timestamp,
}

impl From<activation::Activation> for Activation {
    fn from(seat: activation::Activation) -> Self {
        Self {
            id: seat.id.into(),
            machine_id: seat.machine_id,
            label: seat.label,
            created_at: Timestamp(seat.created_at),
            last_seen_at: Timestamp(seat.last_seen_at),
        }
    }
}

/// List a key's machines
#[utoipa::path(get, path = "/api/v1/admin/keys/{id}/activations", tag = "Keys", params(("id" = Uuid, Path), Paging),
    responses((status = 200, description = "A page of activations.", body = inline(List<Activation>))),
)]
pub(crate) async fn list_activations(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    query: Query<Paging>,
) -> Reply {
    Ok(List::<Activation>::reply(activation::list(&cx, actor, id, query.page()?).await??))
}

/// Free a seat
#[utoipa::path(delete, path = "/api/v1/admin/keys/{id}/activations/{activation_id}", tag = "Keys",
    params(("id" = Uuid, Path), ("activation_id" = Uuid, Path)),
    responses((status = 204, description = "The seat is free.")),
)]
pub(crate) async fn remove_activation(
    cx: Cx,
    Caller(actor): Caller,
    path: web::Path<(String, String)>,
) -> Reply {
    activation::remove(&cx, actor, path_id(&path.0)?, path_id(&path.1)?).await??;
    Ok(HttpResponse::NoContent().finish())
}
