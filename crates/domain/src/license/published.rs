//! The terms that apps are told about, alike in replies and in tokens.

use serde::Serialize;

use super::Terms;
use crate::time;

/// A license's terms under their own names, each only if the license has it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct PublishedTerms {
    #[serde(skip_serializing_if = "Option::is_none")]
    expires_at: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    grace_days: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lease_seconds: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entitlements: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    updates_until: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_uses: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    uses: Option<u64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    trial: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    offline_days: Option<u32>,
}

impl From<&Terms> for PublishedTerms {
    fn from(terms: &Terms) -> Self {
        Self {
            expires_at: terms.expires_at.map(time::format),
            grace_days: terms.grace_days,
            lease_seconds: terms.lease_seconds,
            entitlements: terms.entitlements.clone().filter(|names| !names.is_empty()),
            updates_until: terms.updates_until.map(time::format),
            max_uses: terms.max_uses,
            uses: terms.max_uses.map(|_| terms.uses),
            trial: terms.trial,
            offline_days: terms.offline_days,
        }
    }
}
