//! An office license, which does not work at weekends.

use chrono::{Datelike, Weekday};
use domain::activation::{ActivationRule, Attempt, Refusal};

/// Applies to keys that have the entitlement `weekdays-only`.
pub(crate) struct WeekdaysOnly;

impl ActivationRule for WeekdaysOnly {
    fn check(&self, attempt: &Attempt<'_>) -> Result<(), Refusal> {
        let applies = attempt
            .license
            .terms()
            .entitlements
            .iter()
            .flatten()
            .any(|name| name == "weekdays-only");
        if applies && matches!(attempt.now.weekday(), Weekday::Sat | Weekday::Sun) {
            return Err(Refusal::Custom {
                code: "weekdays_only",
                message: "This license works on weekdays only",
            });
        }
        Ok(())
    }
}
