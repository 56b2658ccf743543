//! The `loose_files` table.

use diesel::prelude::*;
use domain::Fault;
use domain::release::{FileId, LooseFiles};
use domain::time::Time;

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::loose_files;

impl LooseFiles for Db {
    fn save(&mut self, id: FileId, remove_at: Time) -> Result<(), Fault> {
        LooseFiles::delete(self, id)?;

        let row = (
            loose_files::id.eq(Id::of(id)),
            loose_files::remove_at.eq(At(remove_at)),
        );
        let insert = diesel::insert_into(loose_files::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: FileId) -> Result<Option<Time>, Fault> {
        let time = loose_files::table
            .find(Id::of(id))
            .select(loose_files::remove_at);
        Ok(query!(self, |conn| time.first(conn).optional())?.map(At::get))
    }

    fn due(&mut self, now: Time, limit: u32) -> Result<Vec<FileId>, Fault> {
        let ids = loose_files::table
            .filter(loose_files::remove_at.le(At(now)))
            .select(loose_files::id)
            .limit(limit.into());

        let ids = query!(self, |conn| ids.load(conn))?;
        Ok(ids.into_iter().map(Id::typed).collect())
    }

    fn delete(&mut self, id: FileId) -> Result<(), Fault> {
        let delete = diesel::delete(loose_files::table.find(Id::of(id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
