//! Paid sales that wait for the seller.

use super::balance::Balance;
use super::billing::{ensure_billing_is_stored, stores_billing};
use super::history::History;
use super::ids::{at_stripe, is_payment_link, qualified};
use super::{Line, Order, STRIPE, ShopSale, mask_order_id};
use crate::access::{Actor, Permission};
use crate::catalog::ProjectId;
use crate::event::{EventType, NewEvent, record_event};
use crate::id::id_type;
use crate::license::LicenseId;
use crate::masking::masked_for;
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, Page, PageRequest, UnitOfWork};

const MOST_FOUND: usize = 10;

id_type! {
    /// Names an [`UnmatchedSale`].
    UnmatchedSaleId
}

/// What Keystile could not tell about a sale.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lack {
    /// Which item it is for. It has no key yet.
    Item,
    /// Which item this key is to be, now that its subscription has changed. It works meanwhile.
    Plan(LicenseId),
    /// Its item is known, but only the seller can say whether it is to get a key.
    Key,
    /// Where to send its keys.
    Address,
}

impl Lack {
    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Item => "item",
            Self::Plan(_) => "plan",
            Self::Key => "key",
            Self::Address => "address",
        }
    }

    /// The key that it is about, if it is about one.
    pub fn license_id(self) -> Option<LicenseId> {
        match self {
            Self::Plan(id) => Some(id),
            _ => None,
        }
    }
}

/// One line of a paid sale that lacks something. It is listed until it is settled.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnmatchedSale {
    /// Its id. Later ids sort higher.
    pub id: UnmatchedSaleId,
    /// The project that it belongs to.
    pub project_id: ProjectId,
    /// Its shop's name.
    pub shop: String,
    /// The order. Its quantity and amount are on the line.
    pub order: Order,
    /// As [`ShopSale::customer_id`].
    pub customer_id: Option<String>,
    /// What was bought.
    pub line: Line,
    /// What the seller must say.
    pub lack: Lack,
    /// Whether its money has gone back. This is worked out for a reader, and is not stored.
    pub is_refunded: bool,
    /// When it was listed.
    pub created_at: Time,
}

impl UnmatchedSale {
    /// What [`Rejection::NotFound`](crate::Rejection::NotFound) calls one.
    pub const NOUN: &str = "unmatched sale";

    /// A sale that lacks its item.
    pub fn new(
        id: UnmatchedSaleId,
        project_id: ProjectId,
        shop: String,
        order: Order,
        line: Line,
        created_at: Time,
    ) -> Self {
        Self {
            id,
            project_id,
            shop,
            order,
            customer_id: None,
            line,
            lack: Lack::Item,
            is_refunded: false,
            created_at,
        }
    }

    fn view(mut self, unit: &mut UnitOfWork, actor: &Actor) -> Result<Self, Fault> {
        let payments = Vec::from_iter(self.order.payment_id.clone());
        let history = History::load(unit, self.project_id, None, &payments)?;
        let balance = Balance::of(&history, self.line.id.as_deref(), self.created_at);
        self.is_refunded = balance.refund_reason().is_some();

        if !actor.may(Permission::ManageKeys) {
            self.order.order_id = mask_order_id(&self.order.order_id);
        }
        Ok(self)
    }

    fn matches(&self, text: &str) -> bool {
        let order = &self.order;
        let start = text.to_lowercase();
        let ids = [
            Some(&order.order_id),
            order.payment_id.as_ref(),
            order.subscription_id.as_ref(),
        ];

        [&order.email, &order.name]
            .into_iter()
            .flatten()
            .any(|it| it.to_lowercase().starts_with(&start))
            || ids
                .into_iter()
                .flatten()
                .any(|id| id == text || *id == qualified(&self.shop, text))
    }

    pub(super) fn sale(&self) -> ShopSale {
        ShopSale {
            order: self.order.clone(),
            customer_id: self.customer_id.clone(),
            lines: vec![self.line.clone()],
            is_extra: false,
        }
    }
}

/// Stores unmatched sales. Changes need the project's payment lock.
pub trait UnmatchedSales {
    /// Adds or replaces a sale.
    fn save(&mut self, sale: &UnmatchedSale) -> Result<(), Fault>;
    /// The sale with this id.
    fn find(&mut self, id: UnmatchedSaleId) -> Result<Option<UnmatchedSale>, Fault>;
    /// A project's sales whose order, payment, subscription or customer has this id, oldest first.
    fn with_shop_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<UnmatchedSale>, Fault>;
    /// All sales, or those of `project`.
    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<UnmatchedSale>, Fault>;
    /// Removes a sale.
    fn delete(&mut self, id: UnmatchedSaleId) -> Result<(), Fault>;
}

/// Lists the unmatched sales within the actor's scope.
pub fn list_unmatched(
    cx: &Context,
    actor: Actor,
    project_id: Option<ProjectId>,
    page: PageRequest,
) -> Outcome<Page<UnmatchedSale>> {
    cx.read_as(actor, move |unit, actor| {
        let project_id = actor.scope(unit, project_id)?;

        let mut sales = Vec::new();
        if stores_billing(unit)? {
            sales = unit.unmatched_sales()?.list(project_id, page)?;
        }

        let mut views = Vec::new();
        for sale in sales {
            views.push(sale.view(unit, actor)?);
        }
        Ok(masked_for(unit, actor, page.cut(views, |sale| sale.id))?)
    })
}

