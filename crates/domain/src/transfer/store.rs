//! An import's second reading of its file, which stores the keys in small commits.

use std::collections::HashMap;

use super::import::{BATCH, Import, importable_item};
use super::{ImportError, KeyRecord, Row, StateCounts};
use crate::access::Actor;
use crate::catalog::Item;
use crate::event::{EventType, record_event};
use crate::license::{Status, mark_expired_as_announced};
use crate::overview::{Totals, add_totals};
use crate::purchase::{
    all_orders_of, link_imported, lock_payments, may_be_followed, stores_billing,
};
use crate::{Error, Rejection, UnitOfWork};

impl Import<'_> {
    pub(super) fn store(
        &mut self,
        actor: &Actor,
        progress: &mut dyn FnMut(u64),
    ) -> Result<(), Error<ImportError>> {
        self.file.rewind()?;
        let expected = std::mem::take(&mut self.report.imported);
        self.report.states = StateCounts::default();

        let mut batch = Vec::new();
        while let Some((row, contents)) = self.next_row()? {
            if let Row::Key { record, .. } = contents
                && let Some(first) = self.first_rows.get(&record.key.digest())
                && first.is_new
                && u64::from(first.row) == row
            {
                batch.push(KeyRecord {
                    status: first.status,
                    ..*record
                });
            }

            if batch.len() == BATCH {
                self.store_batch(actor, std::mem::take(&mut batch))?;
                progress(row);
            }
        }
        self.store_batch(actor, batch)?;

        self.report.existing += expected.saturating_sub(self.report.imported);
        Ok(())
    }

    fn store_batch(
        &mut self,
        actor: &Actor,
        records: Vec<KeyRecord>,
    ) -> Result<(), Error<ImportError>> {
        let item = self.item.clone();
        let stored = self.cx.write_as(actor.clone(), move |unit, actor| {
            importable_item(unit, actor, item.id)?;
            store(unit, actor.name(), &item, records)
        });

        for status in stored.wait()?? {
            self.report.imported += 1;
            self.report.states.add(status);
        }
        Ok(())
    }
}

/// Stores those of `records` whose keys are still free, and gives their states.
fn store(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    mut records: Vec<KeyRecord>,
) -> Result<Vec<Status>, Error> {
    let cx = unit.cx;
    let is_followed =
        |record: &KeyRecord| may_be_followed(cx, &record.settings, record.order_id.as_deref());
    let has_shops_ids = records.iter().any(is_followed) && stores_billing(unit)?;
    if has_shops_ids {
        lock_payments(unit, item.project_id)?;
    }
    unit.locks()?.lock(all_orders_of(item.id))?;

    let keys: Vec<_> = records.iter().map(|record| record.key.digest()).collect();
    let taken: HashMap<_, _> = unit.bulk_licenses()?.owners(&keys)?.into_iter().collect();
    records.retain(|record| taken.is_empty() || !taken.contains_key(&record.key.digest()));
    if records.is_empty() {
        return Ok(Vec::new());
    }

    let orders: Vec<_> = records
        .iter()
        .filter_map(|record| record.order_id.as_deref())
        .collect();
    let refunded = unit.purchases()?.refunded(item.id, &orders)?;
    for record in &mut records {
        if let Some(order_id) = &record.order_id
            && refunded.contains(order_id)
        {
            record.status = Status::Revoked;
        }
    }

    let mut licenses: Vec<_> = records
        .into_iter()
        .map(|record| record.into_license(unit, item))
        .collect();
    unit.bulk_licenses()?
        .insert(&licenses)?
        .map_err(Rejection::from)?;

    mark_expired_as_announced(unit, licenses.iter().map(|(license, _)| license))?;

    let keys = licenses.len() as u64;
    let seats = licenses.iter().map(|(_, seats)| seats.len() as i64).sum();
    let totals = Totals {
        keys,
        seats,
        ..Totals::default()
    };
    add_totals(unit, item.project_id, totals)?;

    let event = item.event(EventType::KeyImported).with("count", keys);
    record_event(unit, actor, event)?;

    if has_shops_ids {
        let imported = licenses.iter_mut().map(|(license, _)| license);
        link_imported(unit, actor, item.project_id, imported)?;
    }

    Ok(licenses
        .iter()
        .map(|(license, _)| license.status(unit.now))
        .collect())
}
