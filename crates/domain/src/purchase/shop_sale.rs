//! What becomes of a sale that a shop reports: it is fulfilled once, or it waits for the seller.

use std::collections::BTreeMap;

use super::affected::AffectedIds;
use super::billing::stores_billing;
use super::customer::find_customer;
use super::fact::{add_fact, facts_about};
use super::fulfil::{count_keys, fulfil};
use super::ids::{self, qualified};
use super::matching::match_sale;
use super::model::storable_amount;
use super::unmatched::{announce_unmatched, list_sale, unlist_order, waiting_sales};
use super::{Fact, Lack, Line, STRIPE, ShopFact, ShopSale};
use crate::catalog::{Item, ProjectId};
use crate::license::MOST_AT_ONCE;
use crate::{Context, Error, Fault, Invalid, UnitOfWork, check};

pub(super) fn record_sale(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    sale: ShopSale,
) -> Result<(), Error> {
    let mut sale = as_stored(unit.cx, shop, sale)?;
    sale.order.is_test &= stores_billing(unit)?;

    if sale.order.email.is_none()
        && let Some(id) = &sale.customer_id
        && let Some(customer) = find_customer(unit, project, id)?
    {
        sale.order.email = Some(customer.email);
        sale.order.name = customer.name;
    }

    sell_once(unit, shop, project, &sale)
}

/// Checks a sale, and puts its shop's name before each id.
fn as_stored(cx: &Context, shop: &str, mut sale: ShopSale) -> Result<ShopSale, Invalid> {
    check::order_id(&sale.order.order_id)?;
    sale.order = sale.order.sanitized();
    sale.order.order_id = ids::order_id(cx, shop, &sale.order.order_id);

    let has_amounts = sale.lines.iter().any(|line| line.amount_cents.is_some());
    let first = sale
        .lines
        .first_mut()
        .ok_or(Invalid::new("lines", "must not be empty"))?;
    if !has_amounts {
        first.amount_cents = sale.order.amount_cents;
    }

    let order = &mut sale.order;
    let mut shops_ids = vec![
        &mut order.payment_id,
        &mut order.subscription_id,
        &mut sale.customer_id,
    ];
    for line in &mut sale.lines {
        check::within("quantity", line.quantity, 1..=check::LARGEST_COUNT)?;
        check::optional_text("id", &line.id, 500)?;
        check::optional_text("id", &line.named_item, 500)?;

        line.amount_cents = storable_amount(line.amount_cents);
        shops_ids.push(&mut line.sold_id);
    }

    for id in shops_ids.into_iter().flatten() {
        check::shop_id(id)?;
        *id = qualified(shop, id);
    }
    Ok(sale)
}

/// Tries again the sales of these subscriptions that have no item, since the price may be known now.
pub(super) fn retry_sales(
    unit: &mut UnitOfWork,
    project: ProjectId,
    affected: &AffectedIds,
) -> Result<(), Error> {
    for subscription in &affected.subscriptions {
        let mut sales: BTreeMap<_, (String, ShopSale)> = BTreeMap::new();
        for waiting in waiting_sales(unit, project, subscription)? {
            if waiting.lack != Lack::Item
                || waiting.order.subscription_id.as_ref() != Some(subscription)
            {
                continue;
            }

            sales
                .entry(waiting.order.order_id.clone())
                .and_modify(|(_, sale)| sale.lines.push(waiting.line.clone()))
                .or_insert_with(|| (waiting.shop.clone(), waiting.sale()));
        }

        for (shop, sale) in sales.into_values() {
            sell_once(unit, &shop, project, &sale)?;
        }
    }
    Ok(())
}

fn sell_once(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    sale: &ShopSale,
) -> Result<(), Error> {
    let order_id = &sale.order.order_id;
    let earlier = unit.purchases()?.with_order(project, order_id)?;
    if earlier
        .iter()
        .any(|purchase| purchase.shop_name().is_some())
    {
        return Ok(());
    }

    let matches = match_sale(unit, shop, project, sale)?;

    let is_too_large = count_keys(sale, &matches.matched) > u64::from(MOST_AT_ONCE);
    let needs_seller = sale.is_extra || is_too_large;

    // The seller may have dismissed it since.
    if (matches.matched.is_empty() || needs_seller) && is_reported(unit, project, order_id)? {
        return Ok(());
    }
    if needs_seller {
        return list_for_seller(unit, shop, project, sale, matches.matched);
    }

    unlist_order(unit, project, order_id, Lack::Item)?;

    if !matches.unmatched.is_empty() {
        report(
            unit,
            shop,
            project,
            sale,
            matches.unmatched,
            matches.awaits_price,
        )?;
    }
    fulfil(unit, shop, shop, sale, matches.matched)?;
    Ok(())
}

fn list_for_seller(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    sale: &ShopSale,
    matched: Vec<(Line, Item)>,
) -> Result<(), Error> {
    let mut lines = Vec::new();
    for (mut line, item) in matched {
        if item.settings.keys_enabled {
            line.named_item = Some(item.id.to_string());
            lines.push(line);
        }
    }
    if lines.is_empty() {
        return Ok(());
    }

    let order_id = sale.order.order_id.clone();
    add_fact(unit, project, &ShopFact::Reported { order_id })?;
    Ok(list_sale(
        unit,
        shop,
        project,
        &ShopSale {
            lines,
            ..sale.clone()
        },
        Lack::Key,
    )?)
}

pub(super) fn is_reported(
    unit: &mut UnitOfWork,
    project: ProjectId,
    order_id: &str,
) -> Result<bool, Fault> {
    let facts = facts_about(unit, project, &[order_id.to_owned()])?;
    Ok(facts
        .iter()
        .any(|it| matches!(it, ShopFact::Reported { .. })))
}

fn report(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    sale: &ShopSale,
    lines: Vec<Line>,
    awaits_price: bool,
) -> Result<(), Error> {
    let order_id = sale.order.order_id.clone();
    let unmatched = ShopSale {
        lines,
        ..sale.clone()
    };

    if stores_billing(unit)? {
        list_sale(unit, shop, project, &unmatched, Lack::Item)?;
    }
    if awaits_price {
        return Ok(());
    }

    // A storage of 0.1.0 has only the first of these, and the claim page reads it.
    let mut is_new = true;
    if shop == STRIPE {
        is_new &= unit.ledger()?.add(
            project,
            &Fact::Unmatched {
                checkout: order_id.clone(),
            },
        )?;
    }
    if shop != STRIPE || stores_billing(unit)? {
        is_new &= add_fact(unit, project, &ShopFact::Reported { order_id })?;
    }

    if is_new {
        // A link is worth naming even where the price has taken its place in the list.
        let has_link = sale
            .lines
            .iter()
            .any(|it| it.sold_id.as_deref().is_some_and(ids::is_payment_link));
        let announced = if has_link && sale.lines.len() == 1 {
            sale
        } else {
            &unmatched
        };
        announce_unmatched(unit, shop, shop, project, announced, None)?;
    }
    Ok(())
}
