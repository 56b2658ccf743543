//! Facts in Stripe's words, as 0.1.0 stores them, and their like among the [`ShopFact`]s.

use super::ids::at_stripe;
use super::{PaidPeriod, PaymentCase, PaymentChange, PaymentState, ShopFact};
use crate::time::Time;

/// Something that Stripe has said. All names are Stripe's ids.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    /// A payment was refunded in full.
    Refunded {
        /// The payment intent.
        payment: String,
    },
    /// A buyer has disputed a payment.
    DisputeOpened {
        /// The payment intent.
        payment: String,
        /// The dispute.
        dispute: String,
    },
    /// Won, or an inquiry that was closed.
    DisputeWon {
        /// The payment intent.
        payment: String,
        /// The dispute.
        dispute: String,
    },
    /// The money is gone for good.
    DisputeLost {
        /// The payment intent.
        payment: String,
        /// The dispute.
        dispute: String,
    },
    /// An invoice has paid for some of a subscription.
    PeriodPaid {
        /// The subscription.
        subscription: String,
        /// The invoice.
        invoice: String,
        /// The end of the period.
        through: Time,
    },
    /// Links an invoice to its payment, so that a refund finds its period.
    InvoicePayment {
        /// The invoice.
        invoice: String,
        /// The payment intent.
        payment: String,
    },
    /// A paid checkout named no item that we know.
    Unmatched {
        /// The checkout session.
        checkout: String,
    },
}

impl Fact {
    /// The ids in this fact. The second is empty if there is only one.
    pub fn ids(&self) -> [&str; 2] {
        match self {
            Self::Refunded { payment: only } | Self::Unmatched { checkout: only } => [only, ""],
            Self::DisputeOpened { payment, dispute }
            | Self::DisputeWon { payment, dispute }
            | Self::DisputeLost { payment, dispute } => [payment, dispute],
            Self::PeriodPaid {
                subscription,
                invoice,
                ..
            } => [subscription, invoice],
            Self::InvoicePayment { invoice, payment } => [invoice, payment],
        }
    }

    /// The same fact, with its ids still bare.
    pub(super) fn in_shops_words(self) -> ShopFact {
        use PaymentCase::{Dispute, Refund};
        use PaymentState::{Disputed, Restored, Reversed};

        let change = |payment, case, state| PaymentChange::new(payment, case, state, None).into();
        match self {
            Self::Refunded { payment } => change(payment, Refund, Reversed),
            Self::DisputeOpened { payment, dispute } => change(payment, Dispute(dispute), Disputed),
            Self::DisputeWon { payment, dispute } => change(payment, Dispute(dispute), Restored),
            Self::DisputeLost { payment, dispute } => change(payment, Dispute(dispute), Reversed),
            Self::PeriodPaid {
                subscription,
                invoice,
                through,
            } => ShopFact::PeriodPaid(PaidPeriod {
                end: Some(through),
                ..PaidPeriod::new(subscription, invoice)
            }),
            Self::InvoicePayment { invoice, payment } => ShopFact::InvoicePayment {
                invoice_id: invoice,
                payment_id: payment,
            },
            Self::Unmatched { checkout } => ShopFact::Reported { order_id: checkout },
        }
    }

    /// A stored fact about money in these words, if it is Stripe's and they can say it.
    pub(super) fn of(fact: &ShopFact) -> Option<Self> {
        let bare = |id| at_stripe(id).map(str::to_owned);

        match fact {
            ShopFact::PeriodPaid(period) => Some(Self::PeriodPaid {
                subscription: bare(&period.subscription_id)?,
                invoice: bare(&period.invoice_id)?,
                through: period.end?,
            }),
            ShopFact::InvoicePayment {
                invoice_id,
                payment_id,
            } => Some(Self::InvoicePayment {
                invoice: bare(invoice_id)?,
                payment: bare(payment_id)?,
            }),
            ShopFact::Payment(change) => Self::of_change(bare(&change.payment_id)?, change),
            _ => None,
        }
    }

    fn of_change(payment: String, change: &PaymentChange) -> Option<Self> {
        let PaymentCase::Dispute(dispute) = change.case.clone() else {
            return (change.state == PaymentState::Reversed).then_some(Self::Refunded { payment });
        };

        Some(match change.state {
            PaymentState::Disputed => Self::DisputeOpened { payment, dispute },
            PaymentState::Reversed => Self::DisputeLost { payment, dispute },
            PaymentState::Restored => Self::DisputeWon { payment, dispute },
        })
    }
}
