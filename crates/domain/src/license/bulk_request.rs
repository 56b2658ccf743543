//! What a seller asks to have done to many licenses.

use super::{License, LicenseFilter, Renewal};
use crate::event::NewEvent;
use crate::time::Time;
use crate::{Digest, Invalid, Rejection, check};

/// What is done to each license. Revoked ones stay as they are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BulkAction {
    /// As [`Renewal::Days`].
    Renew(u32),
    /// As [`suspend`](super::suspend).
    Suspend,
    /// As [`resume`](super::resume).
    Resume,
    /// As [`revoke`](super::revoke).
    Revoke,
}

impl BulkAction {
    /// Reads an action's name. Only `renew` has days.
    pub fn parse(name: &str, days: Option<u32>) -> Result<Self, Invalid> {
        match (name, days) {
            ("renew", Some(days)) => Ok(Self::Renew(days)),
            ("renew", None) => Err(Invalid::new("days", "must be given to renew")),
            ("suspend", None) => Ok(Self::Suspend),
            ("resume", None) => Ok(Self::Resume),
            ("revoke", None) => Ok(Self::Revoke),
            ("suspend" | "resume" | "revoke", Some(_)) => {
                Err(Invalid::new("days", "goes only with renew"))
            }
            _ => Err(Invalid::new(
                "action",
                "must be one of renew, suspend, resume, revoke",
            )),
        }
    }

    /// It is part of a stored digest, and so never changes.
    fn stored_name(self) -> String {
        match self {
            Self::Renew(days) => format!("Renew({days})"),
            Self::Suspend => "Suspend".to_owned(),
            Self::Resume => "Resume".to_owned(),
            Self::Revoke => "Revoke".to_owned(),
        }
    }

    pub(super) fn would_change(self, mut license: License, now: Time) -> bool {
        self.apply(&mut license, now).is_some()
    }

    pub(super) fn apply(self, license: &mut License, now: Time) -> Option<NewEvent> {
        if license.revoked_at.is_some() {
            return None;
        }

        match self {
            // One that would pass the year 9999 is left out.
            Self::Renew(days) => license.renew(Renewal::Days(days), now).unwrap_or_default(),
            Self::Suspend => license.suspend(now),
            Self::Resume => license.resume(),
            Self::Revoke => license.revoke(None, now),
        }
    }
}

/// Which licenses to change, and how.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BulkRequest {
    /// It must have a condition.
    pub filter: LicenseFilter,
    /// What to do.
    pub action: BulkAction,
    /// Only counts.
    pub is_dry_run: bool,
    /// How many licenses must match. Revoking needs it.
    pub expected: Option<u64>,
    /// The actor's name for this request. A repeat goes on where it stopped.
    pub name: Option<String>,
    /// Answers once about so many licenses have been dealt with, done or not.
    pub pause_after: Option<u64>,
}

impl BulkRequest {
    /// A request without a name, which runs to its end.
    pub fn new(filter: LicenseFilter, action: BulkAction) -> Self {
        Self {
            filter,
            action,
            is_dry_run: false,
            expected: None,
            name: None,
            pause_after: None,
        }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        if self.filter.conditions().iter().all(String::is_empty) {
            return Err(Invalid::new("filter", "must have a condition"));
        }
        if let BulkAction::Renew(days) = self.action {
            Renewal::Days(days).check()?;
        }
        if let Some(name) = &self.name {
            check::idempotency_key(name)?;
        }
        Ok(())
    }

    pub(super) fn digest(&self) -> Digest {
        let conditions = self.filter.conditions();
        let action = self.action.stored_name();

        let parts: Vec<_> = conditions
            .iter()
            .chain([&action])
            .map(String::as_str)
            .collect();
        Digest::of(&parts)
    }

    pub(super) fn ensure_expected(&self, matched: u64) -> Result<(), Rejection> {
        let reason = match self.expected {
            None if self.action == BulkAction::Revoke => {
                format!("revoking needs expected, which is {matched} now")
            }
            Some(expected) if expected != matched => {
                format!("{matched} keys match, where {expected} were expected")
            }
            _ => return Ok(()),
        };
        Err(Rejection::conflict(reason))
    }
}
