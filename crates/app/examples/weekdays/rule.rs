//! An office license, which does not work at weekends.

use chrono::{Datelike, Weekday};
use domain::activation::{ActivationRule, Attempt, Refusal};

/// Applies to keys that have the entitlement `weekdays-only`.
pub(crate) struct WeekdaysOnly;

impl ActivationRule for WeekdaysOnly {
    fn check(&self, attempt: &Attempt<'_>) -> Result<(), Refusal> {
        let terms = attempt.license.terms();
        let entitlements = terms.entitlements.as_deref().unwrap_or_default();
        let applies = entitlements.iter().any(|name| name == "weekdays-only");
        let is_weekend = matches!(attempt.now.weekday(), Weekday::Sat | Weekday::Sun);

        if applies && is_weekend {
            return Err(Refusal::Custom {
                code: "weekdays_only",
                message: "This license works on weekdays only",
            });
        }
        Ok(())
    }
}
