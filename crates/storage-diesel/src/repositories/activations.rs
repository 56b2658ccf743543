//! The `activations` table, and each license's count of its rows.

use std::slice;

use diesel::prelude::*;
use domain::activation::{
    Activation, ActivationId, ActivationRepository, ActivationView, MachineId, Sighting,
};
use domain::license::{License, LicenseId};
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};

use super::last_seen::{mark_seen_on_postgres, mark_seen_on_sqlite, seen_at};
use super::license_row::LicenseRow;
use super::page_of;
use crate::column::{At, Id};
use crate::connection::{Db, insert_rows, query};
use crate::prepared::{Prepared, Value};
use crate::schema::{activations, last_seen, licenses};

#[derive(Queryable, Insertable)]
#[diesel(table_name = activations, treat_none_as_default_value = false)]
pub(super) struct ActivationRow {
    license_id: Id,
    machine_id: String,
    id: Id,
    created_at: At,
    lapses_at: Option<At>,
    locked_until: Option<At>,
    label: Option<String>,
}

impl From<&Activation> for ActivationRow {
    fn from(seat: &Activation) -> Self {
        Self {
            license_id: Id::of(seat.license_id),
            machine_id: seat.machine_id.clone(),
            id: Id::of(seat.id),
            created_at: At(seat.created_at),
            lapses_at: seat.lapses_at.map(At),
            locked_until: seat.locked_until.map(At),
            label: seat.label.clone(),
        }
    }
}

impl From<ActivationRow> for Activation {
    fn from(row: ActivationRow) -> Self {
        let mut seat = Self::new(
            row.id.typed(),
            row.license_id.typed(),
            row.machine_id,
            row.created_at.get(),
        );

        seat.lapses_at = row.lapses_at.map(At::get);
        seat.locked_until = row.locked_until.map(At::get);
        seat.label = row.label;
        seat
    }
}

/// Reads a row of `activations` that was selected with its [`seen_at`].
pub(super) fn view((row, seen_at): (ActivationRow, At)) -> ActivationView {
    ActivationView::new(row.into(), seen_at.get())
}

impl ActivationRepository for Db {
    fn find_with_license(
        &mut self,
        key: Digest,
        machine: &MachineId,
        now: Time,
    ) -> Result<Option<(License, Option<Activation>)>, Fault> {
        if let Some(license) = self.license_read_ahead(key, now) {
            let seat = ActivationRepository::find(self, license.id, machine)?;
            return Ok(Some((license, seat)));
        }

        let is_its_seat = activations::license_id
            .eq(licenses::id)
            .and(activations::machine_id.eq(machine.as_str()));
        let both = licenses::table
            .left_join(activations::table.on(is_its_seat))
            .filter(licenses::key_digest.eq(Id::from(key)));

        let row: Option<(LicenseRow, Option<ActivationRow>)> = query!(self, |conn| {
            both.select((LicenseRow::as_select(), activations::all_columns.nullable()))
                .get_result(conn)
                .optional()
        })?;
        let Some((license, seat)) = row else {
            return Ok(None);
        };

        let license = self.license_at(license, now)?;
        Ok(Some((license, seat.map(Activation::from))))
    }

    fn find(
        &mut self,
        license: LicenseId,
        machine: &MachineId,
    ) -> Result<Option<Activation>, Fault> {
        if let Some(seat) = self
            .read_ahead
            .as_ref()
            .and_then(|it| it.seat(license, machine))
        {
            return Ok(seat);
        }

        let seat = activations::table.find((Id::of(license), machine.as_str()));
        let row: Option<ActivationRow> = query!(self, |conn| seat.get_result(conn).optional())?;
        Ok(row.map(Activation::from))
    }

    fn find_by_id(
        &mut self,
        license: LicenseId,
        id: ActivationId,
    ) -> Result<Option<Activation>, Fault> {
        let seat = activations::table
            .filter(activations::license_id.eq(Id::of(license)))
            .filter(activations::id.eq(Id::of(id)));
        let row: Option<ActivationRow> = query!(self, |conn| seat.get_result(conn).optional())?;
        Ok(row.map(Activation::from))
    }

