//! What a license allows.

use chrono::TimeDelta;

use crate::Invalid;
use crate::check::{self, LARGEST_COUNT};
use crate::event::changed_fields;
use crate::time::{self, Time, days};

/// The largest whole number that every JSON reader takes exactly.
pub(crate) const MOST_USES: u64 = (1 << 53) - 1;

/// A century. No sum of such spans leaves the range of a time.
pub(crate) const MOST_DAYS: u32 = 36_500;

const LONGEST_LEASE_SECONDS: u32 = 366 * 86_400;
const MOST_ENTITLEMENTS: usize = 100;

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
}

impl Terms {
    /// The last second at which the license works: its expiry plus its grace.
    pub fn usable_until(&self) -> Option<Time> {
        self.expires_at.map(|expiry| expiry + days(self.grace_days.unwrap_or(0)))
    }

    /// Whether both the term and its grace are over.
    pub fn has_expired(&self, now: Time) -> bool {
        self.usable_until().is_some_and(|last| now > last)
    }

    /// Whether the term is over, and its grace is not.
    pub fn is_in_grace(&self, now: Time) -> bool {
        self.expires_at.is_some_and(|last| now > last) && !self.has_expired(now)
    }

    /// When a floating seat that is renewed at `now` lapses.
    pub(crate) fn lease_end(&self, now: Time) -> Option<Time> {
        self.lease_seconds.map(|seconds| now + TimeDelta::seconds(seconds.into()))
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check::within("max_activations", self.max_activations, 0..=LARGEST_COUNT)?;
        time::check("expires_at", self.expires_at)?;
        check::within("grace_days", self.grace_days, 0..=MOST_DAYS)?;
        check::within("lease_seconds", self.lease_seconds, 1..=LONGEST_LEASE_SECONDS)?;
        time::check("updates_until", self.updates_until)?;
        check::within("max_uses", self.max_uses, 0..=MOST_USES)?;
        check::within("uses", self.uses, 0..=MOST_USES)?;
        check::within("offline_days", self.offline_days, 1..=MOST_DAYS)?;
        let names = self.entitlements.as_deref().unwrap_or_default();
        if names.len() > MOST_ENTITLEMENTS {
            return Err(Invalid::new(
                "entitlements",
                format!("must be at most {MOST_ENTITLEMENTS} names"),
            ));
        }
        names.iter().try_for_each(|name| check::filled("entitlements", name, 128))
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_fields!(before, self; max_activations, expires_at, grace_days, lease_seconds,
            entitlements, updates_until, max_uses, uses, trial, offline_days)
    }
}
