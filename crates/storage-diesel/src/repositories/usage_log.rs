//! The `usage_log` table.

use diesel::prelude::*;
use domain::activation::UsageLog;
use domain::license::LicenseId;
use domain::time::Time;
use domain::{Digest, Fault};

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::usage_log;

#[derive(Insertable)]
#[diesel(table_name = usage_log, treat_none_as_default_value = false)]
struct UsageRow {
    license_id: Id,
    request: Id,
    created_at: At,
}

impl UsageLog for Db {
    fn contains(&mut self, license: LicenseId, request: Digest) -> Result<bool, Fault> {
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

        let insert = diesel::insert_into(usage_log::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }
}
