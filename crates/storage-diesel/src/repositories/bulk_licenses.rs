//! Many licenses at once, for imports and exports.

use std::collections::BTreeMap;

use diesel::prelude::*;
use domain::activation::ActivationView;
use domain::catalog::ItemId;
use domain::license::{KeyTaken, License, LicenseId};
use domain::transfer::{BulkLicenses, KeyOwner};
use domain::{Digest, Fault};
use uuid::Uuid;

use super::activations::{ActivationRow, view};
use super::last_seen::{LastSeenRow, seen_at};
use super::license_row::{LicenseRow, WholeLicenseRow};
use crate::column::Id;
use crate::connection::{Db, insert_rows, query};
use crate::schema::{activations, last_seen, licenses, retired_keys};

impl BulkLicenses for Db {
    fn owners(&mut self, keys: &[Digest]) -> Result<Vec<(Digest, KeyOwner)>, Fault> {
        let keys: Vec<_> = keys.iter().copied().map(Id::from).collect();
        let live = licenses::table
            .filter(licenses::key_digest.eq_any(&keys))
            .select((licenses::key_digest, licenses::item_id));
        let retired = retired_keys::table
            .filter(retired_keys::key_digest.eq_any(&keys))
            .select(retired_keys::key_digest);

        let live: Vec<(Id, Id)> = query!(self, |conn| live.load(conn))?;
        let retired: Vec<Id> = query!(self, |conn| retired.load(conn))?;

        let mut owners = Vec::with_capacity(live.len() + retired.len());
        for (key, item) in live {
            owners.push((key.digest(), KeyOwner::Item(item.typed())));
        }
        for key in retired {
            owners.push((key.digest(), KeyOwner::Retired));
        }
        Ok(owners)
    }

    fn insert(
        &mut self,
        licenses: &[(License, Vec<ActivationView>)],
    ) -> Result<Result<(), KeyTaken>, Fault> {
        let rows: Vec<_> = licenses
            .iter()
            .map(|(license, seats)| WholeLicenseRow::new(license, seats.len() as u32))
            .collect();
        if let Err(taken) = self.insert_licenses(&rows)? {
            return Ok(Err(taken));
        }

        let seats = || licenses.iter().flat_map(|(_, seats)| seats);
        let rows: Vec<_> = seats()
            .map(|seat| ActivationRow::from(&seat.activation))
            .collect();
        insert_rows!(self, activations::table, rows)?;

        let times: Vec<_> = seats().map(LastSeenRow::from).collect();
        insert_rows!(self, last_seen::table, times)?;

        Ok(Ok(()))
    }

    fn read(
        &mut self,
        item: ItemId,
        after: Option<LicenseId>,
        limit: u32,
    ) -> Result<Vec<(License, Vec<ActivationView>)>, Fault> {
        let after = Id::of(after.map_or(Uuid::nil(), Uuid::from));
        let is_of_item = licenses::item_id.eq(Id::of(item));
        let page = licenses::table
            .filter(is_of_item.and(licenses::id.gt(after)))
            .order(licenses::id)
            .limit(limit.into());
        let rows = query!(self, |conn| page.select(LicenseRow::as_select()).load(conn))?;

        let mut found = BTreeMap::new();
        for row in rows {
            let license = License::try_from(row)?;
            found.insert(license.id, (license, Vec::new()));
        }

        let ids: Vec<_> = found.keys().copied().collect();
        for seat in self.seats_of(&ids)? {
            if let Some((_, seats)) = found.get_mut(&seat.activation.license_id) {
                seats.push(seat);
            }
        }
        Ok(found.into_values().collect())
    }

    fn seats_of(&mut self, licenses: &[LicenseId]) -> Result<Vec<ActivationView>, Fault> {
        let ids: Vec<_> = licenses.iter().copied().map(Id::of).collect();
        let theirs = activations::table
            .select((activations::all_columns, seen_at()))
            .filter(activations::license_id.eq_any(ids))
            .order(activations::id);

        let rows = query!(self, |conn| theirs.load(conn))?;
        Ok(rows.into_iter().map(view).collect())
    }
}
