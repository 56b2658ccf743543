//! Orders from any other shop that extend a key, and issue none.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;

use super::affected::{AffectedIds, licenses_with};
use super::balance::Balance;
use super::billing::billing_of;
use super::fact::add_fact;
use super::history::History;
use super::ids::{readings, spellings};
use super::settle::{save_changes, settle};
use super::{
    Extension, Order, PaidPeriod, PaymentCase, PaymentChange, PaymentState, Purchase, ShopFact,
};
use crate::catalog::{Item, ItemId, ProjectId};
use crate::license::{License, MOST_DAYS, Terms};
use crate::time::{self, Time, days};
use crate::{Error, Fault, Invalid, Rejection, UnitOfWork};

/// The keys that a later order is about, revoked ones too. Empty for an order that issues its own.
pub(super) fn keys_renewed_by(
    unit: &mut UnitOfWork,
    project: ProjectId,
    item: ItemId,
    order: &Order,
) -> Result<Vec<License>, Fault> {
    let now = unit.now;
    if let Some(id) = order.renews {
        let found = unit.licenses()?.find(id, now)?;
        return Ok(Vec::from_iter(found.filter(|it| it.project_id == project)));
    }
    let Some(subscription) = &order.subscription_id else {
        return Ok(Vec::new());
    };

    // The keys of the same order are those of its other items.
    let mut keys = keys_of_subscription(unit, project, subscription)?;
    keys.retain(|key| key.order_id.as_ref() != Some(&order.order_id));

    if keys.iter().any(|key| key.item_id == item) {
        keys.retain(|key| key.item_id == item);
    }
    Ok(keys)
}

fn keys_of_subscription(
    unit: &mut UnitOfWork,
    project: ProjectId,
    id: &str,
) -> Result<Vec<License>, Fault> {
    let cx = unit.cx;
    let all_spellings: BTreeSet<_> = readings(cx, id)
        .iter()
        .flat_map(|id| spellings(cx, id))
        .collect();

    let mut found = BTreeMap::new();
    for id in readings(cx, id) {
        found.extend(licenses_with(unit, project, &id)?);
    }

    found.retain(|_, key| {
        key.settings
            .subscription_id
            .as_ref()
            .is_some_and(|id| all_spellings.contains(id))
    });
    Ok(found.into_values().collect())
}

/// Whether an order is to extend keys rather than issue them. It refuses one that could do neither.
pub(super) fn is_renewal(unit: &mut UnitOfWork, item: &Item, order: &Order) -> Result<bool, Error> {
    let keys = keys_renewed_by(unit, item.project_id, item.id, order)?;

    if order.renews.is_some() {
        let missing = Invalid::new("renews", "must be the id of a key in the item's project");
        keys.first().ok_or(missing)?.ensure_not_revoked()?;
    } else if keys.is_empty() || are_all_refunded(unit, &keys)? {
        return Ok(false);
    }

    let offer = &item.settings.offer;
    let has_term = offer.valid_days.is_some() || offer.updates_days.is_some() || offer.refill_uses;
    if order.paid_through.is_none() && !has_term {
        let reason = "this item has no valid_days or updates_days to extend a key by";
        return Err(Rejection::conflict(reason).into());
    }
    Ok(true)
}

