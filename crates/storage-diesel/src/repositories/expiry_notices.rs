//! The `expiry_notices` table.

use diesel::dsl::{exists, not};
use diesel::prelude::*;
use domain::Fault;
use domain::license::{ExpiryNotice, ExpiryNotices, LicenseId};
use domain::time::Time;

use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::{expiry_notices as notices, licenses};

impl ExpiryNotices for Db {
    fn add(&mut self, notice: ExpiryNotice) -> Result<bool, Fault> {
        let row = (
            notices::license_id.eq(Id::of(notice.license_id)),
            notices::expires_at.eq(At(notice.expires_at)),
            notices::has_expired.eq(notice.has_expired),
        );

        let insert = diesel::insert_into(notices::table)
            .values(row)
            .on_conflict_do_nothing();
        Ok(query!(self, |conn| insert.execute(conn))? == 1)
    }

    fn lacking(
        &mut self,
        expires_by: Time,
        usable_since: Time,
        now: Time,
        limit: u32,
    ) -> Result<Vec<LicenseId>, Fault> {
        let given = notices::table
            .filter(notices::license_id.eq(licenses::id))
            .filter(notices::expires_at.nullable().eq(licenses::expires_at))
            .filter(
                notices::has_expired
                    .nullable()
                    .eq(licenses::usable_until.lt(At(now))),
            );

        let lacking = licenses::table
            .filter(licenses::usable_until.ge(At(usable_since)))
            .filter(licenses::expires_at.le(At(expires_by)))
            .filter(not(exists(given)))
            .select(licenses::id)
            .limit(limit.into());

        let ids: Vec<Id> = query!(self, |conn| lacking.load(conn))?;
        Ok(ids.into_iter().map(Id::typed).collect())
    }
}
