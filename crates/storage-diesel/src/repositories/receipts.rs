//! The `receipts` table.

use diesel::prelude::*;
use domain::repeat::{Receipt, Receipts};
use domain::time::Time;
use domain::{Digest, Fault};

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::receipts;

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = receipts, primary_key(name))]
#[diesel(treat_none_as_null = true, treat_none_as_default_value = false)]
struct ReceiptRow {
    name: Id,
    attempt: Id,
    request: Id,
    reply: Option<String>,
    created_at: At,
}

impl From<ReceiptRow> for Receipt {
    fn from(row: ReceiptRow) -> Self {
        let mut receipt = Self::new(
            row.name.digest(),
            row.attempt.typed(),
            row.request.digest(),
            row.created_at.get(),
        );
        receipt.reply = row.reply;
        receipt
    }
}

impl Receipts for Db {
    fn find(&mut self, name: Digest) -> Result<Option<Receipt>, Fault> {
        let receipt = receipts::table.find(Id::from(name));
        let row = query!(self, |conn| receipt.first::<ReceiptRow>(conn).optional())?;
        Ok(row.map(Receipt::from))
    }

    fn save(&mut self, receipt: &Receipt) -> Result<(), Fault> {
        let row = ReceiptRow {
            name: receipt.name.into(),
            attempt: Id::of(receipt.attempt),
            request: receipt.request.into(),
            reply: receipt.reply.clone(),
            created_at: At(receipt.created_at),
        };

        let upsert = diesel::insert_into(receipts::table)
            .values(&row)
            .on_conflict(receipts::name)
            .do_update()
            .set(&row);
        query!(self, |conn| upsert.execute(conn)).map(drop)
    }

    fn delete(&mut self, name: Digest) -> Result<(), Fault> {
        let delete = diesel::delete(receipts::table.find(Id::from(name)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn prune(&mut self, time: Time) -> Result<(), Fault> {
        let delete = diesel::delete(receipts::table.filter(receipts::created_at.le(At(time))));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
