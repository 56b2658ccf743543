//! The periods that a subscription's invoices have paid for.

use chrono::TimeDelta;

use super::history::{History, Money};
use super::{SubscriptionState, SubscriptionStatus};
use crate::time::Time;

/// Two notices about one period may give its times this far apart.
pub(super) const SLACK: TimeDelta = TimeDelta::hours(1);

/// A state that is this much newer than an invoice may be about a later period.
const SHORTEST_MONTH: TimeDelta = TimeDelta::days(28);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Period {
    pub(super) start: Option<Time>,
    pub(super) end: Option<Time>,
    pub(super) as_of: Option<Time>,
    pub(super) money: Money,
}

impl Period {
    /// The start counts first: a month that follows a change of plan ends before the year it replaces.
    pub(super) fn rank(&self) -> (Option<Time>, Option<Time>) {
        (self.start, self.end)
    }

    pub(super) fn ends_at(&self, time: Time) -> bool {
        self.end.is_some_and(|end| (end - time).abs() <= SLACK)
    }
}

/// `own` is what became of the sale's own payment, which was made at `bought_at`.
pub(super) fn invoiced_periods(history: &History, own: Money, bought_at: Time) -> Vec<Period> {
    let mut periods = Vec::new();
    for (invoice, paid) in &history.periods {
        periods.push(Period {
            start: paid.start,
            end: paid
                .end
                .or_else(|| end_of_period(&history.states, paid.start?)),
            as_of: paid.as_of,
            money: history.money(&history.payments_of(invoice), &paid.line_ids),
        });
    }

    // An imported key's payment paid for a period too, though no invoice says so.
    if own.is_gone() && !history.is_own_payment_invoiced() {
        periods.push(Period {
            start: Some(bought_at),
            end: end_of_period(&history.states, bought_at),
            as_of: None,
            money: own,
        });
    }

    periods
}

pub(super) fn is_running(state: &SubscriptionState) -> bool {
    use SubscriptionStatus::{Active, Cancelled, Trial};

    matches!(state.status, Trial | Active | Cancelled)
}

/// The end of the period that was billed at `billed_at`, by the state nearest to that time.
fn end_of_period(states: &[SubscriptionState], billed_at: Time) -> Option<Time> {
    let fits = |state: &&SubscriptionState| {
        is_running(state)
            && state.period_end > Some(billed_at + SLACK)
            && state.as_of - billed_at < SHORTEST_MONTH
    };

    let newest_first = states.iter().rev().filter(fits);
    newest_first
        .min_by_key(|state| (state.as_of - billed_at).abs())?
        .period_end
}
