//! Taking a sale back.

use super::billing::{billing_of, item_sold_as, save_billing};
use super::renewal::{has_later_period, take_back};
use super::sale::{licenses_sold_as, lock_order};
use super::{Purchase, lock_payments, mask_order_id};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, find_item};
use crate::event::{EventType, NewEvent, record_event};
use crate::license::{License, LicenseId, LicenseView, find_license, revoke_license};
use crate::{Context, Error, Fault, Outcome, Rejection, UnitOfWork, check};

/// Revokes an order's keys, imported ones too, and returns them.
///
/// A refund that comes before its purchase is remembered, so that no usable key ever exists. A key
/// whose subscription has paid for a later period goes on working.
pub fn refund(
    cx: &Context,
    actor: Actor,
    item_id: ItemId,
    order_id: String,
) -> Outcome<Vec<LicenseView>> {
    cx.write_as(actor, move |unit, actor| {
        refund_in(unit, actor, item_id, &order_id)
    })
}

/// As [`refund`], for the order that a key came from.
pub fn refund_key(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<Vec<LicenseView>> {
    cx.write_as(actor, move |unit, actor| {
        let license = find_license(unit, actor, id)?;
        actor.require(Permission::ManageKeys)?;
        let order_id = license
            .order_id
            .as_ref()
            .ok_or(Rejection::conflict("this key came from no order"))?;

        let billing = billing_of(unit, &license)?;
        let item = item_sold_as(unit, &license, &billing)?;
        refund_in(unit, actor, item.id, order_id)
    })
}

/// As [`refund`], within a unit of work.
pub fn refund_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    item_id: ItemId,
    order_id: &str,
) -> Result<Vec<LicenseView>, Error> {
    unit.ensure_writing()?;
    let item = find_item(unit, actor, item_id)?;
    actor.require(Permission::ManageKeys)?;
    check::order_id(order_id)?;

    lock_payments(unit, item.project_id)?;
    let purchase = lock_order(unit, &item, order_id)?;

    let is_new = note_refund(
        unit,
        actor.name(),
        &item,
        order_id,
        purchase.clone(),
        "refund",
    )?;
    let mut is_paid_since = false;
    if let Some(purchase) = &purchase {
        if is_new {
            take_back(unit, actor.name(), purchase)?;
        }
        is_paid_since = has_later_period(unit, purchase)?;
    }

    let revoked = if is_paid_since {
        lock_licenses_of(unit, &item, order_id)?
    } else {
        revoke_order(unit, actor.name(), &item, order_id, "refund")?
    };

    let views = revoked
        .into_iter()
        .map(|license| license.view(actor, unit.now))
        .collect();
    Ok(views)
}

/// Remembers that a locked order is refunded, and says whether that was news.
pub(super) fn note_refund(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    order_id: &str,
    purchase: Option<Purchase>,
    reason: &str,
) -> Result<bool, Fault> {
    let now = unit.now;
    if !unit.purchases()?.refunded(item.id, &[order_id])?.is_empty() {
        return Ok(false);
    }
    unit.purchases()?.insert_refund(item.id, order_id, now)?;

    let event = match purchase {
        Some(mut purchase) => {
            purchase.refunded_at = Some(now);
            unit.purchases()?.update(&purchase)?;
            purchase.event(EventType::PurchaseRefunded)
        }
        None => NewEvent::new(EventType::PurchaseRefunded, item.project_id)
            .with("item_id", item.id.to_string())
            .with("order_id", mask_order_id(order_id)),
    };

    record_event(unit, actor, event.with("reason", reason))?;
    Ok(true)
}

/// For an order whose money has come back.
pub(super) fn forget_refund(
    unit: &mut UnitOfWork,
    item: &Item,
    order_id: &str,
) -> Result<(), Fault> {
    let Some(mut purchase) = lock_order(unit, item, order_id)? else {
        return Ok(());
    };

    purchase.refunded_at = None;
    unit.purchases()?.update(&purchase)?;
    unit.purchases()?.delete_refund(item.id, order_id)
}

pub(super) fn revoke_order(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    order_id: &str,
    reason: &str,
) -> Result<Vec<License>, Fault> {
    let mut licenses = lock_licenses_of(unit, item, order_id)?;
    for license in &mut licenses {
        if license.revoked_at.is_none() && license.settings.subscription_id.is_some() {
            let mut billing = billing_of(unit, license)?;
            billing.is_revoked_by_refund = true;
            save_billing(unit, license, &billing)?;
        }
        revoke_license(unit, actor, license, Some(reason))?;
    }
    Ok(licenses)
}

/// A key that has moved is found by the item that it was sold as, or else by its present one.
pub(super) fn lock_licenses_of(
    unit: &mut UnitOfWork,
    item: &Item,
    order_id: &str,
) -> Result<Vec<License>, Fault> {
    let now = unit.now;
    let mut found = licenses_sold_as(unit, item.project_id, item.id, order_id)?;
    if found.is_empty() {
        found = unit.license_search()?.with_order(item.id, order_id, now)?;
    }

    let mut locked = Vec::new();
    for license in &found {
        if let Some(license) = unit.licenses()?.lock(license.id, now)? {
            locked.push(license);
        }
    }
    Ok(locked)
}
