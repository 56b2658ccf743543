//! The `daily_totals` table.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use diesel::prelude::*;
use domain::Fault;
use domain::catalog::ProjectId;
use domain::overview::{Totals, TotalsRepository};
use domain::time::{Time, start_of};

use crate::column::{Amount, At, Id};
use crate::connection::{Db, query};
use crate::prepared::{Prepared, Value};
use crate::schema::{activations, daily_totals, licenses};

#[derive(Queryable, Insertable)]
#[diesel(table_name = daily_totals, treat_none_as_default_value = false)]
struct TotalsRow {
    project_id: Id,
    day: At,
    writer: i64,
    keys: Amount,
    activations: Amount,
    seats: i64,
    sales: Amount,
}

impl From<TotalsRow> for Totals {
    fn from(row: TotalsRow) -> Self {
        let mut totals = Self::default();
        totals.keys = row.keys.get();
        totals.activations = row.activations.get();
        totals.seats = row.seats;
        totals.sales = row.sales.get();
        totals
    }
}

pub(super) fn add_to(sum: &mut Totals, more: Totals) {
    sum.keys += more.keys;
    sum.activations += more.activations;
    sum.seats += more.seats;
    sum.sales += more.sales;
}

/// Each PostgreSQL connection adds to rows of its own, so that no write waits for another's.
macro_rules! add_as {
    ($writer:literal) => {
        concat!(
            "INSERT INTO daily_totals AS old VALUES (?, ?, ",
            $writer,
            ", ?, ?, ?, ?) ON CONFLICT (project_id, day, writer) DO UPDATE SET
                keys = old.keys + excluded.keys, activations = old.activations + excluded.activations,
                seats = old.seats + excluded.seats, sales = old.sales + excluded.sales"
        )
    };
}

impl TotalsRepository for Db {
    fn add(&mut self, project: ProjectId, day: NaiveDate, totals: Totals) -> Result<(), Fault> {
        if let Some(held_back) = self.held_back() {
            held_back.add_totals(project, day, totals);
            return Ok(());
        }

        let values = [
            Value::Id(Id::of(project)),
            Value::Number(start_of(day).timestamp()),
            Value::Number(totals.keys as i64),
            Value::Number(totals.activations as i64),
            Value::Number(totals.seats),
            Value::Number(totals.sales as i64),
        ];

        query!(self,
            sqlite: |conn| Prepared(add_as!("0"), &values).execute(conn),
            postgres: |conn| Prepared(add_as!("pg_backend_pid()"), &values).execute(conn),
        )
        .map(drop)
    }

    fn by_day(&mut self, project: Option<ProjectId>) -> Result<BTreeMap<NaiveDate, Totals>, Fault> {
        let rows: Vec<TotalsRow> = match project.map(Id::of) {
            Some(id) => {
                let ours = daily_totals::table.filter(daily_totals::project_id.eq(id));
                query!(self, |conn| ours.load(conn))?
            }
            None => query!(self, |conn| daily_totals::table.load(conn))?,
        };

        let mut days = BTreeMap::<_, Totals>::new();
        for row in rows {
            let day = row.day.get().date_naive();
            add_to(days.entry(day).or_default(), row.into());
        }
        Ok(days)
    }

    fn lapsed_seats(&mut self, project: Option<ProjectId>, now: Time) -> Result<u64, Fault> {
        let lapsed = activations::table.filter(activations::lapses_at.le(At(now)));

        let count = match project.map(Id::of) {
            Some(id) => {
                let holds_seat = licenses::id.eq(activations::license_id);
                let our_license =
                    licenses::table.filter(holds_seat.and(licenses::project_id.eq(id)));
                let ours = lapsed.filter(diesel::dsl::exists(our_license));
                query!(self, |conn| ours.count().get_result(conn))
            }
            None => query!(self, |conn| lapsed.count().get_result(conn)),
        };
        count.map(Amount::get)
    }
}
