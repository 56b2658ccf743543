//! The routes that shops' notices arrive at, and the four shops that Keystile knows.

mod body;
mod json;
mod lemon_squeezy;
mod paddle;
mod polar;
mod signature;
mod stripe;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use actix_web::{HttpRequest, HttpResponse, ResponseError, web};
use domain::catalog::ProjectId;
use domain::purchase::{self, Endpoint, Headers, Notice, STRIPE, Shop};
use domain::{Context, Rejection};
use serde_json::json;

use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::{PathId, path_id};
use crate::gate::Gate;

/// Adds Stripe, Paddle, Lemon Squeezy and Polar to `cx`, but for any whose name it has already.
pub fn with_built_in_shops(mut cx: Context) -> Context {
    let shops: [Arc<dyn Shop>; 4] = [
        Arc::new(stripe::Stripe),
        Arc::new(paddle::Paddle),
        Arc::new(lemon_squeezy::LemonSqueezy),
        Arc::new(polar::Polar),
    ];

    for shop in shops {
        let name = shop.profile().name;
        if !cx.shop_profiles().any(|known| known.name == name) {
            cx = cx.with_shop(shop);
        }
    }
    cx
}

/// Receive a shop's notice
///
/// For the shop to call, once the project has its webhook secret.
#[utoipa::path(post, path = "/api/v1/shops/{shop}/{project_id}", tag = "Sales",
    request_body = Object,
    params(
        ("shop" = String, Path, description = "`stripe`, `paddle`, `lemonsqueezy` or `polar`."),
        ("project_id" = uuid::Uuid, Path),
    ),
    responses(
        (status = 200, description = "The notice is stored, or is of no concern.", body = Object),
        (status = 400, body = ApiError,
            description = "The signature is wrong or stale, or the notice is malformed."),
        (status = 409, description = "This server's storage cannot hold it.", body = ApiError),
    ),
)]
pub(crate) async fn receive_notice(
    gate: web::Data<Gate>,
    http: HttpRequest,
    path: web::Path<(String, String)>,
    payload: web::Payload,
) -> Reply {
    let project = path_id(&path.1)?;
    receive(&gate, &path.0, project, &http, payload).await
}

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
        (status = 409, description = "This server's storage cannot hold it.", body = ApiError),
    ),
)]
pub(crate) async fn receive_stripe_event(
    gate: web::Data<Gate>,
    http: HttpRequest,
    PathId(project): PathId<ProjectId>,
    payload: web::Payload,
) -> Reply {
    receive(&gate, STRIPE, project, &http, payload).await
}

async fn receive(
    gate: &Gate,
    shop: &str,
    project: ProjectId,
    http: &HttpRequest,
    payload: web::Payload,
) -> Reply {
    let cx = &gate.cx;
    let endpoint = with_deadline(purchase::endpoint(cx, shop, project)).await??;

    let refusal = match read_notice(gate, &endpoint, http, payload).await {
        Ok(notice) => match with_deadline(endpoint.record(cx, notice)).await? {
            Ok(()) => return Ok(HttpResponse::Ok().json(json!({"received": true}))),
            Err(conflict @ Rejection::Conflict(_)) => conflict.into(),
            Err(rejection) => ApiError::bad_request(rejection),
        },
        Err(refusal) => refusal,
    };

    if refusal.status_code().is_client_error() && gate.may_log_refusal() {
        with_deadline(endpoint.record_refusal(cx, refusal.to_string())).await?;
    }
    Err(refusal)
}

async fn read_notice(
    gate: &Gate,
    endpoint: &Endpoint,
    http: &HttpRequest,
    payload: web::Payload,
) -> Result<Notice, ApiError> {
    let headers: Headers = http
        .headers()
        .iter()
        .filter_map(|(name, value)| Some((name.as_str(), value.to_str().ok()?)))
        .collect();

    let now = gate.cx.now();
    endpoint
        .check_headers(&headers, now)
        .map_err(ApiError::bad_request)?;

    let read = |body: &[u8]| endpoint.read(&headers, body, now);
    let notice = body::with_body(http, payload.into_inner(), &gate.large_events, read).await?;
    notice.map_err(ApiError::bad_request)
}
