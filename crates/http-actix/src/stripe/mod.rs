//! The route that Stripe's webhooks arrive at.

mod body;
mod events;
mod signature;

use actix_web::{HttpRequest, HttpResponse, web};
use domain::catalog::ProjectId;
use domain::purchase;
use serde_json::json;

use self::signature::SignatureCheck;
use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::{Cx, PathId};
use crate::gate::Gate;

/// Receive a Stripe event
///
/// For Stripe to call, once the project has a `stripe_webhook_secret`.
#[utoipa::path(post, path = "/api/v1/stripe/{project_id}", tag = "Sales",
    request_body = Object,
    params(("project_id" = uuid::Uuid, Path), ("Stripe-Signature" = String, Header)),
    responses(
        (status = 200, description = "The event is stored, or is of no concern.", body = Object),
        (status = 400, body = ApiError,
            description = "The signature is wrong or stale, or the event is malformed."),
    ),
)]
pub(crate) async fn receive_stripe_event(
    cx: Cx,
    gate: web::Data<Gate>,
    http: HttpRequest,
    PathId(project): PathId<ProjectId>,
    payload: web::Payload,
) -> Reply {
    let secret = with_deadline(purchase::stripe_secret(&cx, project)).await??;

    let header = http
        .headers()
        .get("stripe-signature")
        .and_then(|value| value.to_str().ok());
    let now = cx.now().timestamp();
    let signature = SignatureCheck::begin(header.unwrap_or_default(), secret.expose(), now)
        .map_err(ApiError::bad_request)?;
    let body =
        body::read_signed(&http, payload.into_inner(), signature, &gate.large_events).await?;

    let news = events::read(&body)
        .map_err(|error| ApiError::bad_request(format!("the event is malformed: {error}")))?;
    if let Some(news) = news {
        with_deadline(purchase::record_payment(&cx, project, news))
            .await?
            .map_err(ApiError::bad_request)?;
    }

    Ok(HttpResponse::Ok().json(json!({"received": true})))
}
