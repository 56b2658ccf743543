//! Gathering the facts about one sale.

use std::collections::BTreeMap;

use super::fact::facts_about;
use super::ids::readings;
use super::{PaidPeriod, PaymentCase, PaymentChange, PaymentState, ShopFact, SubscriptionState};
use crate::catalog::ProjectId;
use crate::{Fault, UnitOfWork};

/// All that is known of one sale's money.
#[derive(Debug, Clone, Default)]
pub(super) struct History {
    pub(super) is_subscription: bool,
    /// The ids that the sale's own payment may have.
    pub(super) own_payments: Vec<String>,
    /// Oldest first.
    pub(super) states: Vec<SubscriptionState>,
    /// One for each invoice, by its id.
    pub(super) periods: BTreeMap<String, PaidPeriod>,
    /// Each is an invoice and its payment.
    invoice_payments: Vec<(String, String)>,
    changes: Vec<PaymentChange>,
}

/// What has become of the money of one or more payments.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Money {
    pub(super) is_refunded: bool,
    /// Taken by a dispute that is lost.
    pub(super) is_lost: bool,
    pub(super) is_disputed: bool,
}

impl Money {
    pub(super) fn is_gone(self) -> bool {
        self.is_refunded || self.is_lost
    }
}

impl History {
    /// The ids are as a key holds them. A number can name an order and a subscription at once, so
    /// each fact is followed only by the part that an id has in it.
    pub(super) fn load(
        unit: &mut UnitOfWork,
        project: ProjectId,
        subscription: Option<&str>,
        payments: &[String],
    ) -> Result<Self, Fault> {
        let cx = unit.cx;
        let mut history = Self {
            is_subscription: subscription.is_some(),
            own_payments: payments.iter().flat_map(|id| readings(cx, id)).collect(),
            ..Self::default()
        };

        let subscriptions = subscription.map(|id| readings(cx, id)).unwrap_or_default();
        history.add_stored(unit, project, &subscriptions, |fact| {
            matches!(fact, ShopFact::Subscription(_) | ShopFact::PeriodPaid(_))
        })?;

        let invoices: Vec<_> = history.periods.keys().cloned().collect();
        history.add_stored(unit, project, &invoices, |fact| {
            matches!(fact, ShopFact::InvoicePayment { .. })
        })?;

        let mut payments = history.own_payments.clone();
        payments.extend(history.invoice_payments.iter().map(|(_, id)| id.clone()));
        history.add_stored(unit, project, &payments, |fact| {
            matches!(fact, ShopFact::Payment(_))
        })?;

        Ok(history)
    }

    /// Adds the wanted facts whose first id is one of `ids`.
    fn add_stored(
        &mut self,
        unit: &mut UnitOfWork,
        project: ProjectId,
        ids: &[String],
        is_wanted: fn(&ShopFact) -> bool,
    ) -> Result<(), Fault> {
        for fact in facts_about(unit, project, ids)? {
            if is_wanted(&fact) && ids.iter().any(|id| id == fact.ids().0) {
                self.add(fact);
            }
        }
        Ok(())
    }

    /// The result does not depend on the order in which facts are added.
    pub(super) fn add(&mut self, fact: ShopFact) {
        match fact {
            ShopFact::Subscription(state) => {
                let rank =
                    |it: &SubscriptionState| (it.as_of, it.status, it.period_end, it.ends_at);
                let place = self.states.partition_point(|other| {
                    (rank(other), &other.lines) < (rank(&state), &state.lines)
                });
                self.states.insert(place, state);
            }
            ShopFact::PeriodPaid(period) => {
                let rank = |it: &PaidPeriod| (it.as_of, it.start, it.end, it.sold_ids.len());
                let known = self.periods.get(&period.invoice_id);
                if known.is_none_or(|known| rank(known) < rank(&period)) {
                    self.periods.insert(period.invoice_id.clone(), period);
                }
            }
            ShopFact::InvoicePayment {
                invoice_id,
                payment_id,
            } => {
                self.invoice_payments.push((invoice_id, payment_id));
            }
            ShopFact::Payment(change) => self.changes.push(change),
            ShopFact::SaleClearing { .. }
            | ShopFact::SaleFailed { .. }
            | ShopFact::Reported { .. } => {}
        }
    }

    pub(super) fn payments_of(&self, invoice: &str) -> Vec<String> {
        let of_invoice = self.invoice_payments.iter().filter(|(id, _)| id == invoice);
        of_invoice.map(|(_, payment)| payment.clone()).collect()
    }

    /// Whether the sale's own payment is known to have paid one of its invoices.
    pub(super) fn is_own_payment_invoiced(&self) -> bool {
        self.invoice_payments
            .iter()
            .any(|(_, payment)| self.own_payments.contains(payment))
    }

    /// Refunding every one of `line_ids` counts as refunding the whole.
    pub(super) fn money(&self, payments: &[String], line_ids: &[String]) -> Money {
        let mut newest = BTreeMap::new();
        for change in self
            .changes
            .iter()
            .filter(|it| payments.contains(&it.payment_id))
        {
            let word = (change.as_of, change.state);
            let case = (&change.payment_id, &change.case, &change.line_id);
            let known = newest.entry(case).or_insert(word);
            *known = word.max(*known);
        }

        let mut money = Money::default();
        let mut refunded_lines = Vec::new();
        for ((_, case, line_id), (_, state)) in newest {
            match (case, state, line_id) {
                (_, PaymentState::Restored, _) => {}
                (_, PaymentState::Disputed, _) => money.is_disputed = true,
                (PaymentCase::Dispute(_), PaymentState::Reversed, _) => money.is_lost = true,
                (PaymentCase::Refund, PaymentState::Reversed, None) => money.is_refunded = true,
                (PaymentCase::Refund, PaymentState::Reversed, Some(id)) => refunded_lines.push(id),
            }
        }

        if !line_ids.is_empty() && line_ids.iter().all(|id| refunded_lines.contains(&id)) {
            money.is_refunded = true;
        }
        money
    }
}
