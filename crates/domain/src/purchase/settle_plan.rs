//! Moving a subscription's keys to the items that it is for, and scaling their seats.

use std::collections::BTreeMap;

use super::history::History;
use super::ids::shop_of;
use super::plan::{Listing, Plan, SubscriptionKey, free_line, plan};
use super::sale::item_of;
use super::settle::SoldKey;
use super::unmatched::{announce_unmatched, list_sale, waiting_sales};
use super::{Billing, Lack, Line, Order, ShopSale, SubscriptionLine, SubscriptionStatus};
use crate::catalog::{Item, ItemId};
use crate::license::{License, move_license};
use crate::{Error, UnitOfWork};

pub(super) fn settle_plans(
    unit: &mut UnitOfWork,
    actor: &str,
    keys: &mut [SoldKey],
    listing: &Listing,
) -> Result<(), Error> {
    // A subscription's keys of one item move together, so none of them is in another's way.
    let mut subscriptions: BTreeMap<_, Vec<(ItemId, Vec<usize>)>> = BTreeMap::new();
    for (index, key) in keys.iter().enumerate() {
        if key.license.revoked_at.is_some() || key.history.states.is_empty() {
            continue;
        }

        let groups = subscriptions
            .entry(key.billing.subscription_id.clone())
            .or_default();
        match groups
            .iter_mut()
            .find(|(item, _)| *item == key.license.item_id)
        {
            Some((_, group)) => group.push(index),
            None => groups.push((key.license.item_id, vec![index])),
        }
    }

    for groups in subscriptions.values() {
        for (item, group) in groups {
            let other_groups = groups.iter().filter(|(other, _)| other != item);
            let others: Vec<_> = other_groups.map(|(_, group)| group[0]).collect();

            for index in group {
                settle_plan(unit, actor, keys, *index, &others, listing)?;
            }
        }
    }
    Ok(())
}

pub(super) fn subscription_key(key: &SoldKey) -> SubscriptionKey<'_> {
    SubscriptionKey {
        item: key.license.item_id,
        billing: &key.billing,
    }
}

fn settle_plan(
    unit: &mut UnitOfWork,
    actor: &str,
    keys: &mut [SoldKey],
    index: usize,
    others: &[usize],
    listing: &Listing,
) -> Result<(), Error> {
    let key = &keys[index];
    let others: Vec<_> = others
        .iter()
        .map(|other| subscription_key(&keys[*other]))
        .collect();
    let Some(plan) = plan(subscription_key(key), &others, &key.history.states, listing) else {
        return Ok(());
    };

    let lines = newest_lines(&key.history);
    let new_line = free_line(&others, lines, listing)
        .or(lines.first())
        .cloned();

    follow_plan(unit, actor, &mut keys[index], &plan)?;
    report_plan(unit, actor, &mut keys[index], &plan, new_line)
}

/// Once a subscription has ended, nothing in it is worth the seller's time.
fn newest_lines(history: &History) -> &[SubscriptionLine] {
    match history.states.last() {
        Some(state) if state.status != SubscriptionStatus::Ended => &state.lines,
        _ => &[],
    }
}

/// Moves a subscription's key, with the seats that the seller added to it.
pub(super) fn change_plan(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &mut License,
    billing: &mut Billing,
    item: &Item,
) -> Result<(), Error> {
    let old = item_of(unit, license.item_id)?;
    let added_seats = billing.added_seats(license.terms(), &old.settings.offer);
    Ok(move_license(
        unit,
        actor,
        license,
        billing,
        item,
        added_seats,
    )?)
}

fn follow_plan(
    unit: &mut UnitOfWork,
    actor: &str,
    key: &mut SoldKey,
    plan: &Plan,
) -> Result<(), Error> {
    let item = item_of(unit, plan.item)?;
    if item.id != key.license.item_id {
        change_plan(unit, actor, &mut key.license, &mut key.billing, &item)?;
        key.stored_settings = key.license.settings.clone();
    }

    if let Some(end) = plan.ends_at {
        key.balance.cover = key.balance.cover.map(|cover| cover.until(end));
    }
    if plan.sold_id.is_some() {
        key.billing.sold_id.clone_from(&plan.sold_id);
    }
    if let Some(quantity) = plan.quantity {
        key.billing.follow_quantity(
            &mut key.license.settings.terms,
            quantity,
            &item.settings.offer,
        );
    }
    Ok(())
}

/// Lists a key whose plan has no item, once, and takes it off the list when that is over.
fn report_plan(
    unit: &mut UnitOfWork,
    actor: &str,
    key: &mut SoldKey,
    plan: &Plan,
    new_line: Option<SubscriptionLine>,
) -> Result<(), Error> {
    let mut unmatched_ids = Vec::new();
    if plan.is_unmatched {
        unmatched_ids.extend(
            newest_lines(&key.history)
                .iter()
                .map(|it| it.sold_id.clone()),
        );
    }
    if unmatched_ids == key.billing.unmatched_ids {
        return Ok(());
    }
    key.billing.unmatched_ids = unmatched_ids;

    let license = &key.license;
    let lack = Lack::Plan(license.id);
    let subscription = key.billing.subscription_id.clone().unwrap_or_default();
    for earlier in waiting_sales(unit, license.project_id, &subscription)? {
        if earlier.lack == lack {
            unit.unmatched_sales()?.delete(earlier.id)?;
        }
    }

    if !plan.is_unmatched {
        return Ok(());
    }
    let Some(line) = new_line else {
        return Ok(());
    };

    let shop = shop_of(&line.sold_id).unwrap_or_default().to_owned();
    let order_id = license.order_id.clone().unwrap_or(subscription);
    let sale = ShopSale::new(order_beside(license, order_id), vec![Line::from(line)]);

    list_sale(unit, &shop, license.project_id, &sale, lack)?;
    announce_unmatched(
        unit,
        actor,
        &shop,
        license.project_id,
        &sale,
        Some(license.id),
    )?;
    Ok(())
}

/// An order of the same buyer and subscription as a key.
pub(super) fn order_beside(license: &License, order_id: String) -> Order {
    let settings = &license.settings;

    Order {
        email: settings.email.clone(),
        name: settings.name.clone(),
        subscription_id: settings.subscription_id.clone(),
        is_test: settings.terms.test,
        ..Order::new(order_id)
    }
}
