//! The terms that an item gives to its keys.

use super::term::{Field, Term, TermSet, changed_terms, check_terms};
use super::terms::{LONGEST_LEASE_SECONDS, MOST_DAYS, MOST_TOKEN_DAYS, MOST_USES, Terms};
use crate::Invalid;
use crate::check::LARGEST_COUNT;
use crate::time::{Time, days};

/// The terms that an item gives to each new key. Its spans run from the day of issue, or of first use.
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
    /// Copied to [`Terms::max_transfers`].
    pub max_transfers: Option<u32>,
    /// Copied to [`Terms::token_days`].
    pub token_days: Option<u32>,
    /// Copied to [`Terms::sites`].
    pub sites: bool,
    /// Whether `valid_days` and `updates_days` count from a key's first use.
    pub starts_on_activation: bool,
    /// Goes before each generated key, with a dash.
    pub key_prefix: Option<String>,
    /// Whether a trial's key may download releases.
    pub trial_downloads: bool,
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
            max_transfers: None,
            token_days: None,
            sites: false,
            starts_on_activation: false,
            key_prefix: None,
            trial_downloads: false,
        }
    }
}

impl Offer {
    /// The terms of a key that is issued at `now`.
    pub fn terms(&self, now: Time) -> Terms {
        let mut terms = self.dated_terms(now);
        self.defer_dates(&mut terms, now);
        terms
    }

    /// The same, with each span counted from `now`. Edit these, and then [defer](Self::defer_dates).
    pub(crate) fn dated_terms(&self, now: Time) -> Terms {
        Terms {
            max_activations: self.max_activations,
            expires_at: self.valid_days.map(|count| now + days(count)),
            grace_days: self.grace_days,
            lease_seconds: self.lease_seconds,
            entitlements: self.entitlements.clone(),
            updates_until: self.updates_days.map(|count| now + days(count)),
            max_uses: self.max_uses,
            offline_days: self.offline_days,
            max_transfers: self.max_transfers,
            token_days: self.token_days,
            sites: self.sites,
            starts_on_activation: self.starts_on_activation,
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
            starts_on_activation: before.starts_on_activation,
            pending_valid_days: before.pending_valid_days,
            pending_updates_days: before.pending_updates_days,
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
            token_days: self.token_days,
            sites: self.sites,
            trial: true,
            ..Terms::default()
        })
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check_terms(self)
    }

    /// Whether this holds anything that a storage written for 0.1.0 would lose.
    pub(crate) fn needs_billing(&self) -> bool {
        self.refill_uses
            || self.trial_downloads
            || self.key_prefix.is_some()
            || self.terms(Time::UNIX_EPOCH).need_billing()
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_terms(before, self)
    }
}

impl TermSet for Offer {
    #[rustfmt::skip]
    fn terms_mut(&mut self) -> Vec<Term<'_>> {
        use Field::{Amount, Count, Flag, Names, Word};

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
            Term::new("max_transfers", Count(&mut self.max_transfers, 0..=LARGEST_COUNT)),
            Term::new("token_days", Count(&mut self.token_days, 1..=MOST_TOKEN_DAYS)),
            Term::new("sites", Flag(&mut self.sites)),
            Term::new("starts_on_activation", Flag(&mut self.starts_on_activation)),
            Term::new("key_prefix", Word(&mut self.key_prefix)),
            Term::new("trial_downloads", Flag(&mut self.trial_downloads)),
        ]
    }
}
