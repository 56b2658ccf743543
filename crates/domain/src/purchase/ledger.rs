//! Facts about payments, and what they add up to.
//!
//! Stripe's events come twice and in any order. So each is kept as a fact, and a purchase's state
//! is worked out from the set of facts, which has neither order nor repeats.

use chrono::TimeDelta;

use super::StripeLink;
use crate::time::Time;

/// How long a subscription's key works before its first invoice arrives.
const UNTIL_FIRST_INVOICE: TimeDelta = TimeDelta::days(1);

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
}

/// What the facts mean for a purchase's keys.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Balance {
    /// Why the money is gone for good, if it is.
    pub(super) reversal: Option<&'static str>,
    pub(super) is_disputed: bool,
    /// For a subscription, the end of its latest paid period.
    pub(super) paid_through: Option<Time>,
}

impl Balance {
    /// `facts` are all those that are linked to the purchase.
    pub(super) fn of(link: &StripeLink, bought_at: Time, facts: &[Fact]) -> Self {
        let paid_through = if link.subscription_id.is_some() {
            Some(paid_through(bought_at, facts))
        } else {
            None
        };

        Self {
            reversal: reversal(link, facts),
            is_disputed: has_open_dispute(facts),
            paid_through,
        }
    }
}

fn reversal(link: &StripeLink, facts: &[Fact]) -> Option<&'static str> {
    if link.subscription_id.is_none()
        && let Some(payment) = &link.payment_id
        && is_payment_refunded(payment, facts)
    {
        return Some("refund");
    }

    let has_lost_dispute = facts
        .iter()
        .any(|fact| matches!(fact, Fact::DisputeLost { .. }));
    if has_lost_dispute {
        return Some("lost dispute");
    }

    None
}

fn paid_through(bought_at: Time, facts: &[Fact]) -> Time {
    let period_ends = facts.iter().filter_map(|fact| match fact {
        Fact::PeriodPaid { invoice, .. } if is_invoice_refunded(invoice, facts) => Some(bought_at),
        Fact::PeriodPaid { through, .. } => Some(*through),
        _ => None,
    });

    period_ends.max().unwrap_or(bought_at + UNTIL_FIRST_INVOICE)
}

fn is_payment_refunded(id: &str, facts: &[Fact]) -> bool {
    facts.iter().any(|fact| match fact {
        Fact::Refunded { payment } => payment == id,
        _ => false,
    })
}

fn is_invoice_refunded(id: &str, facts: &[Fact]) -> bool {
    facts.iter().any(|fact| match fact {
        Fact::InvoicePayment { invoice, payment } => {
            invoice == id && is_payment_refunded(payment, facts)
        }
        _ => false,
    })
}

fn has_open_dispute(facts: &[Fact]) -> bool {
    facts.iter().any(|fact| match fact {
        Fact::DisputeOpened { dispute, .. } => !is_dispute_closed(dispute, facts),
        _ => false,
    })
}

fn is_dispute_closed(id: &str, facts: &[Fact]) -> bool {
    facts.iter().any(|fact| match fact {
        Fact::DisputeWon { dispute, .. } | Fact::DisputeLost { dispute, .. } => dispute == id,
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn day(number: i64) -> Time {
        Time::UNIX_EPOCH + TimeDelta::days(number)
    }

    fn of_sale(facts: &[Fact]) -> Balance {
        let link = StripeLink {
            payment_id: Some("pi_1".into()),
            ..StripeLink::default()
        };
        Balance::of(&link, day(0), facts)
    }

    fn of_subscription(facts: &[Fact]) -> Balance {
        let link = StripeLink {
            payment_id: Some("pi_1".into()),
            subscription_id: Some("sub".into()),
            ..StripeLink::default()
        };
        Balance::of(&link, day(0), facts)
    }

    fn refunded(payment: &str) -> Fact {
        Fact::Refunded {
            payment: payment.into(),
        }
    }

    fn opened(dispute: &str) -> Fact {
        Fact::DisputeOpened {
            payment: "pi_1".into(),
            dispute: dispute.into(),
        }
    }

    fn won(dispute: &str) -> Fact {
        Fact::DisputeWon {
            payment: "pi_1".into(),
            dispute: dispute.into(),
        }
    }

    fn lost(dispute: &str) -> Fact {
        Fact::DisputeLost {
            payment: "pi_1".into(),
            dispute: dispute.into(),
        }
    }

    /// The invoice of a month of 30 days, which the payment `pi_{month}` has paid.
    fn paid(month: i64) -> Vec<Fact> {
        let invoice = format!("in_{month}");
        vec![
            Fact::InvoicePayment {
                invoice: invoice.clone(),
                payment: format!("pi_{month}"),
            },
            Fact::PeriodPaid {
                subscription: "sub".into(),
                invoice,
                through: day(30 * month),
            },
        ]
    }

    #[test]
    fn a_sale_with_no_news_stands_for_ever() {
        assert_eq!(
            of_sale(&[]),
            Balance {
                reversal: None,
                is_disputed: false,
                paid_through: None
            }
        );
    }

    #[test]
    fn a_refund_reverses_a_sale() {
        assert_eq!(of_sale(&[refunded("pi_1")]).reversal, Some("refund"));
    }

    #[test]
    fn a_dispute_is_open_until_it_is_won() {
        assert!(of_sale(&[opened("a")]).is_disputed);
        assert!(!of_sale(&[won("a"), opened("a")]).is_disputed);
    }

    #[test]
    fn winning_one_dispute_leaves_another_open() {
        assert!(of_sale(&[opened("a"), opened("b"), won("a")]).is_disputed);
    }

    #[test]
    fn a_lost_dispute_reverses_a_sale_or_a_subscription() {
        assert_eq!(of_sale(&[lost("a")]).reversal, Some("lost dispute"));
        assert_eq!(of_subscription(&[lost("a")]).reversal, Some("lost dispute"));
    }

    #[test]
    fn a_subscription_works_for_a_day_before_its_first_invoice() {
        assert_eq!(of_subscription(&[]).paid_through, Some(day(1)));
    }

    #[test]
    fn the_latest_period_counts_in_whatever_order_invoices_arrive() {
        assert_eq!(
            of_subscription(&[paid(2), paid(1)].concat()).paid_through,
            Some(day(60))
        );
    }

    #[test]
    fn a_refunded_invoice_takes_only_its_own_period_back() {
        let facts = [paid(1), paid(2), vec![refunded("pi_2")]].concat();

        assert_eq!(of_subscription(&facts).paid_through, Some(day(30)));
    }

    #[test]
    fn refunding_the_only_invoice_ends_a_subscription_without_reversing_it() {
        let balance = of_subscription(&[paid(1), vec![refunded("pi_1")]].concat());

        assert_eq!(balance.paid_through, Some(day(0)));
        assert_eq!(balance.reversal, None);
    }
}
