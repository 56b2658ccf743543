//! Trials.

use actix_web::http::StatusCode;
use actix_web::{HttpRequest, web};
use domain::Rejection;
use domain::activation::{self, Label, MachineId, Refusal, Standing, TrialRequest};
use domain::catalog::ItemId;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::checked;
use super::replies::{PublicLicense, Validity};
use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::{Cx, PathId, PublicJson};
use crate::gate::Gate;
use crate::openapi::always_true;

#[derive(Deserialize, ToSchema)]
pub(crate) struct NewTrial {
    #[schema(min_length = 1, max_length = 512, example = "my-machine")]
    machine_id: String,
    #[schema(max_length = 1024)]
    label: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct Trial {
    #[schema(schema_with = always_true)]
    valid: bool,
    activated: bool,
    /// Works on this machine only.
    key: String,
    license: PublicLicense,
}

impl Trial {
    fn new(standing: Standing) -> Self {
        let key = standing.license.key.expose().to_owned();
        Self {
            valid: true,
            activated: true,
            key,
            license: PublicLicense::new(standing),
        }
    }
}

/// Start a trial
///
/// A machine always gets the same trial, and `key_expired` once that is over.
#[utoipa::path(post, path = "/api/v1/items/{item_id}/trial", tag = "Apps", request_body = NewTrial,
    params(("item_id" = uuid::Uuid, Path)),
    responses((status = 200, description = "The decision.", body = inline(Validity<Trial>))),
)]
pub(crate) async fn start_trial(
    cx: Cx,
    gate: web::Data<Gate>,
    http: HttpRequest,
    PathId(item): PathId<ItemId>,
    PublicJson(body): PublicJson<NewTrial>,
) -> Reply {
    let machine = checked(|| MachineId::new("machine_id", body.machine_id))?;
    let mut request = TrialRequest::new(item, machine);
    request.label = checked(|| body.label.map(Label::new).transpose())?;
    request.origin = gate.limited_client(&http).map(|client| client.to_string());

    let decision = with_deadline(activation::start_trial(&cx, request)).await?;
    match decision {
        Err(Refusal::UnknownItem) => Err(Rejection::NotFound("item").into()),
        Err(refusal @ Refusal::TooManyTrials { retry_after }) => {
            Err(ApiError::new(StatusCode::TOO_MANY_REQUESTS, refusal).retry_after(retry_after))
        }
        decision => Ok(Validity::reply(decision.map(Trial::new))),
    }
}
