//! Changing many keys at once.

use actix_web::{HttpRequest, HttpResponse};
use domain::license::{self, BulkAction, BulkRequest};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::key_filter::KeyFilter;
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx};
use crate::repeats::idempotency_key;

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct BulkChange {
    filter: KeyFilter,
    #[schema(pattern = "^(renew|suspend|resume|revoke)$")]
    action: String,
    /// For `renew`. Added to the later of now and each key's expiry.
    #[schema(minimum = 1, maximum = 36500)]
    days: Option<u32>,
    /// Only counts.
    /// `false` if absent.
    dry_run: Option<bool>,
    /// How many keys must match. `revoke` needs it.
    expected: Option<u64>,
}

#[derive(Serialize, ToSchema)]
struct BulkReport {
    matched: u64,
    /// Revoked keys, and those that are so already, are not changed.
    changed: u64,
}

/// Change many keys
///
/// The filter must have a condition. Keys are changed a hundred at a time, so name the request: if it
/// is cut short, a repeat finishes it and changes no key twice.
#[utoipa::path(post, path = "/api/v1/admin/keys/bulk", tag = "Keys",
    request_body = BulkChange,
    params(
        ("Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
            description = "A repeat under the same name goes on where the request stopped."),
    ),
    responses(
        (status = 200, description = "What was done.", body = BulkReport),
        (status = 409, body = ApiError,
            description = "`expected` is not `matched`, or the Idempotency-Key named another request."),
    ),
)]
pub(crate) async fn change_keys(
    cx: Cx,
    Caller(actor): Caller,
    http: HttpRequest,
    AdminJson(body): AdminJson<BulkChange>,
) -> Reply {
    let action = BulkAction::parse(&body.action, body.days)?;
    let mut request = BulkRequest::new(body.filter.parse()?, action);
    request.is_dry_run = body.dry_run.unwrap_or(false);
    request.expected = body.expected;
    request.name = idempotency_key(&http);

    let run = license::change_many(&cx, actor, request).await??;
    Ok(HttpResponse::Ok().json(BulkReport {
        matched: run.matched,
        changed: run.changed,
    }))
}
