//! What a subscription does to a key's terms. Days and seats that the seller added are kept.

use chrono::TimeDelta;

use super::Billing;
use super::periods::SLACK;
use super::subscription::Cover;
use crate::check::LARGEST_COUNT;
use crate::license::{Offer, Terms};
use crate::time::{self, Time};

/// Shops charge a renewal some time after the old period has ended.
const SUBSCRIPTION_GRACE_DAYS: u32 = 3;

/// How long a subscription's key works before anything is known of its period.
const UNTIL_FIRST_NOTICE: TimeDelta = TimeDelta::days(1);

impl Billing {
    /// Forgets how far another subscription had carried the key.
    pub(super) fn join(&mut self, subscription_id: &str) {
        if self.subscription_id.as_deref() != Some(subscription_id) {
            self.subscription_id = Some(subscription_id.to_owned());
            self.covered_through = None;
        }
    }

    pub(super) fn await_first_notice(&mut self, terms: &mut Terms, now: Time) {
        terms.start(now);
        terms.expires_at = Some(now + UNTIL_FIRST_NOTICE);
        self.start_following(terms, now + UNTIL_FIRST_NOTICE);
    }

    /// Whatever expiry the key has so far stands for what was paid.
    fn start_following(&mut self, terms: &mut Terms, through: Time) {
        self.paid_through = terms.expires_at;
        self.base_expiry = Some(*terms.expires_at.get_or_insert(through));
        self.covered_through = Some(through);

        terms.grace_days.get_or_insert(SUBSCRIPTION_GRACE_DAYS);
    }

    pub(super) fn follow_cover(&mut self, terms: &mut Terms, cover: Cover, offer: &Offer) {
        let is_first = self.covered_through.is_none();
        if is_first {
            self.start_following(terms, cover.through);
        }

        let has_changed = self.covered_through != Some(cover.through)
            || (cover.is_exact && self.base_expiry != Some(cover.through));
        if is_first || has_changed {
            self.move_expiry(terms, cover);
        }

        self.give_grace(terms, cover.has_grace);
        if let Some(paid_through) = cover.paid_through {
            self.follow_paid_date(terms, paid_through, offer);
        }
    }

    fn move_expiry(&mut self, terms: &mut Terms, cover: Cover) {
        let through = cover.through;
        let base = self.base_expiry.unwrap_or(through);
        let is_shorter = Some(through) < self.covered_through;

        self.covered_through = Some(through);
        self.base_expiry = Some(if cover.is_exact || is_shorter {
            through
        } else {
            base.max(through)
        });

        // A key that the seller made perpetual stays so.
        let Some(expiry) = terms.expires_at else {
            return;
        };

        let added = (expiry - base).max(TimeDelta::zero());
        let with_added = time::within_range(through + added);
        terms.expires_at = Some(if cover.is_exact {
            with_added
        } else if is_shorter {
            expiry.min(with_added)
        } else {
            expiry.max(through)
        });
    }

    fn give_grace(&mut self, terms: &mut Terms, has_grace: bool) {
        match (has_grace, self.withheld_grace_days) {
            (true, Some(days)) => {
                self.withheld_grace_days = None;
                terms.grace_days = terms.grace_days.max(Some(days));
            }
            (false, None) => {
                self.withheld_grace_days = Some(terms.grace_days.unwrap_or(0));
                terms.grace_days = Some(0);
            }
            _ => {}
        }
    }

    fn follow_paid_date(&mut self, terms: &mut Terms, paid_through: Time, offer: &Offer) {
        let before = self.paid_through.replace(paid_through);
        if before == Some(paid_through) {
            return;
        }

        if offer.refill_uses && before < Some(paid_through - SLACK) {
            terms.uses = 0;
        }

        // What payments gave goes again with a refund. Any other date is the item's or the seller's.
        if terms.updates_until != before || self.base_updates_until.is_none() {
            self.base_updates_until = terms.updates_until;
        }
        terms.updates_until = self.base_updates_until.map(|base| base.max(paid_through));
    }

    pub(super) fn follow_quantity(&mut self, terms: &mut Terms, quantity: u32, offer: &Offer) {
        let before = self.quantity.replace(quantity).unwrap_or(1);
        let Some(limit) = terms.max_activations else {
            return;
        };

        let is_first = self.seats_each.is_none();
        let each = *self
            .seats_each
            .get_or_insert(offer.max_activations.unwrap_or(limit));

        // An imported key may have come with its seats scaled already.
        let scaled = seats_for(each, quantity);
        if quantity == before || (is_first && limit == scaled) {
            return;
        }

        let by_hand = i64::from(limit) - i64::from(seats_for(each, before));
        let least = each.min(limit).min(scaled);
        let seats = (i64::from(scaled) + by_hand).clamp(least.into(), LARGEST_COUNT.into());
        terms.max_activations = u32::try_from(seats).ok();
    }

    /// The seats that the seller gave on top of those that are paid for.
    pub(super) fn added_seats(&self, terms: &Terms, offer: &Offer) -> u32 {
        let Some((limit, each)) = terms
            .max_activations
            .zip(self.seats_each.or(offer.max_activations))
        else {
            return 0;
        };

        limit.saturating_sub(seats_for(each, self.quantity.unwrap_or(1)))
    }

    /// Fits the terms that a key has just taken from another item to its subscription.
    pub(crate) fn after_move(&mut self, terms: &mut Terms, added_seats: u32) {
        self.seats_each = terms.max_activations;
        if let Some(each) = self.seats_each {
            let seats = seats_for(each, self.quantity.unwrap_or(1)).saturating_add(added_seats);
            terms.max_activations = Some(seats.min(LARGEST_COUNT));
        }

        if self.covered_through.is_some() {
            terms.grace_days.get_or_insert(SUBSCRIPTION_GRACE_DAYS);
        }
        if self.withheld_grace_days.take().is_some() {
            self.give_grace(terms, false);
        }
    }
}

fn seats_for(each: u32, quantity: u32) -> u32 {
    each.saturating_mul(quantity).min(LARGEST_COUNT)
}
