//! Removing an item or a project from every table.

use diesel::prelude::*;
use domain::Fault;
use domain::catalog::{Item, ProjectId, Removal};
use domain::license::LicenseId;
use domain::purchase::Purchase;

use super::purchases::PurchaseRow;
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::prepared::{Prepared, Value};
use crate::schema::{daily_totals, licenses, purchases};

// Each list ends with the row that the others refer to.

const OF_LICENSE: [&str; 10] = [
    "DELETE FROM last_seen WHERE activation_id IN (SELECT id FROM activations WHERE license_id = ?)",
    "DELETE FROM activations WHERE license_id = ?",
    "DELETE FROM billings WHERE license_id = ?",
    "DELETE FROM expiry_notices WHERE license_id = ?",
    "DELETE FROM former_seats WHERE license_id = ?",
    "DELETE FROM key_mails WHERE license_id = ?",
    "DELETE FROM retired_keys WHERE license_id = ?",
    "DELETE FROM unmatched_sales WHERE license_id = ?",
    "DELETE FROM usage_log WHERE license_id = ?",
    "DELETE FROM licenses WHERE id = ?",
];

const OF_ITEM: [&str; 3] = [
    "DELETE FROM purchases WHERE item_id = ?",
    "DELETE FROM refunds WHERE item_id = ?",
    "DELETE FROM items WHERE id = ?",
];

const OF_PROJECT: [&str; 10] = [
    "DELETE FROM api_tokens WHERE project_id = ?",
    "DELETE FROM customers WHERE project_id = ?",
    "DELETE FROM daily_totals WHERE project_id = ?",
    "DELETE FROM last_notices WHERE project_id = ?",
    "DELETE FROM payment_facts WHERE project_id = ?",
    "DELETE FROM shop_facts WHERE project_id = ?",
    "DELETE FROM shop_secrets WHERE project_id = ?",
    "DELETE FROM signing_keys WHERE project_id = ?",
    "DELETE FROM unmatched_sales WHERE project_id = ?",
    "DELETE FROM projects WHERE id = ?",
];

impl Removal for Db {
    fn purchases_of(&mut self, item: &Item, limit: u32) -> Result<Vec<Purchase>, Fault> {
        let rows = purchases::table
            .filter(purchases::project_id.eq(Id::of(item.project_id)))
            .filter(purchases::item_id.eq(Id::of(item.id)))
            .limit(limit.into());

        let rows: Vec<PurchaseRow> = query!(self, |conn| rows.load(conn))?;
        Ok(rows.into_iter().map(Purchase::from).collect())
    }

    fn remove_item(&mut self, item: &Item, licenses: &[LicenseId]) -> Result<(), Fault> {
        let mut seats = 0;
        for id in licenses.iter().copied().map(Id::of) {
            let seat_rows = licenses::table.find(id).select(licenses::seat_rows);
            seats += query!(self, |conn| seat_rows.first::<i64>(conn))?;

            self.delete_all(&OF_LICENSE, id)?;
        }

        self.uncount(Id::of(item.project_id), licenses.len() as i64, seats)?;
        self.delete_all(&OF_ITEM, Id::of(item.id))
    }

    fn remove_project(&mut self, id: ProjectId) -> Result<(), Fault> {
        self.delete_all(&OF_PROJECT, Id::of(id))
    }
}

impl Db {
    fn delete_all(&mut self, statements: &[&'static str], id: Id) -> Result<(), Fault> {
        let values = [Value::Id(id)];
        for sql in statements {
            query!(self, |conn| Prepared(sql, &values).execute(conn))?;
        }
        Ok(())
    }

    /// Only the sums of keys and of seats are shown, so any day will do that has keys to give.
    fn uncount(&mut self, project: Id, mut keys: i64, mut seats: i64) -> Result<(), Fault> {
        let rows = daily_totals::table
            .filter(
                daily_totals::project_id
                    .eq(project)
                    .and(daily_totals::keys.gt(0)),
            )
            .select((daily_totals::day, daily_totals::writer, daily_totals::keys));

        for (day, writer, counted) in query!(self, |conn| rows.load::<(At, i64, i64)>(conn))? {
            if keys == 0 {
                break;
            }

            let taken = keys.min(counted);
            let update = diesel::update(daily_totals::table.find((project, day, writer))).set((
                daily_totals::keys.eq(daily_totals::keys - taken),
                daily_totals::seats.eq(daily_totals::seats - seats),
            ));
            query!(self, |conn| update.execute(conn))?;

            keys -= taken;
            seats = 0;
        }
        Ok(())
    }
}
