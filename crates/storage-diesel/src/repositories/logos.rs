//! The `logos` table.

use diesel::prelude::*;
use domain::Fault;
use domain::catalog::{Logo, LogoId, LogoRepository};

use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::logos;

impl LogoRepository for Db {
    fn insert(&mut self, id: LogoId, logo: &Logo) -> Result<(), Fault> {
        let row = (logos::id.eq(Id::of(id)), logos::picture.eq(logo.picture()));
        let insert = diesel::insert_into(logos::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: LogoId) -> Result<Option<Logo>, Fault> {
        let picture = logos::table.find(Id::of(id)).select(logos::picture);
        let picture = query!(self, |conn| picture.first(conn).optional())?;
        picture.map(Logo::new).transpose().map_err(Fault::internal)
    }

    fn delete(&mut self, id: LogoId) -> Result<(), Fault> {
        let delete = diesel::delete(logos::table.find(Id::of(id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
