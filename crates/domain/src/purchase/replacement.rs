//! A new key for money that has come back. Revocation itself stays final.

use super::Billing;
use super::billing::{item_sold_as, save_billing};
use super::refund::forget_refund;
use super::sale::item_of;
use super::settle::SoldKey;
use crate::license::{Offer, add_licenses, draft_license};
use crate::time::Time;
use crate::{Error, Rejection, UnitOfWork};

/// Puts a new license in the place of one that its shop revoked, if it is paid for again.
pub(super) fn replace_if_earned(
    unit: &mut UnitOfWork,
    actor: &str,
    key: &mut SoldKey,
) -> Result<bool, Error> {
    if !key.billing.is_revoked_by_shop || key.balance.reversal.is_some() || key.balance.is_disputed
    {
        return Ok(false);
    }

    let item = item_of(unit, key.license.item_id)?;
    if !would_work(key, &item.settings.offer, unit.now) {
        return Ok(false);
    }

    let old = &key.license;
    let mut new = draft_license(unit, &item, None, old.settings.clone())?;
    new.order_id.clone_from(&old.order_id);
    new.suspended_at = old.suspended_at;
    add_licenses(unit, actor, std::slice::from_ref(&new))?.map_err(Rejection::from)?;

    let billing = Billing {
        is_revoked_by_shop: false,
        is_disputed: false,
        ..key.billing.clone()
    };
    save_billing(unit, old, &billing)?;
    save_billing(unit, &new, &billing)?;

    if key.balance.refund_reason().is_none()
        && let Some(order_id) = &new.order_id
    {
        let sold_as = item_sold_as(unit, &new, &billing)?;
        forget_refund(unit, &sold_as, order_id)?;
    }

    key.stored_settings = new.settings.clone();
    key.stored_billing = billing.clone();
    key.license = new;
    key.billing = billing;
    Ok(true)
}

/// Nobody is mailed a key that has expired already.
fn would_work(key: &SoldKey, offer: &Offer, now: Time) -> bool {
    let mut terms = key.license.terms().clone();
    if let Some(cover) = key.balance.cover {
        key.billing.clone().follow_cover(&mut terms, cover, offer);
    }

    !terms.has_expired(now)
}
