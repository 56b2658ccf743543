//! The set of things that shops have said about money.

use chrono::SubsecRound;
use serde::{Deserialize, Serialize};

use super::billing::{ensure_billing_is_stored, stores_billing};
use super::ids::{self, at_stripe};
use super::{Fact, PaidPeriod, PaymentCase, PaymentChange, SubscriptionState};
use crate::catalog::ProjectId;
use crate::{Context, Error, Fault, Invalid, UnitOfWork, check, time};

/// Something that is known about a sale's money. It names no person. Store it as serde writes it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum ShopFact {
    /// A subscription as of one moment.
    Subscription(SubscriptionState),
    /// An invoice of a subscription is paid.
    PeriodPaid(PaidPeriod),
    /// Ties an invoice to its payment, so that a refund finds its period.
    #[non_exhaustive]
    InvoicePayment {
        /// The invoice.
        invoice_id: String,
        /// The payment.
        payment_id: String,
    },
    /// A payment is disputed, reversed or restored.
    Payment(PaymentChange),
    /// An order's payment takes days. Its sale is to come when that has cleared.
    #[non_exhaustive]
    SaleClearing {
        /// The order.
        order_id: String,
        /// The subscription that it starts.
        subscription_id: Option<String>,
    },
    /// An order's delayed payment has failed.
    #[non_exhaustive]
    SaleFailed {
        /// The order.
        order_id: String,
    },
    /// The seller has been told that an order lacks its item. No shop says this.
    #[non_exhaustive]
    Reported {
        /// The order.
        order_id: String,
    },
}

impl From<SubscriptionState> for ShopFact {
    fn from(state: SubscriptionState) -> Self {
        Self::Subscription(state)
    }
}

impl From<PaidPeriod> for ShopFact {
    fn from(period: PaidPeriod) -> Self {
        Self::PeriodPaid(period)
    }
}

impl From<PaymentChange> for ShopFact {
    fn from(change: PaymentChange) -> Self {
        Self::Payment(change)
    }
}

impl ShopFact {
    /// A [`Self::InvoicePayment`].
    pub fn invoice_payment(invoice_id: String, payment_id: String) -> Self {
        Self::InvoicePayment {
            invoice_id,
            payment_id,
        }
    }

    /// A [`Self::SaleClearing`].
    pub fn sale_clearing(order_id: String, subscription_id: Option<String>) -> Self {
        Self::SaleClearing {
            order_id,
            subscription_id,
        }
    }

    /// A [`Self::SaleFailed`].
    pub fn sale_failed(order_id: String) -> Self {
        Self::SaleFailed { order_id }
    }

    /// The one or two ids that it is found by.
    pub fn ids(&self) -> (&str, Option<&str>) {
        match self {
            Self::Subscription(state) => {
                (&state.subscription_id, state.first_payment_id.as_deref())
            }
            Self::PeriodPaid(period) => (&period.subscription_id, Some(&period.invoice_id)),
            Self::InvoicePayment {
                invoice_id,
                payment_id,
            } => (invoice_id, Some(payment_id)),
            Self::Payment(change) => (&change.payment_id, None),
            Self::SaleClearing {
                order_id,
                subscription_id,
            } => (order_id, subscription_id.as_deref()),
            Self::SaleFailed { order_id } | Self::Reported { order_id } => (order_id, None),
        }
    }

