//! The terms that an item gives to its keys.

use super::terms::{MOST_DAYS, Terms};
use crate::Invalid;
use crate::check::{self};
use crate::event::changed_fields;
use crate::time::{Time, days};

/// The terms that an item gives to each new key. Its spans run from the day of issue.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// Copied to [`Terms::max_activations`]. It starts as 3.
    pub max_activations: Option<u32>,
    /// Becomes `expires_at`.
    pub valid_days: Option<u32>,
    /// Copied to [`Terms::grace_days`].
    pub grace_days: Option<u32>,
    /// Copied to [`Terms::lease_seconds`].
    pub lease_seconds: Option<u32>,
    /// Copied to [`Terms::entitlements`].
    pub entitlements: Option<Vec<String>>,
    /// Becomes `updates_until`.
    pub updates_days: Option<u32>,
    /// Copied to [`Terms::max_uses`].
    pub max_uses: Option<u64>,
    /// Lets any machine start one trial of this length.
    pub trial_days: Option<u32>,
    /// Copied to [`Terms::offline_days`].
    pub offline_days: Option<u32>,
}

impl Default for Offer {
    fn default() -> Self {
        Self {
            max_activations: Some(3),
            valid_days: None,
            grace_days: None,
            lease_seconds: None,
            entitlements: None,
            updates_days: None,
            max_uses: None,
            trial_days: None,
            offline_days: None,
        }
    }
}

impl Offer {
    /// The terms of a key that is issued at `now`.
    pub fn terms(&self, now: Time) -> Terms {
        Terms {
            max_activations: self.max_activations,
            expires_at: self.valid_days.map(|count| now + days(count)),
            grace_days: self.grace_days,
            lease_seconds: self.lease_seconds,
            entitlements: self.entitlements.clone(),
            updates_until: self.updates_days.map(|count| now + days(count)),
            max_uses: self.max_uses,
            uses: 0,
            trial: false,
            offline_days: self.offline_days,
        }
    }

    /// A trial is the whole product, on one machine, for a short while.
    pub(crate) fn trial_terms(&self, now: Time) -> Option<Terms> {
        Some(Terms {
            max_activations: Some(1),
            expires_at: Some(now + days(self.trial_days?)),
            entitlements: self.entitlements.clone(),
            max_uses: self.max_uses,
            trial: true,
            ..Terms::default()
        })
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check::within("valid_days", self.valid_days, 1..=MOST_DAYS)?;
        check::within("updates_days", self.updates_days, 0..=MOST_DAYS)?;
        check::within("trial_days", self.trial_days, 1..=MOST_DAYS)?;
        self.terms(Time::UNIX_EPOCH).check()
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_fields!(before, self; max_activations, valid_days, grace_days, lease_seconds,
            entitlements, updates_days, max_uses, trial_days, offline_days)
    }
}
