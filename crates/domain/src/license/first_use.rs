//! Spans that count from a key's first use. Until then the key holds days, and no date.

use super::manage::save_license;
use super::terms::MOST_DAYS;
use super::{License, Offer, Terms};
use crate::event::EventType;
use crate::time::{Time, days};
use crate::{Fault, Invalid, UnitOfWork};

impl Offer {
    /// Turns each date that is still the item's own back into a span, if the key is to wait.
    pub(crate) fn defer_dates(&self, terms: &mut Terms, issued_at: Time) {
        let waits = terms.starts_on_activation;
        let defer = |date: &mut Option<Time>, pending: &mut Option<u32>, span: Option<u32>| {
            let is_items_own = *date == span.map(|count| issued_at + days(count));
            if is_items_own && (waits || pending.is_some()) {
                *date = None;
                *pending = pending.or(span);
            }
        };

        defer(
            &mut terms.expires_at,
            &mut terms.pending_valid_days,
            self.valid_days,
        );
        defer(
            &mut terms.updates_until,
            &mut terms.pending_updates_days,
            self.updates_days,
        );
    }
}

impl Terms {
    /// Whether a span has yet to begin.
    pub fn awaits_first_use(&self) -> bool {
        self.pending_valid_days.is_some() || self.pending_updates_days.is_some()
    }

    /// Gives each span that waits its date.
    pub(crate) fn start(&mut self, now: Time) {
        if let Some(count) = self.pending_valid_days.take() {
            self.expires_at.get_or_insert(now + days(count));
        }
        if let Some(count) = self.pending_updates_days.take() {
            self.updates_until.get_or_insert(now + days(count));
        }
    }

    /// Adds days to the spans that wait, or takes them back.
    pub(crate) fn change_pending_spans(&mut self, valid_days: i64, updates_days: i64) {
        let changed = |span: u32, by: i64, least: i64| {
            (i64::from(span) + by).clamp(least, MOST_DAYS.into()) as u32
        };

        self.pending_valid_days = self
            .pending_valid_days
            .map(|span| changed(span, valid_days, 1));
        self.pending_updates_days = self
            .pending_updates_days
            .map(|span| changed(span, updates_days, 0));
    }

    /// After a seller's edit, a new date ends its span's wait, and turning the term off ends both.
    pub(super) fn follow_edit(&mut self, before: &Self, now: Time) {
        if self.expires_at.is_some() && self.pending_valid_days == before.pending_valid_days {
            self.pending_valid_days = None;
        }
        if self.updates_until.is_some() && self.pending_updates_days == before.pending_updates_days
        {
            self.pending_updates_days = None;
        }

        if before.starts_on_activation && !self.starts_on_activation {
            self.start(now);
        }
    }

    pub(super) fn check_pending_spans(&self) -> Result<(), Invalid> {
        if self.pending_valid_days.is_some() && self.expires_at.is_some() {
            return Err(Invalid::new(
                "pending_valid_days",
                "cannot go with expires_at",
            ));
        }
        if self.pending_updates_days.is_some() && self.updates_until.is_some() {
            return Err(Invalid::new(
                "pending_updates_days",
                "cannot go with updates_until",
            ));
        }
        Ok(())
    }
}

/// Starts a locked license that waits for its first use.
pub(crate) fn start_license(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &mut License,
) -> Result<(), Fault> {
    if !license.terms().awaits_first_use() {
        return Ok(());
    }

    let before = license.terms().clone();
    license.settings.terms.start(unit.now);

    let event = license
        .event(EventType::KeyUpdated)
        .with("changed", license.terms().changed_since(&before))
        .with("started", true)
        .with_some("expires_at", license.terms().expires_at);
    save_license(unit, actor, license, event)
}