/// Those of the newest thousand whose address or name starts with `text`, or that have it as an id.
pub fn search_unmatched(cx: &Context, actor: Actor, text: &str) -> Outcome<Vec<UnmatchedSale>> {
    let text = text.trim().to_owned();

    cx.read_as(actor, move |unit, actor| {
        if text.is_empty() || !stores_billing(unit)? {
            return Ok(Vec::new());
        }

        let mut found = Vec::new();
        for sale in unit
            .unmatched_sales()?
            .list(actor.grant().project_id, PageRequest::large(None))?
        {
            if sale.matches(&text) && found.len() < MOST_FOUND {
                found.push(sale.view(unit, actor)?);
            }
        }

        // A match on what is masked would let a viewer spell it out.
        let mut found = masked_for(unit, actor, found)?;
        found.retain(|sale| sale.matches(&text));
        Ok(found)
    })
}

/// Finds an unmatched sale.
pub fn get_unmatched(cx: &Context, actor: Actor, id: UnmatchedSaleId) -> Outcome<UnmatchedSale> {
    cx.look_up_as(actor, move |unit, actor| {
        let sale = find_unmatched(unit, actor, id)?.view(unit, actor)?;
        Ok(masked_for(unit, actor, sale)?)
    })
}

pub(super) fn find_unmatched(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: UnmatchedSaleId,
) -> Result<UnmatchedSale, Error> {
    ensure_billing_is_stored(unit)?;
    let found = unit.unmatched_sales()?.find(id)?;
    Ok(actor.find_in_scope(UnmatchedSale::NOUN, found, |sale| sale.project_id)?)
}

pub(crate) fn all_unmatched(
    unit: &mut UnitOfWork,
    project: ProjectId,
) -> Result<Vec<UnmatchedSale>, Fault> {
    PageRequest::read_all(
        |page| unit.unmatched_sales()?.list(Some(project), page),
        |sale| sale.id,
    )
}

pub(super) fn waiting_sales(
    unit: &mut UnitOfWork,
    project: ProjectId,
    id: &str,
) -> Result<Vec<UnmatchedSale>, Fault> {
    if !stores_billing(unit)? {
        return Ok(Vec::new());
    }
    unit.unmatched_sales()?.with_shop_id(project, id)
}

/// Takes an order off the list, wherever it is there for `lack`.
pub(super) fn unlist_order(
    unit: &mut UnitOfWork,
    project: ProjectId,
    order_id: &str,
    lack: Lack,
) -> Result<(), Fault> {
    for waiting in waiting_sales(unit, project, order_id)? {
        if waiting.lack == lack && waiting.order.order_id == order_id {
            unit.unmatched_sales()?.delete(waiting.id)?;
        }
    }
    Ok(())
}

/// Lists each of a sale's lines.
pub(super) fn list_sale(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    sale: &ShopSale,
    lack: Lack,
) -> Result<(), Fault> {
    let order = Order {
        quantity: 1,
        amount_cents: None,
        ..sale.order.clone()
    };

    for line in &sale.lines {
        let unmatched = UnmatchedSale {
            customer_id: sale.customer_id.clone(),
            lack,
            ..UnmatchedSale::new(
                unit.new_id(),
                project,
                shop.to_owned(),
                order.clone(),
                line.clone(),
                unit.now,
            )
        };
        unit.unmatched_sales()?.save(&unmatched)?;
    }
    Ok(())
}

/// `license` is the key whose subscription has changed, if that is the cause.
pub(super) fn announce_unmatched(
    unit: &mut UnitOfWork,
    actor: &str,
    shop: &str,
    project: ProjectId,
    sale: &ShopSale,
    license: Option<LicenseId>,
) -> Result<(), Fault> {
    let names: Vec<_> = sale
        .lines
        .iter()
        .filter_map(|it| it.named_item.as_deref())
        .collect();
    let sold_ids: Vec<_> = sale
        .lines
        .iter()
        .filter_map(|it| it.sold_id.as_deref())
        .collect();

    let order = Order {
        quantity: sale
            .lines
            .iter()
            .map(|line| line.quantity)
            .max()
            .unwrap_or(1),
        amount_cents: sale
            .lines
            .iter()
            .filter_map(|line| line.amount_cents)
            .reduce(u64::saturating_add),
        ..sale.order.clone()
    };
    let mut event = NewEvent::new(EventType::PurchaseUnmatched, project)
        .with("shop", shop)
        .with("email", order.email.as_ref())
        .with("subscription_id", order.subscription_id.as_ref())
        .with("shop_ids", sold_ids.clone());

    if shop == STRIPE {
        let link = sold_ids.into_iter().find(|id| is_payment_link(id));
        event = event
            .with(
                "keystile_item",
                (!names.is_empty()).then(|| names.join(",")),
            )
            .with("payment_link", link.and_then(at_stripe))
            .with(
                "payment_intent",
                order.payment_id.as_deref().and_then(at_stripe),
            );
    }
    if let Some(id) = license {
        event = event.about(id);
    }

    record_event(unit, actor, order.describe(event))
}
