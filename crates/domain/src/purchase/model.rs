//! An order, and the purchase that it becomes.

use crate::catalog::{ItemId, ProjectId};
use crate::event::{EventType, NewEvent};
use crate::id::id_type;
use crate::license::{LicenseView, MOST_AT_ONCE, MOST_USES};
use crate::secret::visible_end;
use crate::time::Time;
use crate::{Invalid, check};

id_type! {
    /// Names a [`Purchase`].
    PurchaseId
}

/// What a shop says about a sale. The amount never decides anything.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Order {
    /// The shop's name for the sale.
    pub order_id: String,
    /// The buyer's address.
    pub email: Option<String>,
    /// The buyer's name.
    pub name: Option<String>,
    /// Each unit gets a key.
    pub quantity: u32,
    /// What was paid, in the currency's smallest unit.
    pub amount_cents: Option<u64>,
    /// The currency, as the shop names it.
    pub currency: Option<String>,
}

impl Order {
    /// An order for one unit, with no buyer and no amount.
    pub fn new(order_id: String) -> Self {
        Self {
            order_id,
            email: None,
            name: None,
            quantity: 1,
            amount_cents: None,
            currency: None,
        }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        check::order_id(&self.order_id)?;

        if let Some(email) = &self.email {
            check::email("email", email)?;
        }
        check::optional_text("name", &self.name, check::NAME_LENGTH)?;

        check::within("quantity", self.quantity, 1..=MOST_AT_ONCE)?;
        check::within("amount_cents", self.amount_cents, 0..=MOST_USES)?;
        check::optional_text("currency", &self.currency, 16)
    }

    /// Drops what cannot be stored. A sale that is paid for is not lost over its buyer's name.
    pub(super) fn sanitized(self) -> Self {
        let cut = |text: String, length| text.chars().filter(|c| *c != '\0').take(length).collect();

        Self {
            email: self
                .email
                .map(|email| email.trim().to_owned())
                .filter(|email| check::email("email", email).is_ok()),
            name: self.name.map(|name| cut(name, check::NAME_LENGTH)),
            amount_cents: self.amount_cents.filter(|amount| *amount <= MOST_USES),
            currency: self.currency.map(|currency| cut(currency, 16)),
            ..self
        }
    }

    pub(super) fn describe(&self, event: NewEvent) -> NewEvent {
        event
            .with("order_id", mask_order_id(&self.order_id))
            .with("quantity", self.quantity)
            .with("amount_cents", self.amount_cents)
            .with("currency", self.currency.as_ref())
    }
}

/// A Stripe checkout's id opens the claim page, so it is masked wherever keys are.
pub(crate) fn mask_order_id(order_id: &str) -> String {
    match order_id.strip_prefix("cs_") {
        Some(rest) => format!("cs_****{}", visible_end(rest)),
        None => order_id.to_owned(),
    }
}

/// One order of one item. Its licenses are those with its item and order id.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Purchase {
    /// Its id. Later ids sort higher.
    pub id: PurchaseId,
    /// The project that it belongs to.
    pub project_id: ProjectId,
    /// What was bought.
    pub item_id: ItemId,
    /// What the shop said.
    pub order: Order,
    /// Present if the sale came from Stripe.
    pub stripe: Option<StripeLink>,
    /// When it was refunded, or its dispute lost.
    pub refunded_at: Option<Time>,
    /// When it was recorded.
    pub created_at: Time,
}

/// How Stripe's later events find a purchase, and what they have done to it so far.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StripeLink {
    /// The payment of a one-off sale.
    pub payment_id: Option<String>,
    /// The subscription of a recurring sale.
    pub subscription_id: Option<String>,
    /// The expiry that payments last gave the keys.
    pub paid_through: Option<Time>,
    /// Whether a dispute is open.
    pub is_disputed: bool,
}

impl Purchase {
    /// A purchase that did not come from Stripe and is not refunded.
    pub fn new(
        id: PurchaseId,
        project_id: ProjectId,
        item_id: ItemId,
        order: Order,
        created_at: Time,
    ) -> Self {
        Self {
            id,
            project_id,
            item_id,
            order,
            stripe: None,
            refunded_at: None,
            created_at,
        }
    }

    pub(super) fn event(&self, kind: EventType) -> NewEvent {
        let event = NewEvent::new(kind, self.project_id)
            .with("purchase_id", self.id.to_string())
            .with("item_id", self.item_id.to_string());
        self.order.describe(event)
    }
}

/// A purchase with its keys, as one seller sees them.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PurchaseView {
    /// The purchase, masked as the seller's role requires.
    pub purchase: Purchase,
    /// Its keys, oldest first.
    pub keys: Vec<LicenseView>,
}
