//! An order, and the purchase that it becomes.

use super::STRIPE;
use super::affected::SaleIds;
use super::ids::qualified;
use crate::access::{Actor, Permission};
use crate::catalog::{ItemId, ProjectId};
use crate::event::{EventType, NewEvent};
use crate::id::id_type;
use crate::license::{LicenseId, LicenseView, MOST_AT_ONCE, MOST_USES};
use crate::secret::visible_end;
use crate::time::{self, Time};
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
    /// The payment, for its keys' [`payment_id`](crate::license::LicenseSettings::payment_id).
    pub payment_id: Option<String>,
    /// The subscription that it starts. If a key has this already, the order extends that key.
    pub subscription_id: Option<String>,
    /// The end of what is paid, in place of the item's term.
    pub paid_through: Option<Time>,
    /// A key that it extends by the item's term. It issues none.
    pub renews: Option<LicenseId>,
    /// Whether it was made in a shop's test mode.
    pub is_test: bool,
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
            payment_id: None,
            subscription_id: None,
            paid_through: None,
            renews: None,
            is_test: false,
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
        check::optional_text("currency", &self.currency, 16)?;

        check::sale_id("payment_id", &self.payment_id)?;
        check::sale_id("subscription_id", &self.subscription_id)?;
        time::check("paid_through", self.paid_through)?;
        if self.renews.is_some() && (self.subscription_id.is_some() || self.paid_through.is_some())
        {
            return Err(Invalid::new(
                "renews",
                "cannot go with subscription_id or paid_through",
            ));
        }
        Ok(())
    }

    /// Whether it holds anything that a storage written for 0.1.0 would lose.
    pub(super) fn needs_billing(&self) -> bool {
        self.payment_id.is_some()
            || self.subscription_id.is_some()
            || self.paid_through.is_some()
            || self.renews.is_some()
            || self.is_test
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
            amount_cents: storable_amount(self.amount_cents),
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
            .with_some("test", self.is_test.then_some(true))
    }
}

pub(super) fn storable_amount(amount: Option<u64>) -> Option<u64> {
    amount.filter(|amount| *amount <= MOST_USES)
}

/// A Stripe checkout's id opens the claim page, so it is masked wherever keys are.
pub(crate) fn mask_order_id(order_id: &str) -> String {
    match order_id.strip_prefix("cs_") {
        Some(rest) => format!("cs_****{}", visible_end(rest)),
        None => order_id.to_owned(),
    }
}

/// One order of one item. Its licenses are those with its order id that were sold as its item.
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
    /// The name of the shop that reported it, if that is not Stripe.
    pub shop: Option<String>,
    /// As [`ShopSale::customer_id`](super::ShopSale::customer_id).
    pub customer_id: Option<String>,
    /// As [`Line::id`](super::Line::id).
    pub line_id: Option<String>,
    /// What it added to the keys that it renewed.
    pub extension: Option<Extension>,
    /// When it was refunded, or its dispute lost.
    pub refunded_at: Option<Time>,
    /// When it was recorded.
    pub created_at: Time,
}

/// The days that a purchase added to a key, and that its refund takes back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extension {
    /// To its expiry.
    pub days: u32,
    /// To its update window.
    pub updates_days: u32,
}

impl Extension {
    /// An extension from its parts.
    pub fn new(days: u32, updates_days: u32) -> Self {
        Self { days, updates_days }
    }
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
            shop: None,
            customer_id: None,
            line_id: None,
            extension: None,
            refunded_at: None,
            created_at,
        }
    }

    /// The shop that reported it. One that a seller recorded has none.
    pub fn shop_name(&self) -> Option<&str> {
        match self.stripe {
            Some(_) => Some(STRIPE),
            None => self.shop.as_deref(),
        }
    }

    /// Its subscription, as its keys have it.
    pub fn subscription_id(&self) -> Option<String> {
        self.sale_ids().subscription
    }

    pub(crate) fn view(mut self, actor: &Actor) -> Self {
        if !actor.may(Permission::ManageKeys) {
            self.order.order_id = mask_order_id(&self.order.order_id);
        }
        self
    }

    pub(super) fn sale_ids(&self) -> SaleIds {
        let Some(link) = &self.stripe else {
            return SaleIds {
                subscription: self.order.subscription_id.clone(),
                payments: Vec::from_iter(self.order.payment_id.clone()),
            };
        };

        let of_stripe = |id: &String| qualified(STRIPE, id);
        SaleIds {
            subscription: link.subscription_id.as_ref().map(of_stripe),
            payments: link.payment_id.iter().map(of_stripe).collect(),
        }
    }

    pub(super) fn event(&self, kind: EventType) -> NewEvent {
        let event = NewEvent::new(kind, self.project_id)
            .with("purchase_id", self.id.to_string())
            .with("item_id", self.item_id.to_string())
            .with_some("shop", self.shop_name());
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
