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
    let mut ids: Vec<String> = start.iter().map(|id| (*id).to_owned()).collect();
    let mut facts = Vec::new();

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

    let mut ids = Vec::new();
    ids.extend(before.payment_id.as_deref());
    ids.extend(before.subscription_id.as_deref());
    let (_, facts) = linked_ids_and_facts(unit, item.project_id, &ids)?;
    let balance = Balance::of(&before, purchase.created_at, &facts);

    let after = StripeLink {
        paid_through: balance.paid_through,
        is_disputed: balance.is_disputed,
        ..before.clone()
    };
    if after != before {
        for mut license in lock_licenses_of(unit, &item, order_id)? {
            if after.paid_through != before.paid_through
                && let Some(through) = after.paid_through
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
    old_paid_through: Option<Time>,
    through: Time,
) -> Result<(), Fault> {
    let expires_at = license.terms().expires_at;

    // Time that the seller gave on top of what is paid is not taken away.
    let through = match (old_paid_through, expires_at) {
        (None, _) => through,
        (Some(_), None) => return Ok(()),
        (Some(old_paid_through), Some(expiry)) if through < old_paid_through => {
            let extra = (expiry - old_paid_through).max(TimeDelta::zero());
            expiry.min(through + extra)
        }
        (Some(_), Some(expiry)) => expiry.max(through),
    };
    if expires_at == Some(through) {
        return Ok(());
    }

    let terms = &mut license.settings.terms;
    terms.expires_at = Some(through);
    if old_paid_through.is_none() && terms.grace_days.is_none() {
        terms.grace_days = Some(SUBSCRIPTION_GRACE_DAYS);
    }

    let kind = if expires_at < Some(through) {
        EventType::KeyRenewed
    } else {
        EventType::KeyUpdated
    };
    let event = license.event(kind).with("expires_at", through);
    save_license(unit, ACTOR, license, event)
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
    let event = license.event(kind).with("disputed", is_disputed);
    save_license(unit, ACTOR, license, event)
}
