//! The `tallies` table.

use diesel::prelude::*;
use domain::throttle::Tallies;
use domain::time::Time;
use domain::{Digest, Fault};
use uuid::Uuid;

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::tallies;

#[derive(Insertable)]
#[diesel(table_name = tallies, treat_none_as_default_value = false)]
struct TallyRow {
    subject: Id,
    id: Id,
    expires_at: At,
}

impl Tallies for Db {
    fn live(&mut self, subject: Digest, now: Time) -> Result<Vec<Time>, Fault> {
        let is_of_subject = tallies::subject.eq(Id::from(subject));
        let live = tallies::table
            .filter(is_of_subject.and(tallies::expires_at.gt(At(now))))
            .select(tallies::expires_at)
            .order(tallies::expires_at);

        let times = query!(self, |conn| live.load(conn))?;
        Ok(times.into_iter().map(At::get).collect())
    }

    fn add(&mut self, subject: Digest, id: Uuid, expires_at: Time) -> Result<(), Fault> {
        let row = TallyRow {
            subject: subject.into(),
            id: Id::of(id),
            expires_at: At(expires_at),
        };

        let insert = diesel::insert_into(tallies::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn clear(&mut self, subject: Digest) -> Result<(), Fault> {
        let delete = diesel::delete(tallies::table.filter(tallies::subject.eq(Id::from(subject))));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn prune(&mut self, now: Time) -> Result<(), Fault> {
        let delete = diesel::delete(tallies::table.filter(tallies::expires_at.le(At(now))));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
