//! The machines on a key.

use actix_web::{HttpResponse, web};
use domain::activation::{self, ActivationView, Label, MachineId, OfflineRequest, TokenOptions};
use domain::license::LicenseId;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, Paging};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, path_id};
use crate::public::replies::Validity;
use crate::public::tokens::Verified;
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Activation {
    id: Uuid,
    machine_id: String,
    label: Option<String>,
    created_at: Timestamp,
    last_seen_at: Timestamp,
    /// When a floating seat is free again, unless it is renewed.
    lapses_at: Option<Timestamp>,
    /// When its air-gapped token expires.
    locked_until: Option<Timestamp>,
}

impl From<ActivationView> for Activation {
    fn from(view: ActivationView) -> Self {
        let seat = view.activation;

        Self {
            id: seat.id.into(),
            machine_id: seat.machine_id,
            label: seat.label,
            created_at: Timestamp(seat.created_at),
            last_seen_at: Timestamp(view.last_seen_at),
            lapses_at: seat.lapses_at.map(Timestamp),
            locked_until: seat.locked_until.map(Timestamp),
        }
    }
}

/// List a key's machines
#[utoipa::path(get, path = "/api/v1/admin/keys/{id}/activations", tag = "Keys",
    params(("id" = Uuid, Path), Paging),
    responses(
        (status = 200, description = "A page of activations.", body = inline(List<Activation>)),
    ),
)]
pub(crate) async fn list_activations(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    query: Query<Paging>,
) -> Reply {
    let page = activation::list(&cx, actor, id, query.page()?).await??;
    Ok(List::<Activation>::reply(page))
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
    let (id, activation_id) = path.into_inner();
    activation::remove(&cx, actor, path_id(&id)?, path_id(&activation_id)?).await??;
    Ok(HttpResponse::NoContent().finish())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct OfflineMachine {
    #[schema(min_length = 1, max_length = 512)]
    machine_fingerprint: String,
    #[schema(max_length = 1024)]
    label: Option<String>,
    /// The signing key that the app trusts.
    #[schema(max_length = 255)]
    kid: Option<String>,
}

/// Get an air-gapped token
///
/// Takes a seat and answers as verify does, with a token that lasts the key's `offline_days`. Until
/// it expires, only a seller can free that seat.
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/offline-token", tag = "Keys",
    params(("id" = Uuid, Path)),
    request_body = OfflineMachine,
    responses(
        (status = 200, description = "The decision.", body = inline(Validity<Verified>)),
        (status = 409, description = "The key has no `offline_days`.", body = ApiError),
    ),
)]
pub(crate) async fn offline_token(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    AdminJson(body): AdminJson<OfflineMachine>,
) -> Reply {
    let machine = MachineId::new("machine_fingerprint", body.machine_fingerprint)?;
    let mut request = OfflineRequest::new(machine);
    request.label = body.label.map(Label::new).transpose()?;
    request.options = TokenOptions::new(body.kid, None)?;

    let decision = activation::offline_token(&cx, actor, id, request).await??;
    Ok(Validity::reply(decision.map(Verified::from)))
}
