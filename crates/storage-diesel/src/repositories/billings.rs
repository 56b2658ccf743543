//! The `billings` table.

use diesel::prelude::*;
use domain::Fault;
use domain::license::LicenseId;
use domain::purchase::{Billing, BillingRepository};

use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::billings;

impl BillingRepository for Db {
    fn find(&mut self, license: LicenseId) -> Result<Option<Billing>, Fault> {
        let billing = billings::table
            .find(Id::of(license))
            .select(billings::billing);
        let Some(json) = query!(self, |conn| billing.get_result::<String>(conn).optional())? else {
            return Ok(None);
        };

        serde_json::from_str(&json).map_err(Fault::internal)
    }

    fn save(&mut self, license: LicenseId, billing: &Billing) -> Result<(), Fault> {
        let json = serde_json::to_string(billing).map_err(Fault::internal)?;

        let upsert = diesel::insert_into(billings::table)
            .values((
                billings::license_id.eq(Id::of(license)),
                billings::billing.eq(&json),
            ))
            .on_conflict(billings::license_id)
            .do_update()
            .set(billings::billing.eq(&json));
        query!(self, |conn| upsert.execute(conn)).map(drop)
    }
}
