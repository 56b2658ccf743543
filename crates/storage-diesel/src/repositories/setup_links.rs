//! The `setup_links` table.

use diesel::dsl::exists;
use diesel::prelude::*;
use domain::Fault;
use domain::access::{Hashed, SetupLink, SetupLinkRepository};
use domain::time::Time;

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::setup_links;

#[derive(Insertable)]
#[diesel(table_name = setup_links, treat_none_as_default_value = false)]
struct SetupLinkRow {
    digest: Id,
    expires_at: At,
}

impl SetupLinkRepository for Db {
    fn insert(&mut self, link: Hashed<SetupLink>, expires_at: Time) -> Result<(), Fault> {
        let row = SetupLinkRow {
            digest: link.into(),
            expires_at: At(expires_at),
        };

        let insert = diesel::insert_into(setup_links::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn is_open(&mut self, link: Hashed<SetupLink>, now: Time) -> Result<bool, Fault> {
        let open = setup_links::table
            .find(Id::from(link))
            .filter(setup_links::expires_at.gt(At(now)));
        query!(self, |conn| diesel::select(exists(open)).get_result(conn))
    }

    fn delete_all(&mut self) -> Result<(), Fault> {
        let delete = diesel::delete(setup_links::table);
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn prune(&mut self, now: Time) -> Result<(), Fault> {
        let expired = setup_links::table.filter(setup_links::expires_at.le(At(now)));
        query!(self, |conn| diesel::delete(expired).execute(conn)).map(drop)
    }
}
