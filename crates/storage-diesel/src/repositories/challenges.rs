//! The `challenges` table.

use diesel::prelude::*;
use domain::Fault;
use domain::access::{Challenge, Hashed, User, UserCredentials, UserId};
use domain::time::Time;

use super::users::UserRow;
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::{challenges, users};

#[derive(Insertable)]
#[diesel(table_name = challenges, treat_none_as_default_value = false)]
struct ChallengeRow {
    digest: Id,
    user_id: Id,
    expires_at: At,
}

impl UserCredentials<Challenge> for Db {
    fn insert(
        &mut self,
        digest: Hashed<Challenge>,
        user: UserId,
        expires_at: Time,
    ) -> Result<(), Fault> {
        let row = ChallengeRow {
            digest: digest.into(),
            user_id: Id::of(user),
            expires_at: At(expires_at),
        };

        let insert = diesel::insert_into(challenges::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn user(&mut self, digest: Hashed<Challenge>, now: Time) -> Result<Option<User>, Fault> {
        let live = challenges::table
            .find(Id::from(digest))
            .filter(challenges::expires_at.gt(At(now)));
        let user = users::table.filter(users::id.eq_any(live.select(challenges::user_id)));

        let row = query!(self, |conn| user.first::<UserRow>(conn).optional())?;
        row.map(User::try_from).transpose()
    }

    fn delete_all(&mut self, user: UserId) -> Result<(), Fault> {
        let theirs = challenges::table.filter(challenges::user_id.eq(Id::of(user)));
        query!(self, |conn| diesel::delete(theirs).execute(conn)).map(drop)
    }

    fn prune(&mut self, now: Time) -> Result<(), Fault> {
        let expired = challenges::table.filter(challenges::expires_at.le(At(now)));
        query!(self, |conn| diesel::delete(expired).execute(conn)).map(drop)
    }
}
