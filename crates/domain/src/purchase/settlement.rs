//! The seller's answer to an unmatched sale.

use super::affected::AffectedIds;
use super::billing::{billing_of, item_sold_as, lock_payments, save_billing};
use super::customer::{Buyer, readdress};
use super::fact::add_fact;
use super::fulfil::fulfil;
use super::sale::licenses_of;
use super::settle::{save_changes, settle};
use super::settle_plan::change_plan;
use super::unmatched::find_unmatched;
use super::{Lack, Purchase, ShopFact, UnmatchedSale, UnmatchedSaleId};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, find_item};
use crate::event::{EventType, NewEvent, record_event};
use crate::license::{License, LicenseId, LicenseView, find_license, license_to_change};
use crate::{Context, Error, Fault, Invalid, Outcome, Rejection, UnitOfWork, check};

/// What an unmatched sale lacked.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Settlement {
    /// It is for this item. A sale gets its keys, and a changed subscription's key moves.
    Item(ItemId),
    /// This key was issued for it by hand, and becomes its own.
    Key(LicenseId),
    /// Its keys go to this address.
    Address(String),
}

impl Settlement {
    /// Reads a request that gives exactly one of the three.
    pub fn parse(
        item: Option<ItemId>,
        key: Option<LicenseId>,
        email: Option<String>,
    ) -> Result<Self, Invalid> {
        match (item, key, email) {
            (Some(id), None, None) => Ok(Self::Item(id)),
            (None, Some(id), None) => Ok(Self::Key(id)),
            (None, None, Some(email)) => Ok(Self::Address(email)),
            _ => Err(Invalid::new(
                "item_id",
                "or key_id or email must be given, and only one",
            )),
        }
    }
}

/// Gives an unmatched sale what it lacks, and returns its keys. What its shop has said since applies
/// at once.
pub fn settle_unmatched(
    cx: &Context,
    actor: Actor,
    id: UnmatchedSaleId,
    settlement: Settlement,
) -> Outcome<Vec<LicenseView>> {
    cx.write_as(actor, move |unit, actor| {
        let sale = lock_sale(unit, actor, id)?;

        let licenses = match (sale.lack, settlement) {
            (Lack::Item | Lack::Key, Settlement::Item(item)) => {
                let item = item_for(unit, actor, &sale, item)?;
                let purchases = give_item(unit, actor.name(), &sale, item)?;
                licenses_of_all(unit, &purchases)?
            }
            (Lack::Item | Lack::Key, Settlement::Key(key)) => give_key(unit, actor, &sale, key)?,
            (Lack::Plan(key), Settlement::Item(item)) => give_plan(unit, actor, &sale, key, item)?,
            (Lack::Address, Settlement::Address(email)) => give_address(unit, actor, &sale, email)?,
            (Lack::Address, _) => {
                return Err(Invalid::new("email", "is what this sale lacks").into());
            }
            (_, _) => return Err(Invalid::new("item_id", "is what this sale lacks").into()),
        };

        Ok(licenses
            .into_iter()
            .map(|it| it.view(actor, unit.now))
            .collect())
    })
}

/// Takes a sale off the list, as one that needs no key.
pub fn dismiss_unmatched(cx: &Context, actor: Actor, id: UnmatchedSaleId) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let sale = lock_sale(unit, actor, id)?;
        unit.unmatched_sales()?.delete(id)?;

        // Otherwise the next notice would list it again.
        if matches!(sale.lack, Lack::Item | Lack::Key) {
            let order_id = sale.order.order_id.clone();
            add_fact(unit, sale.project_id, &ShopFact::Reported { order_id })?;
        }

        let event =
            NewEvent::new(EventType::PurchaseDismissed, sale.project_id).with("shop", &sale.shop);
        Ok(record_event(
            unit,
            actor.name(),
            sale.order.describe(event),
        )?)
    })
}

fn lock_sale(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: UnmatchedSaleId,
) -> Result<UnmatchedSale, Error> {
    let project = find_unmatched(unit, actor, id)?.project_id;
    actor.require(Permission::ManageKeys)?;

    lock_payments(unit, project)?;
    find_unmatched(unit, actor, id)
}

