//! Keys that a seller ties to a payment or a subscription catch up with what its shop has said.

use std::collections::BTreeSet;

use super::Lack;
use super::affected::AffectedIds;
use super::billing::{billing_of, lock_payments, save_billing, stores_billing};
use super::ids::{at_stripe, is_any_shops};
use super::sale::item_of;
use super::settle::settle;
use super::settlement::give_item;
use super::unmatched::waiting_sales;
use crate::access::Actor;
use crate::catalog::ProjectId;
use crate::license::{License, LicenseId, LicenseSettings, find_license};
use crate::{Context, Error, Fault, UnitOfWork};

/// For an edit that may change a license's ids or billing, and so needs this lock before the license's.
pub(crate) fn lock_payments_of(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
) -> Result<(), Error> {
    if stores_billing(unit)? {
        let project = find_license(unit, actor, id)?.project_id;
        lock_payments(unit, project)?;
    }
    Ok(())
}

/// For a revoked license that the seller revokes too, after which nothing earns a new key for it.
pub(crate) fn forbid_replacement(unit: &mut UnitOfWork, license: &License) -> Result<(), Fault> {
    if !stores_billing(unit)? {
        return Ok(());
    }

    let mut billing = billing_of(unit, license)?;
    billing.is_revoked_by_shop = false;
    billing.is_revoked_by_refund = false;
    save_billing(unit, license, &billing)
}

/// Whether a license has an id that any notice could match.
pub(crate) fn may_be_followed(
    cx: &Context,
    settings: &LicenseSettings,
    order_id: Option<&str>,
) -> bool {
    settings.subscription_id.is_some()
        || settings.payment_id.is_some()
        || order_id.is_some_and(|id| is_any_shops(cx, id))
}

/// For stored licenses that have just been given the same ids. They are read again afterwards.
pub(crate) fn link_keys(
    unit: &mut UnitOfWork,
    actor: &str,
    licenses: &mut [License],
) -> Result<(), Error> {
    let Some(first) = licenses.first() else {
        return Ok(());
    };
    let project = first.project_id;
    lock_payments(unit, project)?;

    // Without a billing of its own, a key whose ids were cleared would take its purchase's again.
    let mut billing = billing_of(unit, first)?;
    // That its new payment stands does not mean that the old one's money has come back.
    billing.is_revoked_by_shop = false;
    save_billing(unit, first, &billing)?;

    let mut affected = AffectedIds::default();
    affected.add_readings(unit.cx, first);
    if !billing.is_sold {
        settle_own_sale(unit, actor, first, &affected)?;
    }
    settle(unit, actor, project, affected)?;

    for license in licenses {
        read_again(unit, license)?;
    }
    Ok(())
}

/// A key that is issued with the ids of an unmatched sale is that sale's key.
fn settle_own_sale(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &License,
    affected: &AffectedIds,
) -> Result<(), Error> {
    let mut found = Vec::new();
    for id in affected.subscriptions.union(&affected.payments) {
        for sale in waiting_sales(unit, license.project_id, id)? {
            let has = |ids: &BTreeSet<String>, id: &Option<String>| {
                id.as_ref().is_some_and(|id| ids.contains(id))
            };
            let is_own = has(&affected.subscriptions, &sale.order.subscription_id)
                || has(&affected.payments, &sale.order.payment_id);

            if is_own && sale.lack == Lack::Item && !found.contains(&sale) {
                found.push(sale);
            }
        }
    }

    // Of several lines, only the seller knows which it is for.
    if let [sale] = found.as_slice() {
        let item = item_of(unit, license.item_id)?;
        give_item(unit, actor, sale, item)?;
    }
    Ok(())
}

/// For licenses that have just been imported. Those that may have changed are read again.
pub(crate) fn link_imported<'a>(
    unit: &mut UnitOfWork,
    actor: &str,
    project: ProjectId,
    licenses: impl IntoIterator<Item = &'a mut License>,
) -> Result<(), Error> {
    let mut asked = Vec::new();
    for license in licenses {
        let mut own = AffectedIds::default();
        own.add_readings(unit.cx, license);

        // The ledger of 0.1.0 has Stripe's ids bare.
        let mut ids: Vec<_> = own.subscriptions.union(&own.payments).cloned().collect();
        ids.extend(
            ids.clone()
                .iter()
                .filter_map(|id| at_stripe(id))
                .map(str::to_owned),
        );
        asked.push((license, ids));
    }

    let all: BTreeSet<_> = asked.iter().flat_map(|(_, ids)| ids.clone()).collect();
    let mentioned = unit
        .shop_ledger()?
        .mentioned(project, &Vec::from_iter(all))?;
    let mentioned = BTreeSet::from_iter(mentioned);
    asked.retain(|(_, ids)| ids.iter().any(|id| mentioned.contains(id)));

    let mut affected = AffectedIds::default();
    for (license, _) in &asked {
        affected.add_readings(unit.cx, license);
    }
    settle(unit, actor, project, affected)?;

    for (license, _) in asked {
        read_again(unit, license)?;
    }
    Ok(())
}

fn read_again(unit: &mut UnitOfWork, license: &mut License) -> Result<(), Fault> {
    let now = unit.now;
    if let Some(stored) = unit.licenses()?.find(license.id, now)? {
        *license = stored;
    }
    Ok(())
}
