//! How long a subscription's key works.

use chrono::{SubsecRound, TimeDelta};

use super::periods::{Period, SLACK, is_running};
use super::{SubscriptionState, SubscriptionStatus};
use crate::time::Time;

/// How far a subscription carries its keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Cover {
    pub(super) through: Time,
    /// A period may run before it is paid.
    pub(super) paid_through: Option<Time>,
    /// Grace is for a renewal that is late, so there is none where no renewal is expected.
    pub(super) has_grace: bool,
    /// False if only invoices are known, which say how long a key works at least.
    pub(super) is_exact: bool,
}

impl Cover {
    /// For a key that the subscription no longer pays for after `end`.
    pub(super) fn until(self, end: Time) -> Self {
        Self {
            through: self.through.min(end),
            paid_through: self.paid_through.min(Some(end)),
            has_grace: false,
            ..self
        }
    }
}

/// `states` are oldest first. Gives `None` if nothing says how long the key works.
pub(super) fn cover(
    states: &[SubscriptionState],
    periods: &[Period],
    bought_at: Time,
) -> Option<Cover> {
    if states.is_empty() {
        return cover_by_invoices(periods, bought_at);
    }

    let through = cover_by_states(states, periods, bought_at)?;
    Some(Cover {
        through: through.time,
        paid_through: last_paid(states, periods),
        has_grace: through.has_grace,
        is_exact: true,
    })
}

fn cover_by_invoices(periods: &[Period], bought_at: Time) -> Option<Cover> {
    let kept = periods.iter().filter(|it| !it.money.is_refunded);
    let paid_through = kept.filter_map(|it| it.end).max();

    let through = match paid_through {
        Some(end) => end,
        None if periods.iter().any(|it| it.money.is_refunded) => bought_at,
        None => return None,
    };

    Some(Cover {
        through,
        paid_through: Some(through),
        has_grace: true,
        is_exact: paid_through.is_none(),
    })
}

#[derive(Clone, Copy)]
struct End {
    time: Time,
    has_grace: bool,
}

impl End {
    fn with_grace(time: Time) -> Self {
        Self {
            time,
            has_grace: true,
        }
    }

    fn without_grace(time: Time) -> Self {
        Self {
            time,
            has_grace: false,
        }
    }
}

/// The shop's newest word decides.
fn cover_by_states(
    states: &[SubscriptionState],
    periods: &[Period],
    bought_at: Time,
) -> Option<End> {
    use SubscriptionStatus::{Active, Cancelled, Ended, Overdue, Paused, Trial};

    let newest = states.last()?;
    match newest.status {
        Trial | Active | Cancelled => end_while_running(states, periods, bought_at),
        Overdue | Paused => end_of_what_was_paid(states, periods, bought_at),
        Ended => {
            let ended_at = newest.ends_at.unwrap_or(newest.as_of.trunc_subsecs(0));
            let time = match end_if_stopped_earlier(states, periods, bought_at) {
                Some(earlier) => earlier.min(ended_at),
                None => ended_at,
            };
            Some(End::without_grace(time))
        }
    }
}

fn end_while_running(
    states: &[SubscriptionState],
    periods: &[Period],
    bought_at: Time,
) -> Option<End> {
    let newest = states.last()?;

    let Some(period_end) = newest.period_end.or(newest.ends_at) else {
        return end_of_what_was_paid(states, periods, bought_at);
    };
    if let Some(end) = end_paid_since(states, periods, period_end) {
        return Some(End::with_grace(end));
    }
    if is_refunded(periods, period_end) {
        return end_of_what_was_paid(states, periods, bought_at);
    }

    // One that is cancelled for a later date must still renew until then.
    let ends_at = newest.ends_at.unwrap_or(period_end);
    if newest.status == SubscriptionStatus::Cancelled && ends_at <= period_end + SLACK {
        return Some(End::without_grace(ends_at));
    }
    Some(End::with_grace(period_end))
}