fn item_for(
    unit: &mut UnitOfWork,
    actor: &Actor,
    sale: &UnmatchedSale,
    id: ItemId,
) -> Result<Item, Error> {
    let item = find_item(unit, actor, id)?;
    item.ensure_is_of(sale.project_id)?;
    Ok(item)
}

fn licenses_of_all(unit: &mut UnitOfWork, purchases: &[Purchase]) -> Result<Vec<License>, Fault> {
    let mut licenses = Vec::new();
    for purchase in purchases {
        licenses.extend(licenses_of(unit, purchase)?);
    }
    Ok(licenses)
}

pub(super) fn give_item(
    unit: &mut UnitOfWork,
    actor: &str,
    sale: &UnmatchedSale,
    item: Item,
) -> Result<Vec<Purchase>, Error> {
    unit.unmatched_sales()?.delete(sale.id)?;
    fulfil(
        unit,
        actor,
        &sale.shop,
        &sale.sale(),
        vec![(sale.line.clone(), item)],
    )
}

fn give_key(
    unit: &mut UnitOfWork,
    actor: &Actor,
    sale: &UnmatchedSale,
    id: LicenseId,
) -> Result<Vec<License>, Error> {
    let mut license = license_to_change(unit, actor, id)?;
    if license.project_id != sale.project_id {
        return Err(Invalid::new("key_id", "must be a key of the same project").into());
    }
    license.ensure_not_revoked()?;

    let order_id = &sale.order.order_id;
    let billing = billing_of(unit, &license)?;
    let has_other_order = license.order_id.as_ref().is_some_and(|own| own != order_id);
    let subscription = &sale.order.subscription_id;
    if billing.is_sold || (has_other_order && subscription.is_none()) {
        return Err(Rejection::conflict("this key belongs to another order").into());
    }

    // The sale takes the keys that have its order or its subscription as its own.
    let before = license.settings.clone();
    if has_other_order {
        license.settings.subscription_id.clone_from(subscription);
    } else {
        license.order_id = Some(order_id.clone());
    }
    unit.licenses()?.update(&license)?;
    save_changes(unit, actor.name(), &license, &before)?;

    let item = item_sold_as(unit, &license, &billing)?;
    let purchases = give_item(unit, actor.name(), sale, item)?;
    if has_other_order {
        return Ok(vec![find_license(unit, actor, id)?]);
    }
    Ok(licenses_of_all(unit, &purchases)?)
}

fn give_plan(
    unit: &mut UnitOfWork,
    actor: &Actor,
    sale: &UnmatchedSale,
    key: LicenseId,
    item: ItemId,
) -> Result<Vec<License>, Error> {
    let item = item_for(unit, actor, sale, item)?;
    item.ensure_has_keys()?;
    let mut license = license_to_change(unit, actor, key)?;
    license.ensure_not_revoked()?;

    let mut billing = billing_of(unit, &license)?;
    billing.sold_id.clone_from(&sale.line.sold_id);
    if item.id != license.item_id {
        change_plan(unit, actor.name(), &mut license, &mut billing, &item)?;
    }
    save_billing(unit, &license, &billing)?;
    unit.unmatched_sales()?.delete(sale.id)?;

    let mut affected = AffectedIds::default();
    affected.add_readings(unit.cx, &license);
    settle(unit, actor.name(), sale.project_id, affected)?;
    Ok(vec![find_license(unit, actor, key)?])
}

fn give_address(
    unit: &mut UnitOfWork,
    actor: &Actor,
    sale: &UnmatchedSale,
    email: String,
) -> Result<Vec<License>, Error> {
    check::email("email", &email)?;
    unit.unmatched_sales()?.delete(sale.id)?;

    let purchases = unit
        .purchases()?
        .with_order(sale.project_id, &sale.order.order_id)?;
    let buyer = Buyer {
        email: Some(email),
        name: None,
    };
    readdress(unit, actor.name(), &purchases, &Buyer::default(), &buyer)?;
    Ok(licenses_of_all(unit, &purchases)?)
}
