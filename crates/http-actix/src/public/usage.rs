//! Usage quotas.

use domain::activation::{self, Refusal, UsageRequest};
use domain::license::PresentedKey;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::checked;
use super::replies::Success;
use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::{Cx, PublicJson};
use crate::openapi::always_true;

#[derive(Deserialize, ToSchema)]
pub(crate) struct UsageReport {
    #[schema(max_length = 2048)]
    key: String,
    /// 0 reads the count.
    #[schema(maximum = 9007199254740991_u64)]
    amount: u64,
    /// A request that is sent again under the same id is counted once.
    #[schema(min_length = 1, max_length = 512)]
    request_id: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct Usage {
    #[schema(schema_with = always_true)]
    success: bool,
    uses: u64,
    /// `null` is unlimited.
    #[schema(required)]
    max_uses: Option<u64>,
}

/// Count uses
///
/// An amount that would pass the quota is refused whole.
#[utoipa::path(post, path = "/api/v1/keys/usage", tag = "Apps",
    request_body = UsageReport,
    responses((status = 200, description = "The decision.", body = inline(Success<Usage>))),
)]
pub(crate) async fn record_usage(cx: Cx, PublicJson(body): PublicJson<UsageReport>) -> Reply {
    let key = checked(|| PresentedKey::new(&body.key))?;
    let request = checked(|| UsageRequest::new(key, body.amount, body.request_id))?;
    let decision = with_deadline(activation::record_usage(&cx, request)).await?;

    if let Err(overflow @ Refusal::UsageOverflow) = decision {
        return Err(ApiError::bad_request(overflow));
    }

    Ok(Success::reply(decision.map(|usage| Usage {
        success: true,
        uses: usage.uses,
        max_uses: usage.max_uses,
    })))
}
