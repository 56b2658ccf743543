//! Finding licenses among many.

use diesel::dsl::not;
use diesel::prelude::*;
use domain::catalog::{ItemId, ProjectId};
use domain::license::{License, LicenseFilter, LicenseSearch, Status};
use domain::time::Time;
use domain::{Fault, PageRequest};

use super::license_row::LicenseRow;
use super::{coalesce, equals_without_index, page_of};
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::licenses;

/// How many of the newest licenses are tried first for the start of an address.
const RECENT: i64 = 5000;

#[derive(Clone, Copy)]
enum Text<'a> {
    Any,
    Key(Id),
    OrderId(&'a str),
    EmailStart(&'a str),
    /// The same, among the licenses from this id up only.
    RecentEmailStart(&'a str, Id),
}

impl LicenseSearch for Db {
    fn list(
        &mut self,
        filter: &LicenseFilter,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let searches = match &filter.text {
            None => vec![Text::Any],
            Some(text) => vec![Text::Key(text.key.into()), Text::OrderId(&text.order_id)],
        };

        let mut ids = Vec::new();
        for text in searches {
            ids.extend(self.matching_ids(filter, text, page, now)?);
        }
        if let Some(text) = &filter.text {
            ids.extend(self.ids_by_email_start(filter, &text.email_start, page, now)?);
        }

        ids.sort_unstable_by(|a, b| b.cmp(a));
        ids.dedup();
        ids.truncate(page.fetch() as usize);

        let found = licenses::table
            .filter(licenses::id.eq_any(ids))
            .order(licenses::id.desc());

        let rows = query!(self, |conn| {
            found.select(LicenseRow::as_select()).load(conn)
        })?;
        self.licenses_at(rows, now)
    }

    fn with_order(
        &mut self,
        item: ItemId,
        order_id: &str,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let is_of_item = equals_without_index(licenses::item_id, Id::of(item));
        let found = licenses::table
            .filter(licenses::order_id.eq(order_id).and(is_of_item))
            .order(licenses::id);

        let rows = query!(self, |conn| {
            found.select(LicenseRow::as_select()).load(conn)
        })?;
        self.licenses_at(rows, now)
    }

    fn with_sale_id(
        &mut self,
        project: ProjectId,
        id: &str,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let has_id = licenses::order_id
            .eq(id)
            .or(licenses::payment_id.eq(id))
            .or(licenses::subscription_id.eq(id));
        let is_of_project = equals_without_index(licenses::project_id, Id::of(project));
        let found = licenses::table.filter(has_id.and(is_of_project));

        let rows = query!(self, |conn| found
            .select(LicenseRow::as_select())
            .load(conn))?;
        let mut licenses = self.licenses_at(rows, now)?;

        // An ORDER BY would tempt the planner to walk every id.
        licenses.sort_by_key(|license| license.id);
        Ok(licenses)
    }

    fn with_email(&mut self, email: &str, limit: u32, now: Time) -> Result<Vec<License>, Fault> {
        let has_email = licenses::email_folded.eq(email);
        let found = licenses::table
            .filter(has_email.and(licenses::revoked_at.is_null()))
            .order(licenses::id.desc())
            .limit(limit.into());

        let rows = query!(self, |conn| {
            found.select(LicenseRow::as_select()).load(conn)
        })?;
        self.licenses_at(rows, now)
    }

    fn page_with_email(
        &mut self,
        email: &str,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let has_email = licenses::email_folded.eq(email);
        let theirs = licenses::table.filter(has_email.and(licenses::revoked_at.is_null()));
        let found = page_of!(theirs, licenses::id, page);

        let rows = query!(self, |conn| {
            found.select(LicenseRow::as_select()).load(conn)
        })?;
        self.licenses_at(rows, now)
    }
}

impl Db {
    fn licenses_at(&mut self, rows: Vec<LicenseRow>, now: Time) -> Result<Vec<License>, Fault> {
        rows.into_iter()
            .map(|row| self.license_at(row, now))
            .collect()
    }

    /// A short start matches most licenses, and sorting them all is slow. It also fills a page from
    /// the newest few, so those are tried first.
    fn ids_by_email_start(
        &mut self,
        filter: &LicenseFilter,
        start: &str,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<Id>, Fault> {
        let oldest_recent =
            page_of!(licenses::table.select(licenses::id), licenses::id, page).offset(RECENT);
        if let Some(oldest) = query!(self, |conn| oldest_recent.first(conn).optional())? {
            let ids =
                self.matching_ids(filter, Text::RecentEmailStart(start, oldest), page, now)?;
            if ids.len() == page.fetch() as usize {
                return Ok(ids);
            }
        }

        self.matching_ids(filter, Text::EmailStart(start), page, now)
    }

    fn matching_ids(
        &mut self,
        filter: &LicenseFilter,
        text: Text,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<Id>, Fault> {
        let is_narrowed = !matches!(text, Text::Any)
            || filter.status.is_some_and(|status| status != Status::Active);
        let end_of = |start| format!("{start}{}", char::MAX);

        query!(self, |conn| {
            let mut ids =
                page_of!(licenses::table.select(licenses::id), licenses::id, page).into_boxed();
            ids = match text {
                Text::Any => ids,
                Text::Key(digest) => ids.filter(licenses::key_digest.eq(digest)),
                Text::OrderId(order) => ids.filter(licenses::order_id.eq(order)),
                // Ordering by an expression keeps the planner from walking every id instead.
                Text::EmailStart(start) => ids
                    .filter(licenses::email_folded.between(start, end_of(start)))
                    .order(coalesce(licenses::id.nullable(), licenses::id).desc()),
                Text::RecentEmailStart(start, oldest) => ids
                    .filter(licenses::id.ge(oldest))
                    .filter(coalesce(licenses::email_folded, "").between(start, end_of(start))),
            };

            let not_revoked = licenses::revoked_at.is_null();
            let not_stopped = licenses::stopped_at.is_null();
            let has_expired = licenses::usable_until.lt(At(now));
            ids = match filter.status {
                None => ids,
                Some(Status::Revoked) => ids.filter(licenses::revoked_at.is_not_null()),
                Some(Status::Suspended) => {
                    ids.filter(not_revoked.and(licenses::stopped_at.is_not_null()))
                }
                Some(Status::Expired) => ids.filter(not_revoked.and(not_stopped).and(has_expired)),
                Some(_) => {
                    let is_in_time = licenses::usable_until.is_null().or(not(has_expired));
                    ids.filter(not_revoked.and(not_stopped).and(is_in_time))
                }
            };

            ids = match filter.item_id.map(Id::of) {
                Some(id) if is_narrowed => ids.filter(equals_without_index(licenses::item_id, id)),
                Some(id) => ids.filter(licenses::item_id.eq(id)),
                None => ids,
            };

            ids = match filter.project_id.map(Id::of) {
                Some(id) if is_narrowed || filter.item_id.is_some() => {
                    ids.filter(equals_without_index(licenses::project_id, id))
                }
                Some(id) => ids.filter(licenses::project_id.eq(id)),
                None => ids,
            };

            ids.load(conn)
        })
    }
}
