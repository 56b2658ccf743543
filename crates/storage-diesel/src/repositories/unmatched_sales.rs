//! The `unmatched_sales` table.

use diesel::prelude::*;
use domain::catalog::ProjectId;
use domain::purchase::{Lack, Line, Order, UnmatchedSale, UnmatchedSaleId, UnmatchedSales};
use domain::{Fault, PageRequest};

use super::{convert_all, equals_without_index, list_page};
use crate::column::{Amount, At, Count, Id};
use crate::connection::{Db, query};
use crate::schema::unmatched_sales;

#[derive(Queryable, Insertable)]
#[diesel(table_name = unmatched_sales, treat_none_as_default_value = false)]
struct SaleRow {
    id: Id,
    project_id: Id,
    shop: String,
    lack: String,
    license_id: Option<Id>,
    order_id: String,
    email: Option<String>,
    name: Option<String>,
    currency: Option<String>,
    is_test: bool,
    payment_id: Option<String>,
    subscription_id: Option<String>,
    customer_id: Option<String>,
    line_id: Option<String>,
    sold_id: Option<String>,
    named_item: Option<String>,
    quantity: Count,
    amount_cents: Option<Amount>,
    is_one_off: bool,
    created_at: At,
}

impl From<UnmatchedSale> for SaleRow {
    fn from(sale: UnmatchedSale) -> Self {
        let order = sale.order;
        let line = sale.line;

        Self {
            id: Id::of(sale.id),
            project_id: Id::of(sale.project_id),
            shop: sale.shop,
            lack: sale.lack.as_str().to_owned(),
            license_id: sale.lack.license_id().map(Id::of),
            order_id: order.order_id,
            email: order.email,
            name: order.name,
            currency: order.currency,
            is_test: order.is_test,
            payment_id: order.payment_id,
            subscription_id: order.subscription_id,
            customer_id: sale.customer_id,
            line_id: line.id,
            sold_id: line.sold_id,
            named_item: line.named_item,
            quantity: Count(line.quantity),
            amount_cents: line.amount_cents.map(Amount),
            is_one_off: line.is_one_off,
            created_at: At(sale.created_at),
        }
    }
}

impl TryFrom<SaleRow> for UnmatchedSale {
    type Error = Fault;

    fn try_from(row: SaleRow) -> Result<Self, Fault> {
        let mut order = Order::new(row.order_id);
        order.email = row.email;
        order.name = row.name;
        order.currency = row.currency;
        order.is_test = row.is_test;
        order.payment_id = row.payment_id;
        order.subscription_id = row.subscription_id;

        let mut line = Line::new(row.sold_id);
        line.id = row.line_id;
        line.named_item = row.named_item;
        line.quantity = row.quantity.get();
        line.amount_cents = row.amount_cents.map(Amount::get);
        line.is_one_off = row.is_one_off;

        let mut sale = Self::new(
            row.id.typed(),
            row.project_id.typed(),
            row.shop,
            order,
            line,
            row.created_at.get(),
        );
        sale.customer_id = row.customer_id;
        sale.lack = match (row.lack.as_str(), row.license_id) {
            ("item", _) => Lack::Item,
            ("plan", Some(id)) => Lack::Plan(id.typed()),
            ("key", _) => Lack::Key,
            ("address", _) => Lack::Address,
            (lack, _) => return Err(Fault::internal(format!("a stored sale lacks `{lack}`"))),
        };
        Ok(sale)
    }
}

impl UnmatchedSales for Db {
    fn save(&mut self, sale: &UnmatchedSale) -> Result<(), Fault> {
        UnmatchedSales::delete(self, sale.id)?;

        let insert =
            diesel::insert_into(unmatched_sales::table).values(SaleRow::from(sale.clone()));
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: UnmatchedSaleId) -> Result<Option<UnmatchedSale>, Fault> {
        let sale = unmatched_sales::table.find(Id::of(id));
        let row = query!(self, |conn| sale.get_result::<SaleRow>(conn).optional())?;
        row.map(UnmatchedSale::try_from).transpose()
    }

    fn with_shop_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<UnmatchedSale>, Fault> {
        let has_id = unmatched_sales::order_id
            .eq(id)
            .or(unmatched_sales::payment_id.eq(id))
            .or(unmatched_sales::subscription_id.eq(id))
            .or(unmatched_sales::customer_id.eq(id));
        let is_of_project = equals_without_index(unmatched_sales::project_id, Id::of(project));
        let sales = unmatched_sales::table.filter(has_id.and(is_of_project));

        let mut rows: Vec<SaleRow> = query!(self, |conn| sales.load(conn))?;
        rows.sort_by_key(|row| row.id);
        convert_all(rows)
    }

    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<UnmatchedSale>, Fault> {
        let rows: Vec<SaleRow> = list_page!(self, unmatched_sales, project_id == project, page)?;
        convert_all(rows)
    }

    fn delete(&mut self, id: UnmatchedSaleId) -> Result<(), Fault> {
        let delete = diesel::delete(unmatched_sales::table.find(Id::of(id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
