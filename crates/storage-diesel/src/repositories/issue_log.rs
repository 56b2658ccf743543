//! The `issue_log` table.

use diesel::prelude::*;
use domain::license::{IssueLog, IssueRecord};
use domain::{Digest, Fault};

use crate::column::{At, Id, join_ids, split_ids};
use crate::connection::{Db, query};
use crate::schema::issue_log;

#[derive(Queryable, Insertable)]
#[diesel(table_name = issue_log, treat_none_as_default_value = false)]
struct IssueRow {
    name: Id,
    request: Id,
    license_ids: Vec<u8>,
    created_at: At,
}

impl From<IssueRow> for IssueRecord {
    fn from(row: IssueRow) -> Self {
        let ids = split_ids(&row.license_ids);
        Self::new(row.request.digest(), ids, row.created_at.get())
    }
}

impl IssueLog for Db {
    fn find(&mut self, name: Digest) -> Result<Option<IssueRecord>, Fault> {
        let record = issue_log::table.find(Id::from(name));
        let row = query!(self, |conn| record.get_result::<IssueRow>(conn).optional())?;
        Ok(row.map(IssueRecord::from))
    }

    fn insert(&mut self, name: Digest, record: &IssueRecord) -> Result<(), Fault> {
        let row = IssueRow {
            name: name.into(),
            request: record.request.into(),
            license_ids: join_ids(&record.license_ids),
            created_at: At(record.created_at),
        };

        let insert = diesel::insert_into(issue_log::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }
}
