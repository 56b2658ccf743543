//! Changes to a license's state, as made to one key or to many. Each gives its event, unless the
//! license is so already.

use super::terms::MOST_DAYS;
use super::{License, Renewal};
use crate::event::{EventType, NewEvent};
use crate::time::{Time, days};
use crate::{Invalid, check};

impl Renewal {
    pub(super) fn check(self) -> Result<(), Invalid> {
        match self {
            Self::Days(count) => check::within("days", count, 1..=MOST_DAYS),
            Self::Until(_) => Ok(()),
        }
    }
}

impl License {
    pub(super) fn suspend(&mut self, now: Time) -> Option<NewEvent> {
        if self.suspended_at.is_some() {
            return None;
        }

        self.suspended_at = Some(now);
        Some(self.event(EventType::KeySuspended))
    }

    pub(super) fn resume(&mut self) -> Option<NewEvent> {
        if !self.is_suspended() {
            return None;
        }

        self.suspended_at = None;
        self.disputed_at = None;
        Some(self.event(EventType::KeyResumed))
    }

    pub(super) fn renew(
        &mut self,
        renewal: Renewal,
        now: Time,
    ) -> Result<Option<NewEvent>, Invalid> {
        renewal.check()?;

        let before = self.terms().clone();
        let terms = &mut self.settings.terms;
        match renewal {
            Renewal::Days(count) => {
                terms.expires_at = terms.expires_at.map(|old| old.max(now) + days(count));
                terms.change_pending_spans(count.into(), 0);
            }
            Renewal::Until(time) => {
                terms.expires_at = Some(time);
                terms.pending_valid_days = None;
            }
        }

        terms.check()?;
        if *terms == before {
            return Ok(None);
        }

        let event = self
            .event(EventType::KeyRenewed)
            .with("expires_at", self.terms().expires_at);
        Ok(Some(event))
    }

    pub(super) fn revoke(&mut self, reason: Option<&str>, now: Time) -> Option<NewEvent> {
        if self.revoked_at.is_some() {
            return None;
        }

        self.revoked_at = Some(now);
        let reason = reason.map(|reason| self.key.mask_within(reason));
        Some(self.event(EventType::KeyRevoked).with("reason", reason))
    }
}
