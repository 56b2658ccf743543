//! The `reset_links` table.

use diesel::prelude::*;
use domain::Fault;
use domain::access::{Hashed, ResetLink, User, UserCredentials, UserId};
use domain::time::Time;

use super::users::UserRow;
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::{reset_links, users};

#[derive(Insertable)]
#[diesel(table_name = reset_links, treat_none_as_default_value = false)]
struct ResetLinkRow {
    digest: Id,
    user_id: Id,
    expires_at: At,
}

impl UserCredentials<ResetLink> for Db {
    fn insert(
        &mut self,
        digest: Hashed<ResetLink>,
        user: UserId,
        expires_at: Time,
    ) -> Result<(), Fault> {
        let row = ResetLinkRow {
            digest: digest.into(),
            user_id: Id::of(user),
            expires_at: At(expires_at),
        };

        let insert = diesel::insert_into(reset_links::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn user(&mut self, digest: Hashed<ResetLink>, now: Time) -> Result<Option<User>, Fault> {
        let live = reset_links::table
            .find(Id::from(digest))
            .filter(reset_links::expires_at.gt(At(now)));
        let user = users::table.filter(users::id.eq_any(live.select(reset_links::user_id)));

        let row = query!(self, |conn| user.first::<UserRow>(conn).optional())?;
        row.map(User::try_from).transpose()
    }

    fn delete_all(&mut self, user: UserId) -> Result<(), Fault> {
        let theirs = reset_links::table.filter(reset_links::user_id.eq(Id::of(user)));
        query!(self, |conn| diesel::delete(theirs).execute(conn)).map(drop)
    }

    fn prune(&mut self, now: Time) -> Result<(), Fault> {
        let expired = reset_links::table.filter(reset_links::expires_at.le(At(now)));
        query!(self, |conn| diesel::delete(expired).execute(conn)).map(drop)
    }
}
