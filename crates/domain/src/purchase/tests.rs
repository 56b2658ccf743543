//! The pure rules, on cases that no shop's ordinary story reaches.

use chrono::TimeDelta;

use super::balance::Balance;
use super::history::History;
use super::subscription::Cover;
use super::*;
use crate::license::{Offer, Terms};
use crate::time::Time;

fn day(number: i64) -> Time {
    Time::UNIX_EPOCH + TimeDelta::days(number)
}

fn balance(is_subscription: bool, facts: impl IntoIterator<Item = ShopFact>) -> Balance {
    let mut history = History::default();
    history.is_subscription = is_subscription;
    history.own_payments = vec!["pi_1".into()];
    for fact in facts {
        history.add(fact);
    }

    Balance::of(&history, None, day(0))
}

fn through(facts: Vec<ShopFact>) -> Option<Time> {
    Some(balance(true, facts).cover?.through)
}

fn refunded(payment: &str) -> ShopFact {
    Fact::Refunded {
        payment: payment.into(),
    }
    .in_shops_words()
}

fn dispute(payment: &str, id: &str, state: PaymentState) -> ShopFact {
    PaymentChange::new(payment.into(), PaymentCase::Dispute(id.into()), state, None).into()
}

/// The invoice of a month of 30 days, which the payment `pi_{month}` has paid.
fn paid(month: i64) -> Vec<ShopFact> {
    let invoice = format!("in_{month}");
    let facts = [
        Fact::InvoicePayment {
            invoice: invoice.clone(),
            payment: format!("pi_{month}"),
        },
        Fact::PeriodPaid {
            subscription: "sub".into(),
            invoice,
            through: day(30 * month),
        },
    ];
    facts.map(Fact::in_shops_words).into()
}

/// A state in a month of 30 days, as of that month's start.
fn state(month: i64, status: SubscriptionStatus) -> SubscriptionState {
    SubscriptionState {
        period_start: Some(day(30 * month - 30)),
        period_end: Some(day(30 * month)),
        ..SubscriptionState::new("sub".into(), day(30 * month - 30), status)
    }
}

#[test]
fn a_sale_with_no_news_stands_for_ever() {
    let nothing = Balance {
        reversal: None,
        is_sale_refunded: false,
        is_disputed: false,
        cover: None,
    };

    assert_eq!(balance(false, []), nothing);
}

#[test]
fn a_refund_reverses_a_sale() {
    assert_eq!(balance(false, [refunded("pi_1")]).reversal, Some("refund"));
}

#[test]
fn winning_one_dispute_leaves_another_open() {
    let won = dispute("pi_1", "a", PaymentState::Restored);
    let [a, b] = ["a", "b"].map(|id| dispute("pi_1", id, PaymentState::Disputed));

    assert!(!balance(false, [won.clone(), a.clone()]).is_disputed);
    assert!(balance(false, [a, b, won]).is_disputed);
}

#[test]
fn a_lost_dispute_reverses_a_sale_or_a_subscription() {
    for is_subscription in [false, true] {
        let lost = dispute("pi_1", "a", PaymentState::Reversed);

        assert_eq!(
            balance(is_subscription, [lost]).reversal,
            Some("lost dispute")
        );
    }
}

#[test]
fn a_lost_dispute_leaves_a_later_period_that_is_paid() {
    let lost = vec![dispute("pi_1", "a", PaymentState::Reversed)];

    assert_eq!(
        balance(true, [paid(1), paid(2), lost].concat()).reversal,
        None
    );
}

#[test]
fn the_latest_period_counts_in_whatever_order_invoices_arrive() {
    assert_eq!(through([paid(2), paid(1)].concat()), Some(day(60)));
}

#[test]
fn a_refunded_invoice_takes_only_its_own_period_back() {
    assert_eq!(
        through([paid(1), paid(2), vec![refunded("pi_2")]].concat()),
        Some(day(30))
    );
}

#[test]
fn refunding_the_only_invoice_ends_a_subscription_without_reversing_it() {
    let facts = [paid(1), vec![refunded("pi_1")]].concat();

    assert_eq!(through(facts.clone()), Some(day(0)));
    assert_eq!(balance(true, facts).reversal, None);
}

#[test]
fn periods_that_pass_while_overdue_give_nothing() {
    let overdue = |month| state(month, SubscriptionStatus::Overdue).into();

    assert_eq!(through(vec![overdue(3), overdue(2)]), Some(day(30)));
}

#[test]
fn ending_an_overdue_subscription_gives_no_further_days() {
    let states = [
        state(2, SubscriptionStatus::Overdue),
        state(3, SubscriptionStatus::Ended),
    ];

    assert_eq!(
        through([paid(1), states.map(ShopFact::from).into()].concat()),
        Some(day(30))
    );
}

#[test]
fn a_cancellation_for_a_later_period_covers_only_the_present_one() {
    let cancelled = SubscriptionState {
        ends_at: Some(day(300)),
        ..state(1, SubscriptionStatus::Cancelled)
    };

    let cover = balance(true, [cancelled.into()]).cover.unwrap();

    assert_eq!(cover.through, day(30));
    assert!(cover.has_grace);
}

#[test]
fn refunding_an_old_invoice_without_a_period_leaves_the_present_one() {
    let old = PaidPeriod {
        start: Some(day(0)),
        ..PaidPeriod::new("sub".into(), "in_1".into())
    };
    let its_payment = paid(1).remove(0);
    let present = state(3, SubscriptionStatus::Active);

    let facts = vec![old.into(), its_payment, refunded("pi_1"), present.into()];

    assert_eq!(through(facts), Some(day(90)));
}

fn cover(days: i64, is_exact: bool) -> Cover {
    Cover {
        through: day(days),
        paid_through: Some(day(days)),
        has_grace: true,
        is_exact,
    }
}

fn after(mut terms: Terms, covers: &[Cover]) -> Terms {
    let mut billing = Billing::default();
    for cover in covers {
        billing.follow_cover(&mut terms, *cover, &Offer::default());
    }
    terms
}

#[test]
fn an_imported_expiry_yields_to_the_subscription_but_not_to_an_invoice() {
    let imported = Terms {
        expires_at: Some(day(100)),
        ..Terms::default()
    };

    assert_eq!(
        after(imported.clone(), &[cover(30, false)]).expires_at,
        Some(day(100))
    );
    assert_eq!(
        after(imported, &[cover(30, false), cover(30, true)]).expires_at,
        Some(day(30))
    );
}

#[test]
fn a_refund_takes_back_only_the_updates_that_payments_gave() {
    let sold = Terms {
        updates_until: Some(day(45)),
        ..Terms::default()
    };

    let terms = after(sold, &[cover(30, true), cover(60, true), cover(30, true)]);

    assert_eq!(terms.updates_until, Some(day(45)));
}

#[test]
fn a_lower_quantity_leaves_a_key_that_the_seller_cut_down_one_units_seats() {
    let mut billing = Billing::default();
    let mut terms = Offer::default().terms(day(0));
    billing.follow_quantity(&mut terms, 5, &Offer::default());
    terms.max_activations = Some(4);

    billing.follow_quantity(&mut terms, 1, &Offer::default());

    assert_eq!(terms.max_activations, Some(3));
}
