//! The terms that an item gives to its keys.

use super::term::{Field, Term, TermSet, changed_terms, check_terms};
use super::terms::{LONGEST_LEASE_SECONDS, MOST_DAYS, MOST_USES, Terms};
use crate::Invalid;
use crate::check::LARGEST_COUNT;
use crate::time::{Time, days};

/// The terms that an item gives to each new key. Its spans run from the day of issue.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("Policy", "ItemTerms"))]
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
    /// Whether each period that is paid sets a key's `uses` to 0.
    pub refill_uses: bool,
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
            refill_uses: false,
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
            offline_days: self.offline_days,
            ..Terms::default()
        }
    }

    /// The terms of a key that moves here. What it has bought and used so far stays.
    pub(crate) fn terms_after_move(&self, before: &Terms, now: Time) -> Terms {
        Terms {
            expires_at: before.expires_at,
            updates_until: before.updates_until,
            uses: before.uses,
            trial: before.trial,
            test: before.test,
            ..self.terms(now)
        }
    }

    /// A trial is the whole product, on one machine, for a short while.
    pub(crate) fn trial_terms(&self, now: Time) -> Option<Terms> {
        let trial_days = self.trial_days?;

        Some(Terms {
            max_activations: Some(1),
            expires_at: Some(now + days(trial_days)),
            entitlements: self.entitlements.clone(),
            max_uses: self.max_uses,
            trial: true,
            ..Terms::default()
        })
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check_terms(self)
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_terms(before, self)
    }
}

impl TermSet for Offer {
    #[rustfmt::skip]
    fn terms_mut(&mut self) -> Vec<Term<'_>> {
        use Field::{Amount, Count, Flag, Names};

        vec![
            Term::new("max_activations", Count(&mut self.max_activations, 0..=LARGEST_COUNT)),
            Term::new("valid_days", Count(&mut self.valid_days, 1..=MOST_DAYS)),
            Term::new("grace_days", Count(&mut self.grace_days, 0..=MOST_DAYS)),
            Term::new("lease_seconds", Count(&mut self.lease_seconds, 1..=LONGEST_LEASE_SECONDS)),
            Term::new("entitlements", Names(&mut self.entitlements)),
            Term::new("updates_days", Count(&mut self.updates_days, 0..=MOST_DAYS)),
            Term::new("max_uses", Amount(&mut self.max_uses, 0..=MOST_USES)),
            Term::new("trial_days", Count(&mut self.trial_days, 1..=MOST_DAYS)),
            Term::new("offline_days", Count(&mut self.offline_days, 1..=MOST_DAYS)),
            Term::new("refill_uses", Flag(&mut self.refill_uses)),
        ]
    }
}