    /// The fact as it is stored, with its shop's name before each id and its periods in whole seconds.
    pub(super) fn of_shop(mut self, cx: &Context, shop: &str) -> Result<Self, Invalid> {
        let mut shops_ids = Vec::new();
        let mut other_ids = Vec::new();
        let mut times = Vec::new();

        match &mut self {
            Self::Subscription(state) => {
                time::check("time", Some(state.as_of))?;
                times.extend([
                    &mut state.period_start,
                    &mut state.period_end,
                    &mut state.ends_at,
                ]);
                shops_ids.push(&mut state.subscription_id);
                shops_ids.extend(&mut state.first_payment_id);
                for line in &mut state.lines {
                    check::within("quantity", line.quantity, 0..=check::LARGEST_COUNT)?;
                    shops_ids.push(&mut line.sold_id);
                }
            }
            Self::PeriodPaid(period) => {
                time::check("time", period.as_of)?;
                times.extend([&mut period.start, &mut period.end]);
                shops_ids.extend([&mut period.subscription_id, &mut period.invoice_id]);
                shops_ids.extend(&mut period.sold_ids);
                other_ids.extend(&period.line_ids);
            }
            Self::InvoicePayment {
                invoice_id,
                payment_id,
            } => shops_ids.extend([invoice_id, payment_id]),
            Self::Payment(change) => {
                time::check("time", change.as_of)?;
                shops_ids.push(&mut change.payment_id);
                other_ids.extend(&change.line_id);
                if let PaymentCase::Dispute(id) = &change.case {
                    other_ids.push(id);
                }
            }
            Self::SaleClearing {
                order_id,
                subscription_id,
            } => {
                check::order_id(order_id)?;
                *order_id = ids::order_id(cx, shop, order_id);
                shops_ids.extend(subscription_id);
            }
            Self::SaleFailed { order_id } | Self::Reported { order_id } => {
                check::order_id(order_id)?;
                *order_id = ids::order_id(cx, shop, order_id);
            }
        }

        for id in other_ids {
            check::shop_id(id)?;
        }
        for id in shops_ids {
            check::shop_id(id)?;
            *id = ids::qualified(shop, id);
        }
        for moment in times {
            time::check("period", *moment)?;
            *moment = moment.map(|it| it.trunc_subsecs(0));
        }
        Ok(self)
    }
}

/// Stores what shops have said. Changes need the project's payment lock.
pub trait ShopLedger {
    /// Adds a fact, and says whether the project lacked an equal one.
    fn add(&mut self, project: ProjectId, fact: &ShopFact) -> Result<bool, Fault>;
    /// The facts that have any of `ids` among [their own](ShopFact::ids).
    fn about(&mut self, project: ProjectId, ids: &[String]) -> Result<Vec<ShopFact>, Fault>;
    /// Those of `ids` that a fact has, here or in the [`Ledger`](super::Ledger).
    fn mentioned(&mut self, project: ProjectId, ids: &[String]) -> Result<Vec<String>, Fault>;
}

/// Stores a fact, and says whether it was news.
///
/// What 0.1.0 could say of Stripe also goes into its [`Ledger`](super::Ledger), which a storage of
/// that time has alone, and which a team's own code may read.
pub(super) fn add_fact(
    unit: &mut UnitOfWork,
    project: ProjectId,
    fact: &ShopFact,
) -> Result<bool, Error> {
    if let Some(released) = Fact::of(fact) {
        let is_new = unit.ledger()?.add(project, &released)?;
        if !stores_billing(unit)? {
            return Ok(is_new);
        }
    }

    // These only change the words on a page, so a storage without a place for them loses nothing.
    let is_remark = matches!(
        fact,
        ShopFact::SaleClearing { .. } | ShopFact::SaleFailed { .. }
    );
    if is_remark && !stores_billing(unit)? {
        return Ok(false);
    }

    ensure_billing_is_stored(unit)?;
    Ok(unit.shop_ledger()?.add(project, fact)?)
}

/// The facts that have any of `ids`, from both ledgers.
pub(super) fn facts_about(
    unit: &mut UnitOfWork,
    project: ProjectId,
    ids: &[String],
) -> Result<Vec<ShopFact>, Fault> {
    let mut facts = Vec::new();

    for id in ids.iter().filter_map(|id| at_stripe(id)) {
        for released in unit.ledger()?.about(project, id)? {
            facts.push(
                released
                    .in_shops_words()
                    .of_shop(unit.cx, super::STRIPE)
                    .map_err(Fault::internal)?,
            );
        }
    }

    if !ids.is_empty() && stores_billing(unit)? {
        facts.extend(unit.shop_ledger()?.about(project, ids)?);
    }
    Ok(facts)
}
