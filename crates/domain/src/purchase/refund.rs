//! Taking a sale back.

use super::mask_order_id;
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId};
use crate::event::{EventType, NewEvent};
use crate::license::{License, LicenseView};
use crate::unit_of_work::UnitOfWork;
use crate::{Context, Fault, Outcome, check};

/// Revokes an order's keys, imported ones too, and returns them.
///
/// A refund that comes before its purchase is remembered, so that no usable key ever exists.
pub fn refund(
    cx: &Context,
    actor: Actor,
    item_id: ItemId,
    order_id: String,
) -> Outcome<Vec<LicenseView>> {
    cx.write_as(actor, move |unit, actor| {
        let item = unit.item(actor, item_id)?;
        actor.require(Permission::ManageKeys)?;
        check::order_id(&order_id)?;
        let revoked = unit.reverse(actor.name(), &item, &order_id, "refund")?;
        Ok(revoked.into_iter().map(|license| license.view(actor, unit.now)).collect())
    })
}

impl UnitOfWork<'_> {
    pub(super) fn reverse(
        &mut self,
        actor: &str,
        item: &Item,
        order_id: &str,
        reason: &str,
    ) -> Result<Vec<License>, Fault> {
        let purchase = self.lock_order(item, order_id)?;
        let now = self.now;
        if self.purchases()?.refunded(item.id, &[order_id])?.is_empty() {
            self.purchases()?.insert_refund(item.id, order_id, now)?;
            let event = match purchase {
                Some(mut purchase) => {
                    purchase.refunded_at = Some(now);
                    self.purchases()?.update(&purchase)?;
                    purchase.event(EventType::PurchaseRefunded)
                }
                None => NewEvent::new(EventType::PurchaseRefunded, item.project_id)
                    .with("item_id", item.id.to_string())
                    .with("order_id", mask_order_id(order_id)),
            };
            self.record(actor, event.with("reason", reason))?;
        }
        self.revoke_order(actor, item.id, order_id, reason)
    }

    pub(super) fn revoke_order(
        &mut self,
        actor: &str,
        item: ItemId,
        order_id: &str,
        reason: &str,
    ) -> Result<Vec<License>, Fault> {
        let mut licenses = self.lock_licenses_of(item, order_id)?;
        licenses.iter_mut().try_for_each(|license| self.revoke(actor, license, Some(reason)))?;
        Ok(licenses)
    }

    pub(super) fn lock_licenses_of(
        &mut self,
        item: ItemId,
        order_id: &str,
    ) -> Result<Vec<License>, Fault> {
        let now = self.now;
        let found = self.license_search()?.with_order(item, order_id, now)?;
        found
            .iter()
            .filter_map(|license| {
                self.licenses().and_then(|it| it.lock(license.id, now)).transpose()
            })
            .collect()
    }
}
