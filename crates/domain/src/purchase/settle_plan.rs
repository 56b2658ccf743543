//! Moving a subscription's keys to the items that it is for, and scaling their seats.

use std::collections::BTreeMap;

use super::fact::add_fact;
use super::history::History;
use super::ids::shop_of;
use super::matching::listing_of;
use super::plan::{Follower, Listing, Plan, plan};
use super::sale::item_of;
use super::settle::SoldKey;
use super::unmatched::{announce_unmatched, list_sale, waiting_sales};
use super::{Lack, Line, Order, ShopFact, ShopSale, SubscriptionLine, SubscriptionStatus};
use crate::catalog::{ItemId, ProjectId};
use crate::license::{License, move_license};
use crate::{Error, UnitOfWork};

pub(super) fn settle_plans(
    unit: &mut UnitOfWork,
    actor: &str,
    project: ProjectId,
    keys: &mut [SoldKey],
) -> Result<(), Error> {
    let mut by_subscription: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for key in keys {
        if key.license.revoked_at.is_none() && !key.history.states.is_empty() {
            let subscription = key.billing.subscription_id.clone();
            by_subscription.entry(subscription).or_default().push(key);
        }
    }
    if by_subscription.is_empty() {
        return Ok(());
    }

    let listing = listing_of(unit, project)?;
    for mut keys in by_subscription.into_values() {
        settle_subscription(unit, actor, &mut keys, &listing)?;
    }
    Ok(())
}

fn follower(key: &SoldKey) -> Follower<'_> {
    Follower {
        item: key.license.item_id,
        billing: &key.billing,
    }
}

fn settle_subscription(
    unit: &mut UnitOfWork,
    actor: &str,
    keys: &mut [&mut SoldKey],
    listing: &Listing,
) -> Result<(), Error> {
    // Keys of one item move together, so none of them is in another's way.
    let items_before: Vec<ItemId> = keys.iter().map(|key| key.license.item_id).collect();

    for index in 0..keys.len() {
        let mut others = Vec::new();
        for (other, item) in keys.iter().zip(&items_before) {
            if *item != items_before[index] {
                others.push(follower(other));
            }
        }

        let key = &keys[index];
        let Some(plan) = plan(follower(key), &others, &key.history.states, listing) else {
            continue;
        };

        let lines = newest_lines(&key.history).iter();
        let mut free = lines.filter(|line| !others.iter().any(|it| it.follows(line, listing)));
        let free_line = free.next().cloned();

        follow_plan(unit, actor, keys[index], &plan)?;
        report_plan(unit, actor, keys[index], &plan, free_line)?;
    }

    report_added_lines(unit, actor, keys, listing)
}

/// Once a subscription has ended, nothing in it is worth the seller's time.
fn newest_lines(history: &History) -> &[SubscriptionLine] {
    match history.states.last() {
        Some(state) if state.status != SubscriptionStatus::Ended => &state.lines,
        _ => &[],
    }
}

fn follow_plan(
    unit: &mut UnitOfWork,
    actor: &str,
    key: &mut SoldKey,
    plan: &Plan,
) -> Result<(), Error> {
    let mut item = item_of(unit, key.license.item_id)?;

    if plan.item != item.id {
        let added_seats = key
            .billing
            .added_seats(key.license.terms(), &item.settings.offer);
        item = item_of(unit, plan.item)?;

        move_license(
            unit,
            actor,
            &mut key.license,
            &mut key.billing,
            &item,
            added_seats,
        )?;
        key.stored_settings = key.license.settings.clone();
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
    free_line: Option<SubscriptionLine>,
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

    let Some(shop) = key.billing.unmatched_ids.first().and_then(|id| shop_of(id)) else {
        return Ok(());
    };
    let order_id = license.order_id.clone().unwrap_or(subscription);
    let sale = sale_beside(license, order_id, free_line);

    list_sale(unit, shop, license.project_id, &sale, lack)?;
    Ok(announce_unmatched(
        unit,
        actor,
        shop,
        license.project_id,
        &sale,
        Some(license.id),
    )?)
}

/// A line that is added to a subscription is paid for, but no sale gives it a key.
fn report_added_lines(
    unit: &mut UnitOfWork,
    actor: &str,
    keys: &[&mut SoldKey],
    listing: &Listing,
) -> Result<(), Error> {
    let Some(key) = keys.first() else {
        return Ok(());
    };
    let Some(oldest) = key.history.states.first() else {
        return Ok(());
    };
    if keys.iter().any(|key| !key.billing.unmatched_ids.is_empty()) {
        return Ok(());
    }

    let project = key.license.project_id;
    for line in newest_lines(&key.history) {
        let is_added = !oldest.lines.iter().any(|it| it.sold_id == line.sold_id);
        let needs_key = listing
            .items_of(&line.sold_id)
            .any(|it| it.settings.keys_enabled);
        let has_key = keys.iter().any(|key| follower(key).follows(line, listing));
        if !is_added || !needs_key || has_key {
            continue;
        }

        let order_id = format!("{}/{}", oldest.subscription_id, line.sold_id);
        let sale = sale_beside(&key.license, order_id.clone(), Some(line.clone()));
        if add_fact(unit, project, &ShopFact::Reported { order_id })? {
            let shop = shop_of(&line.sold_id).unwrap_or_default();
            list_sale(unit, shop, project, &sale, Lack::Item)?;
            announce_unmatched(unit, actor, shop, project, &sale, None)?;
        }
    }
    Ok(())
}

/// A sale of `line` to the buyer of a subscription's key.
fn sale_beside(license: &License, order_id: String, line: Option<SubscriptionLine>) -> ShopSale {
    let settings = &license.settings;
    let order = Order {
        email: settings.email.clone(),
        name: settings.name.clone(),
        subscription_id: settings.subscription_id.clone(),
        is_test: settings.terms.test,
        ..Order::new(order_id)
    };

    let line = match line {
        Some(line) => Line::from(line),
        None => Line::new(None),
    };
    ShopSale::new(order, vec![line])
}
