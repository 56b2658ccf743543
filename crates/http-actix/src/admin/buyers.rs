//! Erasing a buyer.

use actix_web::HttpResponse;
use domain::buyer;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Erasure {
    project_id: Uuid,
    #[schema(example = "ada@example.com")]
    email: String,
}

#[derive(Serialize, ToSchema)]
struct ErasureReport {
    /// How many keys had the address.
    keys: u64,
    /// How many sales had it, unmatched ones too.
    sales: u64,
}

/// Erase a buyer
///
/// Their address, name, metadata and machine labels leave the project, its events too. Their keys keep
/// working. Nothing undoes it.
#[utoipa::path(post, path = "/api/v1/admin/buyers/erase", tag = "Sales",
    request_body = Erasure,
    responses(
        (status = 200, description = "What had the address.", body = ErasureReport),
        (status = 409, body = ApiError,
            description = "This server's storage cannot do it, or the Idempotency-Key named another request."),
    ),
)]
pub(crate) async fn erase_buyer(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<Erasure>,
) -> Reply {
    let erased = buyer::erase(&cx, actor, body.project_id.into(), body.email).await??;
    Ok(HttpResponse::Ok().json(ErasureReport {
        keys: erased.keys,
        sales: erased.sales,
    }))
}