/// The end of a later period whose invoice has come before the subscription's own notice.
fn end_paid_since(
    states: &[SubscriptionState],
    periods: &[Period],
    period_end: Time,
) -> Option<Time> {
    let newest = states.last()?;

    let is_later = |period: &&Period| {
        let is_newer =
            period.as_of > Some(newest.as_of) || period.start >= Some(period_end - SLACK);
        let was_left = states
            .iter()
            .filter_map(|it| it.period_end)
            .any(|end| period.ends_at(end));
        is_newer && !was_left && !period.money.is_refunded && period.end > Some(period_end)
    };
    periods
        .iter()
        .filter(is_later)
        .max_by_key(|it| it.rank())?
        .end
}

/// Whether the invoice for the period that ends then was refunded. Later ones only prorate it.
fn is_refunded(periods: &[Period], end: Time) -> bool {
    let invoices = || periods.iter().filter(|it| it.ends_at(end));
    let Some(start) = invoices().map(|it| it.start).min() else {
        return false;
    };

    invoices()
        .filter(|it| it.start == start)
        .all(|it| it.money.is_refunded)
}

/// The end of the last period that is paid or free.
fn last_paid(states: &[SubscriptionState], periods: &[Period]) -> Option<Time> {
    let kept = periods
        .iter()
        .filter(|it| it.end.is_some_and(|end| !is_refunded(periods, end)));
    let mut paid: Vec<_> = kept.map(Period::rank).collect();

    for state in states {
        let owes_nothing = state.is_period_paid || state.status == SubscriptionStatus::Trial;
        if owes_nothing
            && state
                .period_end
                .is_some_and(|end| !is_refunded(periods, end))
        {
            paid.push((state.period_start.or(Some(state.as_of)), state.period_end));
        }
    }

    let (_, end) = paid.into_iter().max()?;
    end
}

fn end_of_what_was_paid(
    states: &[SubscriptionState],
    periods: &[Period],
    bought_at: Time,
) -> Option<End> {
    if let Some(end) = last_paid(states, periods) {
        return Some(End::with_grace(end));
    }

    // With nothing paid, the key stops just before the first period that was given back.
    let refunded = periods
        .iter()
        .filter(|it| it.money.is_refunded && it.end.is_some());
    if let Some(start) = refunded.map(|it| it.start.unwrap_or(bought_at)).min() {
        return Some(End::without_grace(start - TimeDelta::seconds(1)));
    }

    end_by_states_alone(states).map(End::with_grace)
}

/// For a subscription whose invoices came before the shop was connected.
fn end_by_states_alone(states: &[SubscriptionState]) -> Option<Time> {
    let running_count = states
        .iter()
        .rposition(is_running)
        .map_or(0, |last| last + 1);
    let (earlier, stopped) = states.split_at(running_count);
    let first_stopped = stopped.first()?;
    let mut running_ends = earlier
        .iter()
        .rev()
        .filter(|it| is_running(it))
        .filter_map(|it| it.period_end);

    if first_stopped.status != SubscriptionStatus::Overdue {
        return running_ends.next().or(first_stopped.period_start);
    }

    // The period that is overdue began where the last paid one ended.
    let is_earlier = |end: &Time| {
        first_stopped
            .period_end
            .is_none_or(|unpaid| *end < unpaid - SLACK)
    };
    first_stopped
        .period_start
        .or_else(|| running_ends.find(is_earlier))
}

/// Ending a subscription that had stopped being paid gives it no further days.
fn end_if_stopped_earlier(
    states: &[SubscriptionState],
    periods: &[Period],
    bought_at: Time,
) -> Option<Time> {
    let last_before = states
        .iter()
        .rposition(|it| it.status != SubscriptionStatus::Ended)?;
    if is_running(&states[last_before]) {
        return None;
    }

    Some(end_of_what_was_paid(&states[..=last_before], periods, bought_at)?.time)
}
