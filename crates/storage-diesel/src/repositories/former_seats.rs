//! The `former_seats` table.

use diesel::prelude::*;
use domain::activation::FormerSeats;
use domain::license::LicenseId;
use domain::time::Time;
use domain::{Digest, Fault};

use crate::column::{At, Count, Id};
use crate::connection::{Db, query};
use crate::schema::former_seats;

#[derive(Insertable)]
#[diesel(table_name = former_seats, treat_none_as_default_value = false)]
struct FormerSeatRow {
    license_id: Id,
    machine: Id,
    left_at: At,
}

impl FormerSeats for Db {
    fn count(&mut self, license: LicenseId, after: Time) -> Result<u32, Fault> {
        let recent = former_seats::table
            .filter(former_seats::license_id.eq(Id::of(license)))
            .filter(former_seats::left_at.gt(At(after)));

        let count: Count = query!(self, |conn| recent.count().get_result(conn))?;
        Ok(count.get())
    }

    fn contains(
        &mut self,
        license: LicenseId,
        machine: Digest,
        after: Time,
    ) -> Result<bool, Fault> {
        let row = former_seats::table
            .find((Id::of(license), Id::from(machine)))
            .filter(former_seats::left_at.gt(At(after)));

        let has_row = diesel::select(diesel::dsl::exists(row));
        query!(self, |conn| has_row.get_result(conn))
    }

    fn save(&mut self, license: LicenseId, machine: Digest, left_at: Time) -> Result<(), Fault> {
        FormerSeats::delete(self, license, machine)?;

        let row = FormerSeatRow {
            license_id: Id::of(license),
            machine: machine.into(),
            left_at: At(left_at),
        };
        let insert = diesel::insert_into(former_seats::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn delete(&mut self, license: LicenseId, machine: Digest) -> Result<(), Fault> {
        let row = former_seats::table.find((Id::of(license), Id::from(machine)));
        query!(self, |conn| diesel::delete(row).execute(conn)).map(drop)
    }

    fn clear(&mut self, license: LicenseId) -> Result<(), Fault> {
        let rows = former_seats::table.filter(former_seats::license_id.eq(Id::of(license)));
        query!(self, |conn| diesel::delete(rows).execute(conn)).map(drop)
    }

    fn prune(&mut self, time: Time) -> Result<(), Fault> {
        let old = former_seats::table.filter(former_seats::left_at.le(At(time)));
        query!(self, |conn| diesel::delete(old).execute(conn)).map(drop)
    }
}
