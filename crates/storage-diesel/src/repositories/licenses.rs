//! Reading, locking and changing one license.

use diesel::prelude::*;
use diesel::result::{DatabaseErrorKind, Error};
use domain::license::{KeyTaken, License, LicenseId, LicenseRepository};
use domain::time::Time;
use domain::{Digest, Fault};

use super::license_row::{LicenseRow, SearchColumns, StateColumns, WholeLicenseRow};
use super::lock_rows;
use crate::column::Id;
use crate::connection::{Db, insert_rows, query};
use crate::schema::licenses;

impl LicenseRepository for Db {
    fn insert(&mut self, licenses: &[License]) -> Result<Result<(), KeyTaken>, Fault> {
        let rows: Vec<_> = licenses.iter().map(WholeLicenseRow::from).collect();
        query!(self,
            sqlite: |conn| unless_taken(insert_rows!(conn: sqlite, licenses::table, rows)),
            postgres: |conn| unless_taken(insert_rows!(conn: postgres, licenses::table, rows)),
        )
    }

    fn find(&mut self, id: LicenseId, _now: Time) -> Result<Option<License>, Fault> {
        let license = licenses::table.find(Id::of(id));
        let row = query!(self, |conn| license
            .select(LicenseRow::as_select())
            .get_result(conn)
            .optional())?;
        Ok(row.map(License::from))
    }

    fn find_by_key(&mut self, key: Digest, _now: Time) -> Result<Option<License>, Fault> {
        let license = licenses::table.filter(licenses::key_digest.eq(Id::from(key)));
        let row = query!(self, |conn| license
            .select(LicenseRow::as_select())
            .get_result(conn)
            .optional())?;
        Ok(row.map(License::from))
    }

    fn lock(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault> {
        lock_rows!(self, licenses::table.find(Id::of(id)).select(licenses::id))?;
        self.find(id, now)
    }

    fn lock_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault> {
        let license = licenses::table.filter(licenses::key_digest.eq(Id::from(key)));
        // A license that appears between the two statements would be read without its lock.
        if lock_rows!(self, license.select(licenses::id))? == 0 && !self.is_sqlite() {
            return Ok(None);
        }
        self.find_by_key(key, now)
    }

    fn update(&mut self, license: &License) -> Result<(), Fault> {
        let changes = (StateColumns::from(license), SearchColumns::from(license));
        let update = diesel::update(licenses::table.find(Id::of(license.id))).set(changes);
        query!(self, |conn| update.execute(conn)).map(drop)
    }
}

fn unless_taken(written: QueryResult<()>) -> QueryResult<Result<(), KeyTaken>> {
    match written {
        Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _)) => Ok(Err(KeyTaken)),
        other => other.map(Ok),
    }
}
