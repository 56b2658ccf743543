//! Usage quotas.

use domain::activation::{self, Refusal, UsageRequest};
use domain::license::PresentedKey;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::checked;
use super::replies::reply;
use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::{Cx, PublicJson};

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

/// `uses` and `max_uses` come with a success, and with `usage_limit_reached`.
#[derive(Default, Serialize, ToSchema)]
struct Usage {
    success: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    error: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    uses: Option<u64>,
    /// `null` is unlimited.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_uses: Option<Option<u64>>,
}

/// Count uses
///
/// An amount that would pass the quota is refused whole.
#[utoipa::path(post, path = "/api/v1/keys/usage", tag = "Apps",
    request_body = UsageReport,
    responses((status = 200, description = "The decision.", body = Usage)),
)]
pub(crate) async fn record_usage(cx: Cx, PublicJson(body): PublicJson<UsageReport>) -> Reply {
    let key = checked(|| PresentedKey::new(&body.key))?;
    let request = checked(|| UsageRequest::new(key, body.amount, body.request_id))?;
    let decision = with_deadline(activation::record_usage(&cx, request)).await?;

    let counted = |uses, max_uses| Usage {
        uses: Some(uses),
        max_uses: Some(max_uses),
        ..Usage::default()
    };
    let counts = match decision {
        Ok(usage) => counted(usage.uses, usage.max_uses),
        Err(Refusal::UsageLimitReached { uses, max_uses }) => counted(uses, Some(max_uses)),
        Err(overflow @ Refusal::UsageOverflow) => return Err(ApiError::bad_request(overflow)),
        Err(_) => Usage::default(),
    };

    let refusal = decision.err();
    let usage = Usage {
        success: refusal.is_none(),
        error: refusal.map(|refusal| refusal.code()),
        message: refusal.map(|refusal| refusal.to_string()),
        ..counts
    };
    Ok(reply(usage, refusal))
}
