//! Bringing a purchase's keys in line with the facts about its payments.

use chrono::TimeDelta;

use super::ledger::Balance;
use super::refund::{lock_licenses_of, reverse_order};
use super::sale::lock_order;
use super::{Fact, Purchase, StripeLink};
use crate::catalog::ProjectId;
use crate::event::EventType;
use crate::license::{License, save_license};
use crate::time::Time;
use crate::{Error, Fault, Rejection, UnitOfWork};

pub(super) const ACTOR: &str = "stripe";

/// Stripe charges a renewal some time after the old period has ended.
pub(super) const SUBSCRIPTION_GRACE_DAYS: u32 = 3;

/// Every id and fact that a chain of facts joins to `start`: from a payment to its invoice, its
/// subscription, that subscription's other invoices, and so on.
pub(super) fn linked_ids_and_facts(
    unit: &mut UnitOfWork,
    project: ProjectId,
    start: &[&str],
) -> Result<(Vec<String>, Vec<Fact>), Fault> {
    let (mut ids, mut facts): (Vec<String>, _) = (
        start.iter().map(|id| (*id).to_owned()).collect(),
        Vec::new(),
    );
    let mut visited = 0;
    while let Some(id) = ids.get(visited) {
        for fact in unit.ledger()?.about(project, id)? {
            for id in fact.ids() {
                if !id.is_empty() && !ids.iter().any(|known| known == id) {
                    ids.push(id.to_owned());
                }
            }
            facts.push(fact);
        }
        visited += 1;
    }
    Ok((ids, facts))
}

/// Only a change in what the facts add up to touches the keys, so a seller's own edits survive
/// events that say nothing new.
pub(super) fn settle(unit: &mut UnitOfWork, purchase: &Purchase) -> Result<(), Error> {
    let item = unit
        .items()?
        .find(purchase.item_id)?
        .ok_or(Rejection::NotFound("item"))?;
    let order_id = &purchase.order.order_id;
    let Some(mut purchase) = lock_order(unit, &item, order_id)? else {
        return Ok(());
    };
    let Some(before) = purchase.stripe.clone() else {
        return Ok(());
    };
    let ids: Vec<_> = before
        .payment_id
        .iter()
        .chain(&before.subscription_id)
        .map(String::as_str)
        .collect();
    let balance = Balance::of(
        &before,
        purchase.created_at,
        &linked_ids_and_facts(unit, item.project_id, &ids)?.1,
    );

    let after = StripeLink {
        paid_through: balance.paid_through,
        is_disputed: balance.is_disputed,
        ..before.clone()
    };
    if after != before {
        for mut license in lock_licenses_of(unit, item.id, order_id)? {
            if let Some(through) = after
                .paid_through
                .filter(|_| after.paid_through != before.paid_through)
            {
                move_expiry(unit, &mut license, before.paid_through, through)?;
            }
            if after.is_disputed != before.is_disputed && balance.reversal.is_none() {
                set_disputed(unit, &mut license, after.is_disputed)?;
            }
        }
        purchase.stripe = Some(after);
        unit.purchases()?.update(&purchase)?;
    }
    if let Some(reason) = balance.reversal {
        reverse_order(unit, ACTOR, &item, order_id, reason)?;
    }
    Ok(())
}

fn move_expiry(
    unit: &mut UnitOfWork,
    license: &mut License,
    was: Option<Time>,
    through: Time,
) -> Result<(), Fault> {
    let expires_at = license.terms().expires_at;
    // Time that the seller gave on top of what is paid is not taken away.
    let through = match (was, expires_at) {
        (None, _) => through,
        (Some(_), None) => return Ok(()),
        (Some(was), Some(expiry)) if through < was => {
            expiry.min(through + (expiry - was).max(TimeDelta::zero()))
        }
        (Some(_), Some(expiry)) => expiry.max(through),
    };
    if expires_at == Some(through) {
        return Ok(());
    }
    license.settings.terms.grace_days = license
        .terms()
        .grace_days
        .or(was.is_none().then_some(SUBSCRIPTION_GRACE_DAYS));
    let kind = if expires_at < Some(through) {
        EventType::KeyRenewed
    } else {
        EventType::KeyUpdated
    };
    license.settings.terms.expires_at = Some(through);
    save_license(
        unit,
        ACTOR,
        license,
        license.event(kind).with("expires_at", through),
    )
}

fn set_disputed(
    unit: &mut UnitOfWork,
    license: &mut License,
    is_disputed: bool,
) -> Result<(), Fault> {
    if license.revoked_at.is_some() || license.disputed_at.is_some() == is_disputed {
        return Ok(());
    }
    license.disputed_at = is_disputed.then_some(unit.now);
    let kind = match (is_disputed, license.is_suspended()) {
        (true, _) => EventType::KeySuspended,
        (false, true) => EventType::KeyUpdated,
        (false, false) => EventType::KeyResumed,
    };
    save_license(
        unit,
        ACTOR,
        license,
        license.event(kind).with("disputed", is_disputed),
    )
}
