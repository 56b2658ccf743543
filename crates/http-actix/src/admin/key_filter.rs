//! The filters that the list of keys, its download and bulk actions share.

use domain::license::{LicenseFilter, LooseSearch, SearchText};
use domain::{Invalid, time};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::extract::present;

/// Every condition that is given must hold. None may be `null`, which would widen it unnoticed.
#[derive(Deserialize, IntoParams, ToSchema)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(crate) struct KeyFilter {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    project_id: Option<Uuid>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    item_id: Option<Uuid>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    #[param(pattern = "^(active|suspended|expired|revoked)$")]
    status: Option<String>,
    /// A whole key in any spelling, a whole order id, or the start of an e-mail address.
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    #[param(min_length = 1)]
    q: Option<String>,
    /// As `q`, or the start of a name, `@domain`, a payment or subscription id, or a key's last four
    /// characters.
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    #[param(min_length = 1)]
    search: Option<String>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    #[param(min_length = 1)]
    batch: Option<String>,
    /// A time, or a date to mean its start, UTC. Keys that have expired already count too.
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    #[param(example = "2040-06-26")]
    expires_before: Option<String>,
}

impl KeyFilter {
    pub(super) fn parse(self) -> Result<LicenseFilter, Invalid> {
        let mut filter = LicenseFilter::default();
        filter.project_id = self.project_id.map(Into::into);
        filter.item_id = self.item_id.map(Into::into);
        filter.status = self.status.as_deref().map(str::parse).transpose()?;
        filter.batch = self.batch;

        // A script that looks up an unset key must not be given every key.
        let blank = |name| Invalid::new(name, "must not be blank");
        if let Some(text) = &self.q {
            filter.text = Some(SearchText::parse(text)?.ok_or(blank("q"))?);
        }
        if let Some(text) = &self.search {
            filter.search = Some(LooseSearch::parse(text)?.ok_or(blank("search"))?);
        }

        if let Some(text) = &self.expires_before {
            filter.expires_before = Some(time::parse_start("expires_before", text)?);
        }
        Ok(filter)
    }
}
