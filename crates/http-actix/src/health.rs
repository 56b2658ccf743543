//! Probes for supervisors and load balancers.

use actix_web::{HttpResponse, web};
use domain::{Context, Fault};

use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};

/// Is the process alive?
#[utoipa::path(get, path = "/healthz", tag = "Server",
    responses((status = 200, description = "It is.")),
)]
pub(crate) async fn healthz() -> HttpResponse {
    HttpResponse::Ok().finish()
}

/// Does the database answer?
#[utoipa::path(get, path = "/readyz", tag = "Server", responses(
    (status = 200, description = "It does."),
    (status = 503, description = "It does not.", body = ApiError),
))]
pub(crate) async fn readyz(cx: web::Data<Context>) -> Reply {
    with_deadline(domain::storage::check_ready(&cx))
        .await
        .map_err(Fault::unavailable)?;
    Ok(HttpResponse::Ok().finish())
}
