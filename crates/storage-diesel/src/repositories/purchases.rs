//! The `purchases` and `refunds` tables.

use diesel::prelude::*;
use domain::catalog::{ItemId, ProjectId};
use domain::purchase::{Extension, Order, Purchase, PurchaseId, PurchaseRepository, StripeLink};
use domain::time::Time;
use domain::{Fault, PageRequest};

use super::{equals_without_index, list_page};
use crate::column::{Amount, At, Count, Id};
use crate::connection::{Db, query};
use crate::schema::{purchases, refunds};

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = purchases, treat_none_as_null = true, treat_none_as_default_value = false)]
pub(super) struct PurchaseRow {
    id: Id,
    project_id: Id,
    item_id: Id,
    order_id: String,
    email: Option<String>,
    name: Option<String>,
    quantity: Count,
    amount_cents: Option<Amount>,
    currency: Option<String>,
    from_stripe: bool,
    payment_id: Option<String>,
    subscription_id: Option<String>,
    paid_through: Option<At>,
    is_disputed: bool,
    refunded_at: Option<At>,
    created_at: At,
    shop: Option<String>,
    customer_id: Option<String>,
    line_id: Option<String>,
    is_test: bool,
    renews: Option<Id>,
    added_days: Option<Count>,
    added_updates_days: Option<Count>,
}

#[derive(Insertable)]
#[diesel(table_name = refunds, treat_none_as_default_value = false)]
struct RefundRow {
    item_id: Id,
    order_id: String,
    created_at: At,
}

impl From<&Purchase> for PurchaseRow {
    fn from(purchase: &Purchase) -> Self {
        let order = purchase.order.clone();
        let link = purchase.stripe.clone().unwrap_or_default();

        Self {
            id: Id::of(purchase.id),
            project_id: Id::of(purchase.project_id),
            item_id: Id::of(purchase.item_id),
            order_id: order.order_id,
            email: order.email,
            name: order.name,
            quantity: Count(order.quantity),
            amount_cents: order.amount_cents.map(Amount),
            currency: order.currency,
            from_stripe: purchase.stripe.is_some(),
            payment_id: link.payment_id.or(order.payment_id),
            subscription_id: link.subscription_id.or(order.subscription_id),
            paid_through: link.paid_through.or(order.paid_through).map(At),
            is_disputed: link.is_disputed,
            refunded_at: purchase.refunded_at.map(At),
            created_at: At(purchase.created_at),
            shop: purchase.shop.clone(),
            customer_id: purchase.customer_id.clone(),
            line_id: purchase.line_id.clone(),
            is_test: order.is_test,
            renews: order.renews.map(Id::of),
            added_days: purchase.extension.map(|it| Count(it.days)),
            added_updates_days: purchase.extension.map(|it| Count(it.updates_days)),
        }
    }
}

impl From<PurchaseRow> for Purchase {
    fn from(row: PurchaseRow) -> Self {
        let mut order = Order::new(row.order_id);
        order.email = row.email;
        order.name = row.name;
        order.quantity = row.quantity.get();
        order.amount_cents = row.amount_cents.map(Amount::get);
        order.currency = row.currency;
        order.is_test = row.is_test;
        order.renews = row.renews.map(Id::typed);

        let mut link = StripeLink::default();
        if row.from_stripe {
            link.payment_id = row.payment_id;
            link.subscription_id = row.subscription_id;
            link.paid_through = row.paid_through.map(At::get);
            link.is_disputed = row.is_disputed;
        } else {
            order.payment_id = row.payment_id;
            order.subscription_id = row.subscription_id;
            order.paid_through = row.paid_through.map(At::get);
        }

        let mut purchase = Self::new(
            row.id.typed(),
            row.project_id.typed(),
            row.item_id.typed(),
            order,
            row.created_at.get(),
        );
        purchase.stripe = row.from_stripe.then_some(link);
        purchase.refunded_at = row.refunded_at.map(At::get);
        purchase.shop = row.shop;
        purchase.customer_id = row.customer_id;
        purchase.line_id = row.line_id;

        if let (Some(days), Some(updates_days)) = (row.added_days, row.added_updates_days) {
            purchase.extension = Some(Extension::new(days.get(), updates_days.get()));
        }
        purchase
    }
}

fn into_purchases(rows: Vec<PurchaseRow>) -> Vec<Purchase> {
    rows.into_iter().map(Purchase::from).collect()
}

impl PurchaseRepository for Db {
    fn insert(&mut self, purchase: &Purchase) -> Result<(), Fault> {
        let insert = diesel::insert_into(purchases::table).values(PurchaseRow::from(purchase));
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn update(&mut self, purchase: &Purchase) -> Result<(), Fault> {
        let update = diesel::update(purchases::table.find(Id::of(purchase.id)))
            .set(PurchaseRow::from(purchase));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn find(&mut self, id: PurchaseId) -> Result<Option<Purchase>, Fault> {
        let purchase = purchases::table.find(Id::of(id));
        let row = query!(self, |conn| purchase.first::<PurchaseRow>(conn).optional())?;
        Ok(row.map(Purchase::from))
    }

    fn with_order(&mut self, project: ProjectId, order_id: &str) -> Result<Vec<Purchase>, Fault> {
        let is_of_project = equals_without_index(purchases::project_id, Id::of(project));
        let rows = purchases::table.filter(purchases::order_id.eq(order_id).and(is_of_project));
        query!(self, |conn| rows.load(conn)).map(into_purchases)
    }

    fn with_stripe_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<Purchase>, Fault> {
        let mut found = self.purchases_with_id(project, id)?;
        found.retain(|purchase| purchase.stripe.is_some());
        Ok(found)
    }

    fn with_shop_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<Purchase>, Fault> {
        let mut found = self.purchases_with_id(project, id)?;
        found.retain(|purchase| purchase.shop.is_some());
        Ok(found)
    }

    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<Purchase>, Fault> {
        list_page!(self, purchases, project_id == project, page).map(into_purchases)
    }

    fn insert_refund(&mut self, item: ItemId, order_id: &str, at: Time) -> Result<(), Fault> {
        let row = RefundRow {
            item_id: Id::of(item),
            order_id: order_id.to_owned(),
            created_at: At(at),
        };

        let insert = diesel::insert_into(refunds::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn delete_refund(&mut self, item: ItemId, order_id: &str) -> Result<(), Fault> {
        let delete = diesel::delete(refunds::table.find((Id::of(item), order_id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn refunded(&mut self, item: ItemId, order_ids: &[&str]) -> Result<Vec<String>, Fault> {
        let is_of_item = refunds::item_id.eq(Id::of(item));
        let refunded = refunds::table.filter(is_of_item.and(refunds::order_id.eq_any(order_ids)));
        query!(self, |conn| refunded.select(refunds::order_id).load(conn))
    }
}

impl Db {
    fn purchases_with_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<Purchase>, Fault> {
        let has_id = purchases::payment_id
            .eq(id)
            .or(purchases::subscription_id.eq(id))
            .or(purchases::customer_id.eq(id));
        let is_of_project = equals_without_index(purchases::project_id, Id::of(project));

        let rows = purchases::table.filter(has_id.and(is_of_project));
        query!(self, |conn| rows.load(conn)).map(into_purchases)
    }
}