    fn list(
        &mut self,
        license: LicenseId,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<ActivationView>, Fault> {
        let is_held = activations::lapses_at
            .is_null()
            .or(activations::lapses_at.gt(At(now)));
        let seats = activations::table
            .select((activations::all_columns, seen_at()))
            .filter(activations::license_id.eq(Id::of(license)))
            .filter(is_held);
        let seats = page_of!(seats, activations::id, page);

        let rows = query!(self, |conn| seats.load(conn))?;
        Ok(rows.into_iter().map(view).collect())
    }

    fn machine_ids(&mut self, license: LicenseId) -> Result<Vec<String>, Fault> {
        let ids = activations::table
            .filter(activations::license_id.eq(Id::of(license)))
            .select(activations::machine_id);
        query!(self, |conn| ids.load(conn))
    }

    fn insert(&mut self, seat: &Activation) -> Result<(), Fault> {
        if let Some(held_back) = self.held_back_once() {
            held_back.new_seats.push(seat.clone());
            return Ok(());
        }

        self.insert_seats(slice::from_ref(seat))
    }

    fn update(&mut self, seat: &Activation) -> Result<(), Fault> {
        let is_stored = self.read_ahead.as_ref().is_some_and(|it| it.holds(seat));
        if is_stored && let Some(held_back) = self.held_back_once() {
            held_back.changed_seats.push(seat.clone());
            return Ok(());
        }

        let values = [
            Value::Time(seat.lapses_at.map(At)),
            Value::Time(seat.locked_until.map(At)),
            Value::Text(seat.label.as_deref()),
            Value::Id(Id::of(seat.license_id)),
            Value::Text(Some(&seat.machine_id)),
        ];
        let update = Prepared(
            "UPDATE activations SET lapses_at = ?, locked_until = ?, label = ?
            WHERE license_id = ? AND machine_id = ?",
            &values,
        );
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    /// Only ever updates, so it cannot bring back a seat that was freed.
    fn mark_seen(&mut self, sightings: &[Sighting]) -> Result<(), Fault> {
        if let Some(held_back) = self.held_back() {
            held_back.sightings.extend_from_slice(sightings);
            return Ok(());
        }

        query!(self,
            sqlite: |conn| mark_seen_on_sqlite(conn, sightings),
            postgres: |conn| mark_seen_on_postgres(conn, sightings),
        )
    }

    fn delete(&mut self, seat: &Activation) -> Result<(), Fault> {
        let row = activations::table.find((Id::of(seat.license_id), &seat.machine_id));
        let deleted = query!(self, |conn| diesel::delete(row).execute(conn))?;

        self.delete_last_seen(seat)?;
        self.count_seats(seat.license_id, -(deleted as i64))
    }

    fn delete_lapsed(&mut self, license: LicenseId, now: Time) -> Result<Vec<Activation>, Fault> {
        if self
            .read_ahead
            .as_ref()
            .is_some_and(|it| it.shows_none_lapsed(license, now))
        {
            return Ok(Vec::new());
        }

        let lapsed = activations::table
            .filter(activations::license_id.eq(Id::of(license)))
            .filter(activations::lapses_at.le(At(now)));
        let rows = query!(self, |conn| lapsed.load::<ActivationRow>(conn))?;
        if rows.is_empty() {
            return Ok(Vec::new());
        }

        let their_times = last_seen::table
            .filter(last_seen::activation_id.eq_any(lapsed.select(activations::id)));
        query!(self, |conn| diesel::delete(their_times).execute(conn))?;
        let deleted = query!(self, |conn| diesel::delete(lapsed).execute(conn))?;
        self.count_seats(license, -(deleted as i64))?;

        Ok(rows.into_iter().map(Activation::from).collect())
    }

    fn licenses_with_lapsed(&mut self, now: Time, limit: u32) -> Result<Vec<LicenseId>, Fault> {
        let ids = activations::table
            .filter(activations::lapses_at.le(At(now)))
            .select(activations::license_id)
            .distinct()
            .limit(limit.into());

        let ids = query!(self, |conn| ids.load(conn))?;
        Ok(ids.into_iter().map(Id::typed).collect())
    }
}

impl Db {
    /// No two of them may be of one license.
    pub(super) fn insert_seats(&mut self, seats: &[Activation]) -> Result<(), Fault> {
        let rows: Vec<_> = seats.iter().map(ActivationRow::from).collect();
        insert_rows!(self, activations::table, rows)?;
        self.insert_last_seen(seats)?;

        match seats {
            [] => Ok(()),
            [seat] => self.count_seats(seat.license_id, 1),
            _ => {
                let ids = seats.iter().map(|seat| Id::of(seat.license_id));
                let update = diesel::update(licenses::table.filter(licenses::id.eq_any(ids)))
                    .set(licenses::seat_rows.eq(licenses::seat_rows + 1));
                query!(self, |conn| update.execute(conn)).map(drop)
            }
        }
    }

    /// For seats that are stored. As an upsert it goes by the primary key, where a join is the planner's guess.
    pub(super) fn update_seats(&mut self, seats: &[Activation]) -> Result<(), Fault> {
        use diesel::upsert::excluded;

        if seats.is_empty() {
            return Ok(());
        }

        let rows: Vec<_> = seats.iter().map(ActivationRow::from).collect();
        let upsert = diesel::insert_into(activations::table)
            .values(rows)
            .on_conflict((activations::license_id, activations::machine_id))
            .do_update()
            .set((
                activations::lapses_at.eq(excluded(activations::lapses_at)),
                activations::locked_until.eq(excluded(activations::locked_until)),
                activations::label.eq(excluded(activations::label)),
            ));
        query!(self, sqlite: |_| Ok(0), postgres: |conn| upsert.execute(conn)).map(drop)
    }

    fn count_seats(&mut self, license: LicenseId, change: i64) -> Result<(), Fault> {
        let values = [Value::Number(change), Value::Id(Id::of(license))];
        let update = Prepared(
            "UPDATE licenses SET seat_rows = seat_rows + ? WHERE id = ?",
            &values,
        );
        query!(self, |conn| update.execute(conn)).map(drop)
    }
}
