//! What the facts about a sale add up to.

use super::history::History;
use super::periods::{Period, invoiced_periods};
use super::subscription::{Cover, cover};
use crate::time::Time;

const REFUND: &str = "refund";

/// The reason in the events of a sale whose money the buyer's bank took back.
pub const LOST_DISPUTE: &str = "lost dispute";

/// What the facts mean for a sale's keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Balance {
    /// Why its keys are to be revoked, if they are.
    pub(super) reversal: Option<&'static str>,
    /// Whether the payment of the sale itself was refunded. A subscription may go on after that.
    pub(super) is_sale_refunded: bool,
    pub(super) is_disputed: bool,
    /// Only a subscription has one.
    pub(super) cover: Option<Cover>,
}

impl Balance {
    /// `line_id` is the sale's line in its payment.
    pub(super) fn of(history: &History, line_id: Option<&str>, bought_at: Time) -> Self {
        let line_ids = Vec::from_iter(line_id.map(str::to_owned));
        let own = history.money(&history.own_payments, &line_ids);

        let mut balance = Self {
            reversal: None,
            is_sale_refunded: own.is_refunded,
            is_disputed: own.is_disputed,
            cover: None,
        };

        if history.is_subscription {
            let periods = invoiced_periods(history, own, bought_at);
            balance.reversal = is_last_period_lost(&periods).then_some(LOST_DISPUTE);
            balance.is_disputed |= periods.iter().any(|it| it.money.is_disputed);
            balance.cover = cover(&history.states, &periods, bought_at);
        } else if own.is_refunded {
            balance.reversal = Some(REFUND);
        } else if own.is_lost {
            balance.reversal = Some(LOST_DISPUTE);
        }

        balance
    }

    /// Why the purchase counts as refunded, if it does.
    pub(super) fn refund_reason(&self) -> Option<&'static str> {
        self.reversal.or(self.is_sale_refunded.then_some(REFUND))
    }
}

/// A lost dispute ends a subscription's key, unless a later period is paid.
fn is_last_period_lost(periods: &[Period]) -> bool {
    let is_made_good = |lost: &Period| {
        periods
            .iter()
            .any(|it| !it.money.is_gone() && it.rank() > lost.rank() && it.end != lost.end)
    };

    periods
        .iter()
        .any(|it| it.money.is_lost && !is_made_good(it))
}
