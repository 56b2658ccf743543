//! Finding licenses among many.

use diesel::prelude::*;
use domain::catalog::{ItemId, ProjectId};
use domain::license::{License, LicenseFilter, LicenseSearch};
use domain::time::Time;
use domain::{Fault, PageRequest};

use super::license_row::LicenseRow;
use super::{equals_without_index, page_of};
use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::licenses;

impl LicenseSearch for Db {
    fn list(
        &mut self,
        filter: &LicenseFilter,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let ids = self.page_of_ids(filter, page, now)?;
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
    pub(super) fn licenses_at(
        &mut self,
        rows: Vec<LicenseRow>,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        rows.into_iter()
            .map(|row| self.license_at(row, now))
            .collect()
    }
}
