//! The `bulk_runs` table.

use diesel::prelude::*;
use domain::license::{BulkRun, BulkRuns};
use domain::{Digest, Fault};

use crate::column::{Amount, Id};
use crate::connection::{Db, query};
use crate::schema::bulk_runs;

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = bulk_runs, primary_key(name), treat_none_as_default_value = false)]
struct RunRow {
    name: Id,
    request: Id,
    start: Id,
    last_id: Id,
    matched: Amount,
    seen: Amount,
    changed: Amount,
    is_done: bool,
}

impl From<RunRow> for BulkRun {
    fn from(row: RunRow) -> Self {
        let mut run = Self::new(row.name.digest(), row.request.digest(), row.start.typed());
        run.last_id = row.last_id.typed();
        run.matched = row.matched.get();
        run.seen = row.seen.get();
        run.changed = row.changed.get();
        run.is_done = row.is_done;
        run
    }
}

impl BulkRuns for Db {
    fn find(&mut self, name: Digest) -> Result<Option<BulkRun>, Fault> {
        let run = bulk_runs::table.find(Id::from(name));
        let row = query!(self, |conn| run.first::<RunRow>(conn).optional())?;
        Ok(row.map(BulkRun::from))
    }

    fn save(&mut self, run: &BulkRun) -> Result<(), Fault> {
        let row = RunRow {
            name: run.name.into(),
            request: run.request.into(),
            start: Id::of(run.start),
            last_id: Id::of(run.last_id),
            matched: Amount(run.matched),
            seen: Amount(run.seen),
            changed: Amount(run.changed),
            is_done: run.is_done,
        };

        let upsert = diesel::insert_into(bulk_runs::table)
            .values(&row)
            .on_conflict(bulk_runs::name)
            .do_update()
            .set(&row);
        query!(self, |conn| upsert.execute(conn)).map(drop)
    }
}
