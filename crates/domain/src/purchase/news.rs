//! What a shop can tell us. A [`Shop`](super::Shop) gives each id as the shop wrote it.

use serde::{Deserialize, Serialize};

use super::{Customer, Order, ShopFact};
use crate::time::Time;

/// One request from a shop.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// The shop's name for its type.
    pub kind: String,
    /// Empty if it is of no concern.
    pub news: Vec<News>,
}

impl Notice {
    /// A notice from its parts.
    pub fn new(kind: impl Into<String>, news: Vec<News>) -> Self {
        Self {
            kind: kind.into(),
            news,
        }
    }
}

/// One thing that a notice says.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum News {
    /// Something was bought. A subscription's later payments are no sales.
    Sale(Box<ShopSale>),
    /// Who a customer is, for a shop whose sales do not say.
    Customer(Customer),
    /// Something about money, whose sale may be yet to arrive.
    Fact(ShopFact),
}

impl From<ShopSale> for News {
    fn from(sale: ShopSale) -> Self {
        Self::Sale(Box::new(sale))
    }
}

impl<Said: Into<ShopFact>> From<Said> for News {
    fn from(fact: Said) -> Self {
        Self::Fact(fact.into())
    }
}

/// An order that is paid, or that needed no payment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShopSale {
    /// Its quantity is not read. Its amount is read only if no line has one.
    pub order: Order,
    /// Stands for the buyer, if the order has no address.
    pub customer_id: Option<String>,
    /// What was bought. Never empty.
    pub lines: Vec<Line>,
    /// Whether it was charged on top of a subscription. Such a sale gets no key unless the seller says so.
    pub is_extra: bool,
}

impl ShopSale {
    /// A sale from its parts.
    pub fn new(order: Order, lines: Vec<Line>) -> Self {
        Self {
            order,
            customer_id: None,
            lines,
            is_extra: false,
        }
    }
}

/// One thing in an order.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// What a refund of this line alone calls it.
    pub id: Option<String>,
    /// The price, variant, product or link, as an item's `shop_ids` lists it.
    pub sold_id: Option<String>,
    /// An item's id. Set it only from data that a buyer cannot edit.
    pub named_item: Option<String>,
    /// Each unit gets a key, or for a subscription, the item's seats.
    pub quantity: u32,
    /// What was paid for it, in the currency's smallest unit.
    pub amount_cents: Option<u64>,
    /// Whether it is known to be part of no subscription.
    pub is_one_off: bool,
}

impl Line {
    /// One unit of what has this id.
    pub fn new(sold_id: Option<String>) -> Self {
        Self {
            id: None,
            sold_id,
            named_item: None,
            quantity: 1,
            amount_cents: None,
            is_one_off: false,
        }
    }
}

impl From<SubscriptionLine> for Line {
    fn from(line: SubscriptionLine) -> Self {
        Self {
            quantity: line.quantity.unwrap_or(1).max(1),
            ..Self::new(Some(line.sold_id))
        }
    }
}

/// A subscription as of one moment.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SubscriptionState {
    /// The subscription.
    pub subscription_id: String,
    /// When the shop said so, as precisely as it tells.
    pub as_of: Time,
    /// How it stands.
    pub status: SubscriptionStatus,
    /// When the present period began.
    pub period_start: Option<Time>,
    /// When the present period ends.
    pub period_end: Option<Time>,
    /// Whether this shows that the present period is paid. Most shops move it on before they charge.
    pub is_period_paid: bool,
    /// When one that is cancelled ends, or ended.
    pub ends_at: Option<Time>,
    /// What it is for.
    pub lines: Vec<SubscriptionLine>,
    /// The payment of the sale that started it, if that sale may not name it.
    pub first_payment_id: Option<String>,
}

impl SubscriptionState {
    /// A state with no period and no lines.
    pub fn new(subscription_id: String, as_of: Time, status: SubscriptionStatus) -> Self {
        Self {
            subscription_id,
            as_of,
            status,
            period_start: None,
            period_end: None,
            is_period_paid: false,
            ends_at: None,
            lines: Vec::new(),
            first_payment_id: None,
        }
    }
}

/// How a subscription stands. Of two states with the same time, the later in this list wins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SubscriptionStatus {
    /// Its present period is free.
    Trial,
    /// It is running.
    Active,
    /// It is running until `ends_at`, or else to the end of its period.
    Cancelled,
    /// Its present period could not be charged.
    Overdue,
    /// It is charged for no further period, for now.
    Paused,
    /// It is over.
    Ended,
}

/// One thing that a subscription is for.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SubscriptionLine {
    /// As [`Line::sold_id`].
    pub sold_id: String,
    /// How many, if the shop says.
    pub quantity: Option<u32>,
}

impl SubscriptionLine {
    /// A line from its parts.
    pub fn new(sold_id: String, quantity: Option<u32>) -> Self {
        Self { sold_id, quantity }
    }
}

/// An invoice of a subscription is paid.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaidPeriod {
    /// The subscription.
    pub subscription_id: String,
    /// The invoice. [`ShopFact::InvoicePayment`] ties it to its payment.
    pub invoice_id: String,
    /// When the shop said so.
    pub as_of: Option<Time>,
    /// When the period began, or else when it was billed.
    pub start: Option<Time>,
    /// If this is absent, the subscription's states tell it, by `start`.
    pub end: Option<Time>,
    /// What was billed, for a sale that did not say.
    pub sold_ids: Vec<String>,
    /// The invoice's recurring lines, if the shop refunds line by line.
    pub line_ids: Vec<String>,
}

impl PaidPeriod {
    /// A period of which nothing more is known.
    pub fn new(subscription_id: String, invoice_id: String) -> Self {
        Self {
            subscription_id,
            invoice_id,
            as_of: None,
            start: None,
            end: None,
            sold_ids: Vec::new(),
            line_ids: Vec::new(),
        }
    }
}

/// A payment's money is questioned, has gone back, or has come back.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaymentChange {
    /// The payment.
    pub payment_id: String,
    /// The one line that it is about, if not the whole payment.
    pub line_id: Option<String>,
    /// The refund or dispute. Within one case, the newest change decides.
    pub case: PaymentCase,
    /// Where the money is now.
    pub state: PaymentState,
    /// When the shop said so. A change without a time is older than any with one.
    pub as_of: Option<Time>,
}

impl PaymentChange {
    /// A change to a whole payment.
    pub fn new(
        payment_id: String,
        case: PaymentCase,
        state: PaymentState,
        as_of: Option<Time>,
    ) -> Self {
        Self {
            payment_id,
            line_id: None,
            case,
            state,
            as_of,
        }
    }
}

/// Why a payment's money may move.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PaymentCase {
    /// The seller gives all of it back. Say nothing of a part refund.
    Refund,
    /// The buyer's bank takes it. Holds the dispute's id. Say nothing of an inquiry.
    Dispute(String),
}

/// Where a payment's money is. Of two changes with the same time, the later in this list wins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PaymentState {
    /// It is held, and may come back.
    Disputed,
    /// It has gone back to the buyer.
    Reversed,
    /// It is the seller's after all.
    Restored,
}
