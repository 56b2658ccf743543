//! The `usage_log` table.

use diesel::prelude::*;
use domain::activation::UsageLog;
use domain::license::LicenseId;
use domain::time::Time;
use domain::{Digest, Fault};

use crate::column::{At, Id};
use crate::connection::{Db, insert_rows, query};
use crate::schema::usage_log;

#[derive(Insertable)]
#[diesel(table_name = usage_log, treat_none_as_default_value = false)]
pub(super) struct UsageRow {
    license_id: Id,
    request: Id,
    created_at: At,
}

impl UsageLog for Db {
    fn contains(&mut self, license: LicenseId, request: Digest) -> Result<bool, Fault> {
        let read_ahead = self.read_ahead.as_ref();
        if let Some(has_entry) = read_ahead.and_then(|it| it.has_usage_request(license, request)) {
            return Ok(has_entry);
        }

        let entry = usage_log::table.find((Id::of(license), Id::from(request)));
        let has_entry = diesel::select(diesel::dsl::exists(entry));
        query!(self, |conn| has_entry.get_result(conn))
    }

    fn insert(&mut self, license: LicenseId, request: Digest, at: Time) -> Result<(), Fault> {
        let row = UsageRow {
            license_id: Id::of(license),
            request: request.into(),
            created_at: At(at),
        };

        if let Some(read_ahead) = &mut self.read_ahead {
            read_ahead.forget_usage_request();
        }
        if let Some(held_back) = self.held_back() {
            held_back.usage_requests.push(row);
            return Ok(());
        }

        self.insert_usage_requests(&[row])
    }
}

impl Db {
    pub(super) fn insert_usage_requests(&mut self, rows: &[UsageRow]) -> Result<(), Fault> {
        insert_rows!(self, usage_log::table, rows)
    }
}
