//! Each shop's notices, in its own shapes. All four use the same numbers for their ids.

pub(super) mod lemon_squeezy;
pub(super) mod paddle;
pub(super) mod polar;
pub(super) mod stripe;

use domain::time::{self, Time};

use crate::support::Value;

pub(super) const ALL: [&dyn Vendor; 4] = [
    &stripe::Stripe,
    &paddle::Paddle,
    &lemon_squeezy::LemonSqueezy,
    &polar::Polar,
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Trial,
    Active,
    PastDue,
    Paused,
    Cancelled,
    Ended,
}

/// A sale or a subscription as its shop has it today. Days count from 1 January 2040.
#[derive(Debug, Clone)]
pub(super) struct Deal {
    pub(super) number: u64,
    pub(super) plan: u64,
    pub(super) quantity: u32,
    pub(super) status: Status,
    pub(super) period_start: i64,
    pub(super) period_end: i64,
    /// How many periods came before this one.
    pub(super) renewals: u64,
    pub(super) today: i64,
    /// Each step of a story comes a minute after the last.
    pub(super) minute: i64,
}

impl Deal {
    pub(super) fn now(&self) -> Time {
        day(self.today) + chrono::TimeDelta::minutes(self.minute)
    }

    /// The number of the present period's invoice and payment.
    pub(crate) fn bill(&self) -> u64 {
        self.number + self.renewals * 100_000
    }
}

pub(super) trait Vendor: Sync {
    fn name(&self) -> &'static str;
    /// What an item lists to be sold as this plan.
    fn shop_ids(&self, plan: u64) -> Vec<String>;
    fn sign(&self, body: &str, secret: &str, now: i64) -> Vec<(&'static str, String)>;
    /// A notice of a type that Keystile has no use for.
    fn unknown(&self) -> Value;

    fn one_off_sale(&self, deal: &Deal) -> Vec<Value>;
    fn subscription_sale(&self, deal: &Deal) -> Vec<Value>;
    fn subscription(&self, deal: &Deal) -> Value;
    fn period_paid(&self, deal: &Deal) -> Vec<Value>;
    /// Of the sale, or of the present period.
    fn refund(&self, deal: &Deal, is_full: bool) -> Value;

    /// What a seller would import as the `subscription_id` and `payment_id`.
    fn imported_ids(&self, deal: &Deal) -> (String, String);

    fn buyer(&self, deal: &Deal) -> String {
        format!("{}-{}@example.com", self.name(), deal.number)
    }
}

pub(super) fn day(number: i64) -> Time {
    "2040-01-01T00:00:00Z".parse::<Time>().unwrap() + chrono::TimeDelta::days(number)
}

/// The start of a day, as the API writes it.
pub(super) fn date(number: i64) -> String {
    time::format(day(number))
}

/// As Paddle, Lemon Squeezy and Polar write times.
fn precise(time: Time) -> String {
    time.to_rfc3339_opts(chrono::SecondsFormat::Micros, true)
}
