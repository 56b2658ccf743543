//! What happens to one sale, and the notices that its shop sends about it.

use std::sync::atomic::{AtomicU64, Ordering};

use domain::time::Time;

use super::vendors::{Deal, Status, Vendor};
use crate::support::Value;

pub(super) const BASIC: u64 = 1;
pub(super) const PRO: u64 = 2;
/// A plan that no item lists.
pub(super) const UNLISTED: u64 = 9;

pub(super) struct Story {
    pub(super) vendor: &'static dyn Vendor,
    pub(super) deal: Deal,
    /// Those that are yet to be sent, each with its time.
    pub(super) notices: Vec<(Time, Value)>,
}

impl Story {
    /// Someone is about to buy one month of the basic plan, on day 0.
    pub(super) fn new(vendor: &'static dyn Vendor) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(41);

        let deal = Deal {
            number: NEXT.fetch_add(1, Ordering::Relaxed),
            plan: BASIC,
            quantity: 1,
            status: Status::Active,
            period_start: 0,
            period_end: 30,
            renewals: 0,
            today: 0,
            minute: 0,
        };
        Self {
            vendor,
            deal,
            notices: Vec::new(),
        }
    }

    pub(super) fn buyer(&self) -> String {
        self.vendor.buyer(&self.deal)
    }

    /// Changes the deal, without a notice.
    pub(super) fn with(&mut self, change: impl FnOnce(&mut Deal)) -> &mut Self {
        change(&mut self.deal);
        self
    }

    pub(super) fn on(&mut self, day: i64) -> &mut Self {
        self.with(|deal| deal.today = day)
    }

    pub(super) fn add(&mut self, notice: impl FnOnce(&Deal) -> Value) -> &mut Self {
        self.add_all(vec![notice(&self.deal)])
    }

    fn add_all(&mut self, notices: Vec<Value>) -> &mut Self {
        let now = self.deal.now();
        self.notices.extend(notices.into_iter().map(|it| (now, it)));
        self.with(|deal| deal.minute += 1)
    }

    pub(super) fn buy(&mut self) -> &mut Self {
        self.add_all(self.vendor.one_off_sale(&self.deal))
    }

    pub(super) fn subscribe(&mut self) -> &mut Self {
        self.add_all(self.vendor.subscription_sale(&self.deal))
    }

    pub(super) fn start_trial(&mut self, days: i64) -> &mut Self {
        self.deal.status = Status::Trial;
        self.deal.period_end = days;
        self.subscribe()
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Deal)) -> &mut Self {
        change(&mut self.deal);
        self.add_all(vec![self.vendor.subscription(&self.deal)])
    }

    pub(super) fn turn(&mut self, status: Status) -> &mut Self {
        self.change(|deal| deal.status = status)
    }

    /// Moves on to a period that starts today, without a notice.
    pub(super) fn next_period(&mut self, days: i64) -> &mut Self {
        self.with(|deal| {
            deal.renewals += 1;
            deal.period_start = deal.today;
            deal.period_end = deal.today + days;
        })
    }

    pub(super) fn pay(&mut self) -> &mut Self {
        self.add_all(self.vendor.period_paid(&self.deal))
    }

    /// At the period's end, pays for another of `days`.
    pub(super) fn renew(&mut self, days: i64) -> &mut Self {
        self.on(self.deal.period_end).next_period(days);
        self.turn(Status::Active).pay()
    }

    /// At the period's end, the charge for the next fails.
    pub(super) fn fall_behind(&mut self) -> &mut Self {
        self.on(self.deal.period_end).next_period(30);

        // The others move the period on before they charge for it.
        if self.vendor.name() != "lemonsqueezy" {
            self.turn(Status::Active);
        }
        self.turn(Status::PastDue)
    }

    pub(super) fn recover(&mut self) -> &mut Self {
        self.pay().turn(Status::Active)
    }

    pub(super) fn refund(&mut self) -> &mut Self {
        self.add_all(vec![self.vendor.refund(&self.deal, true)])
    }

    pub(super) fn refund_in_part(&mut self) -> &mut Self {
        self.add_all(vec![self.vendor.refund(&self.deal, false)])
    }
}
