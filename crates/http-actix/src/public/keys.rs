//! Taking, checking and freeing seats.

use actix_web::http::StatusCode;
use actix_web::web;
use domain::activation::{self, MachineId, Refusal};
use domain::license::PresentedKey;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::replies::{Deactivation, NotValid, PublicLicense, Success, Validity};
use super::{checked, seat_request};
use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::{Cx, PublicJson};
use crate::openapi::always_true;

seat_request! {
    struct ValidateRequest { machine_id, }
}

#[derive(Serialize, ToSchema)]
struct Activated {
    #[schema(schema_with = always_true)]
    valid: bool,
    /// True whether the seat was taken now or earlier.
    activated: bool,
    license: PublicLicense,
}

/// Take a seat
///
/// A machine that holds a seat already keeps it, even when all seats are taken.
#[utoipa::path(post, path = "/api/v1/keys/validate", tag = "Apps",
    request_body = ValidateRequest,
    responses((status = 200, description = "The decision.", body = inline(Validity<Activated>))),
)]
pub(crate) async fn validate(cx: Cx, PublicJson(body): PublicJson<ValidateRequest>) -> Reply {
    let request = checked(|| body.seat())?;
    let decision = with_deadline(activation::validate(&cx, request)).await?;

    let activated = |standing| Activated {
        valid: true,
        activated: true,
        license: PublicLicense::new(standing),
    };
    Ok(Validity::reply(decision.map(activated)))
}

#[derive(Serialize, ToSchema)]
struct KeyStatus {
    #[schema(schema_with = always_true)]
    valid: bool,
    license: PublicLicense,
}

/// Check a key
///
/// Changes nothing. A key with no free seat is still valid.
#[utoipa::path(get, path = "/api/v1/keys/{key}/status", tag = "Apps",
    params(("key" = String, Path, description = "The key, percent-encoded.", max_length = 2048)),
    responses(
        (status = 200, description = "The decision.", body = inline(Validity<KeyStatus>)),
        (status = 400, description = "The key is too long or holds a NUL.", body = ApiError),
        (status = 404, description = "There is no such key.", body = NotValid),
    ),
)]
pub(crate) async fn status(cx: Cx, key: web::Path<String>) -> Reply {
    let key = checked(|| PresentedKey::new(&key))?;
    let decision = with_deadline(activation::status(&cx, key)).await?;
    let is_unknown = matches!(decision, Err(Refusal::InvalidKey));

    let valid = |standing| KeyStatus {
        valid: true,
        license: PublicLicense::with_remaining(standing),
    };
    let mut response = Validity::reply(decision.map(valid));

    if is_unknown {
        *response.status_mut() = StatusCode::NOT_FOUND;
    }
    Ok(response)
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct DeactivateRequest {
    #[schema(max_length = 2048)]
    key: String,
    #[schema(min_length = 1, max_length = 512)]
    machine_id: String,
}

/// Free a seat
#[utoipa::path(post, path = "/api/v1/keys/deactivate", tag = "Apps",
    request_body = DeactivateRequest,
    responses((status = 200, description = "The decision.", body = inline(Success<Deactivation>))),
)]
pub(crate) async fn deactivate(cx: Cx, PublicJson(body): PublicJson<DeactivateRequest>) -> Reply {
    let key = checked(|| PresentedKey::new(&body.key))?;
    let machine = checked(|| MachineId::new("machine_id", body.machine_id))?;

    let decision = with_deadline(activation::deactivate(&cx, key, machine)).await?;
    Ok(Deactivation::reply(decision))
}
