//! The `last_notices` table.

use diesel::prelude::*;
use domain::Fault;
use domain::catalog::ProjectId;
use domain::purchase::{LoggedNotice, NoticeLog};

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::last_notices;

#[derive(Queryable, Insertable)]
#[diesel(table_name = last_notices, treat_none_as_default_value = false)]
struct NoticeRow {
    project_id: Id,
    shop: String,
    is_accepted: bool,
    text: String,
    received_at: At,
}

impl From<NoticeRow> for LoggedNotice {
    fn from(row: NoticeRow) -> Self {
        Self::new(
            row.project_id.typed(),
            row.shop,
            row.is_accepted,
            row.text,
            row.received_at.get(),
        )
    }
}

impl NoticeLog for Db {
    fn save(&mut self, notice: &LoggedNotice) -> Result<(), Fault> {
        let row = NoticeRow {
            project_id: Id::of(notice.project_id),
            shop: notice.shop.clone(),
            is_accepted: notice.is_accepted,
            text: notice.text.clone(),
            received_at: At(notice.at),
        };

        let upsert = diesel::insert_into(last_notices::table)
            .values(row)
            .on_conflict((
                last_notices::project_id,
                last_notices::shop,
                last_notices::is_accepted,
            ))
            .do_update()
            .set((
                last_notices::text.eq(&notice.text),
                last_notices::received_at.eq(At(notice.at)),
            ));
        query!(self, |conn| upsert.execute(conn)).map(drop)
    }

    fn list(&mut self, project: Option<ProjectId>) -> Result<Vec<LoggedNotice>, Fault> {
        let rows: Vec<NoticeRow> = match project {
            Some(project) => {
                let notices =
                    last_notices::table.filter(last_notices::project_id.eq(Id::of(project)));
                query!(self, |conn| notices.load(conn))?
            }
            None => query!(self, |conn| last_notices::table.load(conn))?,
        };
        Ok(rows.into_iter().map(LoggedNotice::from).collect())
    }
}
