//! The `key_mails` table.

use diesel::dsl::{exists, not};
use diesel::prelude::*;
use domain::catalog::ProjectId;
use domain::license::LicenseId;
use domain::outbox::{DeliveryId, LoggedMail, MailLog};
use domain::time::Time;
use domain::{Fault, PageRequest};

use super::{convert_all, page_of};
use crate::column::{At, Id, named};
use crate::connection::{Db, query};
use crate::schema::key_mails;

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = key_mails, primary_key(delivery_id, license_id))]
#[diesel(treat_none_as_null = true, treat_none_as_default_value = false)]
struct MailRow {
    delivery_id: Id,
    license_id: Id,
    project_id: Id,
    occasion: String,
    recipient: String,
    state: String,
    last_error: Option<String>,
    created_at: At,
}

impl From<&LoggedMail> for MailRow {
    fn from(entry: &LoggedMail) -> Self {
        Self {
            delivery_id: Id::of(entry.id),
            license_id: Id::of(entry.license_id),
            project_id: Id::of(entry.project_id),
            occasion: entry.occasion.as_str().to_owned(),
            recipient: entry.recipient.clone(),
            state: entry.state.to_string(),
            last_error: entry.last_error.clone(),
            created_at: At(entry.created_at),
        }
    }
}

impl TryFrom<MailRow> for LoggedMail {
    type Error = Fault;

    fn try_from(row: MailRow) -> Result<Self, Fault> {
        let mut entry = Self::new(
            row.delivery_id.typed(),
            row.license_id.typed(),
            row.project_id.typed(),
            named(&row.occasion)?,
            row.recipient,
            row.created_at.get(),
        );
        entry.state = named(&row.state)?;
        entry.last_error = row.last_error;
        Ok(entry)
    }
}

impl MailLog for Db {
    fn save(&mut self, entries: &[LoggedMail]) -> Result<(), Fault> {
        for row in entries.iter().map(MailRow::from) {
            let upsert = diesel::insert_into(key_mails::table)
                .values(&row)
                .on_conflict((key_mails::delivery_id, key_mails::license_id))
                .do_update()
                .set(&row);
            query!(self, |conn| upsert.execute(conn))?;
        }
        Ok(())
    }

    fn of_delivery(&mut self, id: DeliveryId) -> Result<Vec<LoggedMail>, Fault> {
        let rows = key_mails::table.filter(key_mails::delivery_id.eq(Id::of(id)));
        convert_all(query!(self, |conn| rows.load::<MailRow>(conn))?)
    }

    fn list(&mut self, license: LicenseId, page: PageRequest) -> Result<Vec<LoggedMail>, Fault> {
        let rows = key_mails::table.filter(key_mails::license_id.eq(Id::of(license)));
        let rows = page_of!(rows, key_mails::delivery_id, page);
        convert_all(query!(self, |conn| rows.load::<MailRow>(conn))?)
    }

    fn last_with_error(
        &mut self,
        project: Option<ProjectId>,
        since: Time,
        limit: u32,
    ) -> Result<Vec<LoggedMail>, Fault> {
        let others = diesel::alias!(key_mails as others);
        let later = others
            .filter(
                others
                    .field(key_mails::license_id)
                    .eq(key_mails::license_id),
            )
            .filter(
                others
                    .field(key_mails::delivery_id)
                    .gt(key_mails::delivery_id),
            );

        let rows = query!(self, |conn| {
            let mut rows = key_mails::table
                .filter(key_mails::last_error.is_not_null())
                .filter(key_mails::created_at.ge(At(since)))
                .filter(not(exists(later)))
                .order(key_mails::created_at.desc())
                .limit(limit.into())
                .into_boxed();
            if let Some(id) = project {
                rows = rows.filter(key_mails::project_id.eq(Id::of(id)));
            }
            rows.load::<MailRow>(conn)
        })?;
        convert_all(rows)
    }
}
