//! What a key remembers of its sale.

use serde::{Deserialize, Serialize};

use super::STRIPE;
use super::ids::qualified;
use super::sale::item_of;
use crate::catalog::{Item, ItemId, ProjectId};
use crate::error::{if_supported, refuse_if_unsupported};
use crate::event::{EventFilter, EventType};
use crate::license::{License, LicenseId};
use crate::time::Time;
use crate::{Digest, Error, Fault, PageRequest, UnitOfWork};

/// What a license was sold as, and what its shop's notices have done to it so far. Only a change
/// from this touches the license, so a seller's own edits survive notices that say nothing new.
///
/// Only the domain reads it. Store it as serde writes it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Billing {
    /// The item that the license had before it first moved.
    pub(crate) sold_as: Option<ItemId>,
    /// Whether a shop's sale has issued the license, or taken it as its own.
    pub(super) is_sold: bool,
    /// Its line in that sale's payment.
    pub(super) line_id: Option<String>,
    /// Whether that line is known to be part of no subscription.
    pub(super) is_one_off: bool,
    pub(super) is_disputed: bool,
    /// Whether a shop's reversal revoked it, and no new key has been given for it.
    pub(super) is_revoked_by_shop: bool,
    /// Whether the refund of a subscription's order over the API revoked it.
    pub(super) is_revoked_by_refund: bool,

    /// The last subscription that it had.
    pub(super) subscription_id: Option<String>,
    /// How far that subscription last carried it.
    pub(super) covered_through: Option<Time>,
    /// Its expiry, without the days that the seller has added.
    pub(super) base_expiry: Option<Time>,
    pub(super) paid_through: Option<Time>,
    /// Its update window, before payments raised that.
    pub(super) base_updates_until: Option<Time>,
    /// Its grace, while it has none.
    pub(super) withheld_grace_days: Option<u32>,

    /// The subscription's line that it follows.
    pub(super) sold_id: Option<String>,
    /// The lines for which the seller was last told that it has no item.
    pub(super) unmatched_ids: Vec<String>,
    /// The quantity that its seats are scaled to. At first, 1.
    pub(super) quantity: Option<u32>,
    /// Its seats for each unit of that quantity.
    pub(super) seats_each: Option<u32>,
}

/// Stores each license's [`Billing`]. Changes need the project's payment lock.
///
/// By offering this port, an adapter says that it stores all that sales gained after 0.1.0: the
/// ports, methods and fields that its cases in the storage suite use. Without it, a request that
/// needs any of that is refused, and Stripe's checkouts, invoices, refunds and disputes go on working.
pub trait BillingRepository {
    /// A license's billing, if one was saved.
    fn find(&mut self, license: LicenseId) -> Result<Option<Billing>, Fault>;
    /// Adds or replaces a license's billing.
    fn save(&mut self, license: LicenseId, billing: &Billing) -> Result<(), Fault>;
}

/// False for a storage that has only the ports of 0.1.0.
pub(crate) fn stores_billing(unit: &mut UnitOfWork) -> Result<bool, Fault> {
    Ok(if_supported(unit.billings())?.is_some())
}

/// Refuses a request that such a storage would lose a part of.
pub(crate) fn ensure_billing_is_stored(unit: &mut UnitOfWork) -> Result<(), Error> {
    refuse_if_unsupported(unit.billings())?;
    Ok(())
}

/// Two notices of one sale may have no id in common, so nothing narrower can be locked. Take it
/// before an order's lock or a license's.
pub(crate) fn lock_payments(unit: &mut UnitOfWork, project: ProjectId) -> Result<(), Fault> {
    unit.locks()?
        .lock(Digest::of(&["payments", &project.to_string()]))
}

/// The item that a key was sold as, or its present one if that has been deleted since.
pub(super) fn item_sold_as(
    unit: &mut UnitOfWork,
    license: &License,
    billing: &Billing,
) -> Result<Item, Error> {
    if let Some(id) = billing.sold_as
        && let Some(item) = unit.items()?.find(id)?
    {
        return Ok(item);
    }
    item_of(unit, license.item_id)
}

pub(crate) fn billing_of(unit: &mut UnitOfWork, license: &License) -> Result<Billing, Fault> {
    match saved_billing(unit, license)? {
        Some(billing) => Ok(billing),
        None => billing_by_purchase(unit, license),
    }
}

pub(super) fn saved_billing(
    unit: &mut UnitOfWork,
    license: &License,
) -> Result<Option<Billing>, Fault> {
    match if_supported(unit.billings())? {
        Some(billings) => billings.find(license.id),
        None => Ok(None),
    }
}

/// A storage of 0.1.0 has only what the purchase's [`StripeLink`](super::StripeLink) keeps.
pub(super) fn save_billing(
    unit: &mut UnitOfWork,
    license: &License,
    billing: &Billing,
) -> Result<(), Fault> {
    match if_supported(unit.billings())? {
        Some(billings) => billings.save(license.id, billing),
        None => Ok(()),
    }
}

/// 0.1.0 noted on the purchase what Stripe had done to its keys.
fn billing_by_purchase(unit: &mut UnitOfWork, license: &License) -> Result<Billing, Fault> {
    let Some(order_id) = &license.order_id else {
        return Ok(Billing::default());
    };

    let purchases = unit.purchases()?.with_order(license.project_id, order_id)?;
    let purchase = purchases
        .into_iter()
        .find(|it| it.item_id == license.item_id);
    let Some(link) = purchase.and_then(|it| it.stripe) else {
        return Ok(Billing::default());
    };

    Ok(Billing {
        is_sold: true,
        is_disputed: link.is_disputed,
        is_revoked_by_shop: stores_billing(unit)? && is_revoked_by_stripe(unit, license)?,
        subscription_id: link.subscription_id.map(|id| qualified(STRIPE, &id)),
        covered_through: link.paid_through,
        base_expiry: link.paid_through,
        paid_through: link.paid_through,
        ..Billing::default()
    })
}

fn is_revoked_by_stripe(unit: &mut UnitOfWork, license: &License) -> Result<bool, Fault> {
    if license.revoked_at.is_none() {
        return Ok(false);
    }

    let filter = EventFilter {
        license_id: Some(license.id),
        kind: Some(EventType::KeyRevoked),
        ..EventFilter::default()
    };
    let events = unit.events()?.list(filter, PageRequest::default())?;
    Ok(events.iter().any(|event| event.actor == STRIPE))
}
