//! Reading, locking and changing one license.

use diesel::prelude::*;
use diesel::result::{DatabaseErrorKind, Error};
use diesel::sql_types::{Array, BigInt, Binary};
use domain::activation::{MachineId, TrialIndex};
use domain::catalog::ItemId;
use domain::license::{KeyTaken, License, LicenseId, LicenseRepository};
use domain::time::Time;
use domain::{Digest, Fault};

use super::license_row::{LicenseRow, RetiredKeyRow, SearchColumns, StateColumns, WholeLicenseRow};
use super::lock_rows;
use crate::column::{Amount, At, Count, Id};
use crate::connection::{Db, UndoReason, insert_rows, query};
use crate::prepared::{Prepared, Value};
use crate::schema::{activations, licenses, retired_keys};

impl LicenseRepository for Db {
    fn insert(&mut self, licenses: &[License]) -> Result<Result<(), KeyTaken>, Fault> {
        let rows: Vec<_> = licenses
            .iter()
            .map(|license| WholeLicenseRow::new(license, 0))
            .collect();
        self.insert_licenses(&rows)
    }

    fn find(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault> {
        let license = licenses::table.find(Id::of(id));
        let row = query!(self, |conn| {
            let license = license.select(LicenseRow::as_select());
            license.get_result(conn).optional()
        })?;

        row.map(|row| self.license_at(row, now)).transpose()
    }

    fn find_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault> {
        if let Some(license) = self.license_read_ahead(key, now) {
            return Ok(Some(license));
        }

        let license = licenses::table.filter(licenses::key_digest.eq(Id::from(key)));
        let row = query!(self, |conn| {
            let license = license.select(LicenseRow::as_select());
            license.get_result(conn).optional()
        })?;

        row.map(|row| self.license_at(row, now)).transpose()
    }

    fn lock(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault> {
        lock_rows!(self, licenses::table.find(Id::of(id)).select(licenses::id))?;
        LicenseRepository::find(self, id, now)
    }

    fn lock_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault> {
        // A write reads ahead only what it has locked.
        if let Some(license) = self.license_read_ahead(key, now) {
            return Ok(Some(license));
        }

        let license = licenses::table.filter(licenses::key_digest.eq(Id::from(key)));
        // A license that appears between the two statements would be read without its lock.
        let locked = lock_rows!(self, license.select(licenses::id))?;
        if locked == 0 && !self.is_sqlite() {
            return Ok(None);
        }

        self.find_by_key(key, now)
    }

    fn update(&mut self, license: &License) -> Result<(), Fault> {
        let changes = (StateColumns::from(license), SearchColumns::from(license));
        let update = diesel::update(licenses::table.find(Id::of(license.id))).set(changes);
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn update_uses(&mut self, license: &License) -> Result<(), Fault> {
        let uses = license.terms().uses;
        let was_read_ahead = self
            .read_ahead
            .as_ref()
            .is_some_and(|it| it.is_of(license.id));
        if was_read_ahead && let Some(held_back) = self.held_back_once() {
            held_back.uses.push((license.id, uses));
            return Ok(());
        }

        let values = [Value::Amount(Amount(uses)), Value::Id(Id::of(license.id))];
        let update = Prepared("UPDATE licenses SET uses = ? WHERE id = ?", &values);
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn replace_key(
        &mut self,
        license: &License,
        old: Digest,
    ) -> Result<Result<(), KeyTaken>, Fault> {
        if self.is_any_retired(vec![license.key.digest().into()])? {
            return Ok(Err(self.key_taken()));
        }

        let retired = RetiredKeyRow {
            key_digest: old.into(),
            license_id: Id::of(license.id),
        };

        let insert = diesel::insert_into(retired_keys::table).values(retired);
        query!(self, |conn| insert.execute(conn))?;

        let key = (
            licenses::key.eq(license.key.expose()),
            licenses::key_digest.eq(Id::from(license.key.digest())),
        );
        let update = diesel::update(licenses::table.find(Id::of(license.id))).set(key);
        let updated = query!(self, |conn| unless_taken(update.execute(conn).map(drop)))?;
        Ok(updated.map_err(|KeyTaken| self.key_taken()))
    }
}

impl TrialIndex for Db {
    fn find(&mut self, item: ItemId, machine: &MachineId) -> Result<Option<LicenseId>, Fault> {
        let trial = licenses::table
            .filter(licenses::item_id.eq(Id::of(item)))
            .filter(licenses::trial_machine.eq(machine.as_str()))
            .select(licenses::id);

        let id = query!(self, |conn| trial.first(conn).optional())?;
        Ok(id.map(Id::typed))
    }
}

impl Db {
    pub(super) fn license_read_ahead(&self, key: Digest, now: Time) -> Option<License> {
        self.read_ahead.as_ref()?.license(key, now)
    }

    pub(super) fn update_uses_of_many(&mut self, uses: &[(LicenseId, u64)]) -> Result<(), Fault> {
        if uses.is_empty() {
            return Ok(());
        }

        let (ids, counts): (Vec<_>, Vec<_>) = uses
            .iter()
            .map(|(id, count)| (Id::of(*id), Amount(*count)))
            .unzip();
        let update = diesel::sql_query(
            "UPDATE licenses SET uses = $2[array_position($1, id)] WHERE id = ANY($1)",
        )
        .bind::<Array<Binary>, _>(ids)
        .bind::<Array<BigInt>, _>(counts);
        query!(self, sqlite: |_| Ok(0), postgres: |conn| update.execute(conn)).map(drop)
    }

    /// Leaves lapsed seats out of the count. Only a floating license pays for that.
    pub(super) fn license_at(&mut self, row: LicenseRow, now: Time) -> Result<License, Fault> {
        let mut license = License::try_from(row)?;
        if license.terms().lease_seconds.is_none() || license.activation_count == 0 {
            return Ok(license);
        }

        let id = Id::of(license.id);
        let lapsed = activations::table
            .filter(activations::license_id.eq(id))
            .filter(activations::lapses_at.le(At(now)))
            .count();
        let counts = licenses::table
            .find(id)
            .select((licenses::seat_rows, lapsed.single_value()));

        let (rows, lapsed): (Count, Option<Count>) = query!(self, |conn| counts.get_result(conn))?;
        license.activation_count = rows.get().saturating_sub(lapsed.map_or(0, Count::get));
        Ok(license)
    }

    pub(super) fn insert_licenses(
        &mut self,
        rows: &[WholeLicenseRow],
    ) -> Result<Result<(), KeyTaken>, Fault> {
        let inserted = query!(self,
            sqlite: |conn| unless_taken(insert_rows!(conn: sqlite, licenses::table, rows)),
            postgres: |conn| unless_taken(insert_rows!(conn: postgres, licenses::table, rows)),
        )?;

        // Asked last: a key that is being retired right now has made the insert wait for that.
        let is_taken = inserted.is_err()
            || self.is_any_retired(rows.iter().map(|row| row.key_digest).collect())?;
        if is_taken {
            return Ok(Err(self.key_taken()));
        }

        Ok(Ok(()))
    }

    fn key_taken(&mut self) -> KeyTaken {
        self.undo_reason = Some(UndoReason::TakenKey);
        KeyTaken
    }

    fn is_any_retired(&mut self, digests: Vec<Id>) -> Result<bool, Fault> {
        let retired = retired_keys::table.filter(retired_keys::key_digest.eq_any(digests));
        let any_retired = diesel::select(diesel::dsl::exists(retired));
        query!(self, |conn| any_retired.get_result(conn))
    }
}

fn unless_taken(written: QueryResult<()>) -> QueryResult<Result<(), KeyTaken>> {
    match written {
        Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _)) => Ok(Err(KeyTaken)),
        other => other.map(Ok),
    }
}
