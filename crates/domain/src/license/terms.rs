//! What a license allows.

use chrono::TimeDelta;

use super::term::{Field, Term, TermSet, changed_terms, check_terms};
use crate::Invalid;
use crate::check::LARGEST_COUNT;
use crate::time::{Time, days};

/// The largest whole number that every JSON reader takes exactly.
pub(crate) const MOST_USES: u64 = (1 << 53) - 1;

/// A century. No sum of such spans leaves the range of a time.
pub(crate) const MOST_DAYS: u32 = 36_500;

pub(super) const MOST_TOKEN_DAYS: u32 = 365;

pub(super) const LONGEST_LEASE_SECONDS: u32 = 366 * 86_400;

/// What one license allows. An absent term sets no limit.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Terms {
    /// How many machines may hold a seat at once.
    pub max_activations: Option<u32>,
    /// The last second before expiry.
    pub expires_at: Option<Time>,
    /// How long the license goes on working after expiry.
    pub grace_days: Option<u32>,
    /// Makes seats float: one that is not renewed for this long is free again.
    pub lease_seconds: Option<u32>,
    /// The names of the features that the license unlocks.
    pub entitlements: Option<Vec<String>>,
    /// Builds made after this are not covered. Earlier ones work for ever.
    pub updates_until: Option<Time>,
    /// The quota for `uses`.
    pub max_uses: Option<u64>,
    /// How much has been used.
    pub uses: u64,
    /// Whether this is a trial.
    pub trial: bool,
    /// Allows air-gapped tokens that last this long.
    pub offline_days: Option<u32>,
    /// Whether it was sold in a shop's test mode.
    pub test: bool,
    /// In any 30 days, this many different machines may hold a seat beyond `max_activations`.
    pub max_transfers: Option<u32>,
    /// The life of verify's token. It is 7 days if absent.
    pub token_days: Option<u32>,
    /// Whether machine ids are the addresses of web sites.
    pub sites: bool,
    /// Whether its spans were to count from its first use, and not from its issue.
    pub starts_on_activation: bool,
    /// Becomes `expires_at` at its first use.
    pub pending_valid_days: Option<u32>,
    /// Becomes `updates_until` at its first use.
    pub pending_updates_days: Option<u32>,
}

impl Terms {
    /// The last second at which the license works: its expiry plus its grace.
    pub fn usable_until(&self) -> Option<Time> {
        self.expires_at
            .map(|expiry| expiry + days(self.grace_days.unwrap_or(0)))
    }

    /// Whether both the term and its grace are over.
    pub fn has_expired(&self, now: Time) -> bool {
        self.usable_until().is_some_and(|last| now > last)
    }

    /// Whether the term is over, and its grace is not.
    pub fn is_in_grace(&self, now: Time) -> bool {
        self.expires_at.is_some_and(|last| now > last) && !self.has_expired(now)
    }

    /// How many different machines may hold a seat in any 30 days, if there is a limit.
    pub fn most_machines(&self) -> Option<u32> {
        Some(self.max_activations?.saturating_add(self.max_transfers?))
    }

    /// When a floating seat that is renewed at `now` lapses.
    pub(crate) fn lease_end(&self, now: Time) -> Option<Time> {
        self.lease_seconds
            .map(|seconds| now + TimeDelta::seconds(seconds.into()))
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check_terms(self)?;
        self.check_pending_spans()
    }

    /// Whether these hold anything that a storage written for 0.1.0 would lose.
    pub(crate) fn need_billing(&self) -> bool {
        self.test
            || self.max_transfers.is_some()
            || self.token_days.is_some()
            || self.sites
            || self.starts_on_activation
            || self.awaits_first_use()
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_terms(before, self)
    }
}

impl TermSet for Terms {
    #[rustfmt::skip]
    fn terms_mut(&mut self) -> Vec<Term<'_>> {
        use Field::{Amount, Count, End, Flag, Names, Tally};

        vec![
            Term::new("max_activations", Count(&mut self.max_activations, 0..=LARGEST_COUNT)),
            Term::new("expires_at", End(&mut self.expires_at)),
            Term::new("grace_days", Count(&mut self.grace_days, 0..=MOST_DAYS)),
            Term::new("lease_seconds", Count(&mut self.lease_seconds, 1..=LONGEST_LEASE_SECONDS)),
            Term::new("entitlements", Names(&mut self.entitlements)),
            Term::new("updates_until", End(&mut self.updates_until)),
            Term::new("max_uses", Amount(&mut self.max_uses, 0..=MOST_USES)),
            Term::new("offline_days", Count(&mut self.offline_days, 1..=MOST_DAYS)),
            Term::new("uses", Tally(&mut self.uses, 0..=MOST_USES)),
            Term::new("trial", Flag(&mut self.trial)),
            Term::new("test", Flag(&mut self.test)),
            Term::new("max_transfers", Count(&mut self.max_transfers, 0..=LARGEST_COUNT)),
            Term::new("token_days", Count(&mut self.token_days, 1..=MOST_TOKEN_DAYS)),
            Term::new("sites", Flag(&mut self.sites)),
            Term::new("starts_on_activation", Flag(&mut self.starts_on_activation)),
            Term::new("pending_valid_days", Count(&mut self.pending_valid_days, 1..=MOST_DAYS)),
            Term::new("pending_updates_days", Count(&mut self.pending_updates_days, 0..=MOST_DAYS)),
        ]
    }
}
