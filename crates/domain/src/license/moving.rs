//! Moving a key to another item, as for an upgrade.

use super::manage::{change, save_license};
use super::port::find_license;
use super::{License, LicenseId, LicenseView};
use crate::access::Actor;
use crate::activation::{fit_seats, remove_lapsed};
use crate::catalog::{Item, ItemId, find_item};
use crate::event::EventType;
use crate::purchase::{Billing, billing_of, ensure_billing_is_stored, lock_payments};
use crate::{Context, Error, Fault, Outcome, UnitOfWork};

/// Moves a license to another item of its project, whose seat limit and other terms it takes. Its
/// key, machines, order, uses, expiry and update window stay.
pub fn move_to(cx: &Context, actor: Actor, id: LicenseId, item_id: ItemId) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| {
        move_to_in(unit, actor, id, item_id)
    })
}

/// As [`move_to`], within a unit of work.
pub fn move_to_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    item_id: ItemId,
) -> Result<LicenseView, Error> {
    let project = find_license(unit, actor, id)?.project_id;
    ensure_billing_is_stored(unit)?;
    lock_payments(unit, project)?;

    change(unit, actor, id, |unit, license| {
        let item = find_item(unit, actor, item_id)?;
        item.ensure_is_of(project)?;
        license.ensure_not_revoked()?;
        if item.id == license.item_id {
            return Ok(());
        }
        item.ensure_has_keys()?;

        let mut billing = billing_of(unit, license)?;
        move_license(unit, actor.name(), license, &mut billing, &item, 0)?;
        unit.billings()?.save(license.id, &billing)?;
        Ok(())
    })
}

/// `added_seats` come on top of the item's.
pub(crate) fn move_license(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &mut License,
    billing: &mut Billing,
    item: &Item,
    added_seats: u32,
) -> Result<(), Fault> {
    remove_lapsed(unit, license)?;

    let from = license.item_id;
    let before = license.terms().clone();
    billing.sold_as.get_or_insert(from);
    license.item_id = item.id;
    license.settings.terms = item.settings.offer.terms_after_move(&before, unit.now);
    billing.after_move(&mut license.settings.terms, added_seats);

    fit_seats(unit, &before, license)?;

    let event = license
        .event(EventType::KeyMoved)
        .with("from_item_id", from.to_string());
    save_license(unit, actor, license, event)
}