/// A subscriber who pays again after a refund earns a new key. One whom the seller revoked does not.
fn are_all_refunded(unit: &mut UnitOfWork, keys: &[License]) -> Result<bool, Fault> {
    for key in keys {
        if !billing_of(unit, key)?.is_revoked_by_refund {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether another order has paid for an order's subscription beyond its own period.
pub(super) fn has_later_period(unit: &mut UnitOfWork, purchase: &Purchase) -> Result<bool, Fault> {
    let order = &purchase.order;
    if order.subscription_id.is_none() || order.paid_through.is_none() {
        return Ok(false);
    }

    let history = History::load(
        unit,
        purchase.project_id,
        order.subscription_id.as_deref(),
        &[],
    )?;
    let cover = Balance::of(&history, None, purchase.created_at).cover;
    Ok(cover.is_some_and(|it| !it.is_exact && it.paid_through > order.paid_through))
}

/// Names an order's period and payment among the facts.
fn id_among_facts(purchase: &Purchase) -> String {
    format!("purchase {}", purchase.id)
}

/// Applies the `paid_through` of a subscription's order, as a shop's invoice would be.
pub(super) fn record_period(
    unit: &mut UnitOfWork,
    actor: &str,
    purchase: &Purchase,
) -> Result<(), Error> {
    let order = &purchase.order;
    let Some(subscription) = &order.subscription_id else {
        return Ok(());
    };

    let project = purchase.project_id;
    let mut affected = AffectedIds::default();
    for key in keys_of_subscription(unit, project, subscription)? {
        affected.subscriptions.extend(key.settings.subscription_id);
    }

    if order.paid_through.is_some() && purchase.refunded_at.is_none() {
        let id = id_among_facts(purchase);
        for subscription in &affected.subscriptions {
            let period = PaidPeriod {
                as_of: Some(unit.now),
                end: order.paid_through,
                ..PaidPeriod::new(subscription.clone(), id.clone())
            };
            add_fact(unit, project, &period.into())?;
        }

        let payment = ShopFact::InvoicePayment {
            invoice_id: id.clone(),
            payment_id: id,
        };
        add_fact(unit, project, &payment)?;
    }

    settle(unit, actor, project, affected)
}

/// Extends an order's keys by its item's term, once for each unit.
pub(super) fn extend_by_term(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    purchase: &mut Purchase,
) -> Result<(), Fault> {
    let offer = &item.settings.offer;
    let total = |each: Option<u32>| {
        each.unwrap_or(0)
            .saturating_mul(purchase.order.quantity)
            .min(MOST_DAYS)
    };
    let extension = Extension::new(total(offer.valid_days), total(offer.updates_days));

    let now = unit.now;
    let extend = |end: &mut Option<Time>, count: u32| {
        if count > 0 {
            *end = end.map(|end| time::within_range(end.max(now) + days(count)));
        }
    };
    change_keys(unit, actor, purchase, |terms| {
        extend(&mut terms.expires_at, extension.days);
        extend(&mut terms.updates_until, extension.updates_days);
        terms.change_pending_spans(extension.days.into(), extension.updates_days.into());
        if offer.refill_uses {
            terms.uses = 0;
        }
    })?;

    purchase.extension = Some(extension);
    unit.purchases()?.update(purchase)
}

/// Takes back what a refunded order added to keys that it did not issue.
pub(super) fn take_back(
    unit: &mut UnitOfWork,
    actor: &str,
    purchase: &Purchase,
) -> Result<(), Error> {
    if let Some(extension) = purchase.extension {
        let shorten = |end: Option<Time>, by: TimeDelta| end.map(|end| end - by);
        change_keys(unit, actor, purchase, |terms| {
            terms.expires_at = shorten(terms.expires_at, days(extension.days));
            terms.updates_until = shorten(terms.updates_until, days(extension.updates_days));
            terms.change_pending_spans(
                -i64::from(extension.days),
                -i64::from(extension.updates_days),
            );
        })?;
    }

    if purchase.order.subscription_id.is_none() || purchase.order.paid_through.is_none() {
        return Ok(());
    }

    let refund = PaymentChange::new(
        id_among_facts(purchase),
        PaymentCase::Refund,
        PaymentState::Reversed,
        None,
    );
    let fact = ShopFact::from(refund);
    add_fact(unit, purchase.project_id, &fact)?;

    let mut affected = AffectedIds::default();
    affected.add(unit, purchase.project_id, &fact)?;
    settle(unit, actor, purchase.project_id, affected)
}

fn change_keys(
    unit: &mut UnitOfWork,
    actor: &str,
    purchase: &Purchase,
    change: impl Fn(&mut Terms),
) -> Result<(), Fault> {
    let now = unit.now;
    let keys = keys_renewed_by(unit, purchase.project_id, purchase.item_id, &purchase.order)?;

    for key in keys {
        let Some(mut license) = unit.licenses()?.lock(key.id, now)? else {
            continue;
        };
        if license.revoked_at.is_some() {
            continue;
        }

        let before = license.settings.clone();
        change(&mut license.settings.terms);
        save_changes(unit, actor, &license, &before)?;
    }
    Ok(())
}
