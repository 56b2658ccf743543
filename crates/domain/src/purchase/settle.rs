//! Bringing purchases and keys in line with the facts about their payments.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::affected::{AffectedIds, AffectedKey, SaleIds};
use super::balance::Balance;
use super::billing::{save_billing, stores_billing};
use super::history::History;
use super::matching::listing_of;
use super::missing_keys::list_missing_keys;
use super::refund::note_refund;
use super::replacement::replace_if_earned;
use super::sale::{item_of, lock_order};
use super::settle_plan::settle_plans;
use super::{Billing, Purchase};
use crate::catalog::ProjectId;
use crate::event::EventType;
use crate::license::{License, LicenseSettings, revoke_license, save_license};
use crate::outbox::{Occasion, post_key_mail};
use crate::{Error, Fault, UnitOfWork};

/// A locked license, with all that is known of its sale.
pub(super) struct SoldKey {
    pub(super) license: License,
    pub(super) billing: Billing,
    pub(super) history: Rc<History>,
    pub(super) balance: Balance,
    /// The two as they are stored, to tell what has changed.
    pub(super) stored_settings: LicenseSettings,
    pub(super) stored_billing: Billing,
}

/// The caller holds the project's payment lock. Doing this again changes nothing.
pub(super) fn settle(
    unit: &mut UnitOfWork,
    actor: &str,
    project: ProjectId,
    affected: AffectedIds,
) -> Result<(), Error> {
    let purchases = affected.purchases(unit, project)?;
    let affected_keys = affected.keys(unit, project, &purchases)?;
    let mut histories = Histories::of(project);

    for purchase in &purchases {
        settle_purchase(unit, actor, purchase, &mut histories)?;
    }
    let mut keys = lock_keys(unit, actor, affected_keys, &mut histories)?;

    let mut replacements = Vec::new();
    for key in &mut keys {
        if replace_if_earned(unit, actor, key)? {
            replacements.push(key.license.id);
        }
    }

    let has_subscription =
        !affected.subscriptions.is_empty() || keys.iter().any(|key| key.history.is_subscription);
    if has_subscription && stores_billing(unit)? {
        let listing = listing_of(unit, project)?;
        settle_plans(unit, actor, &mut keys, &listing)?;
        list_missing_keys(
            unit,
            actor,
            project,
            &affected.subscriptions,
            &keys,
            &listing,
        )?;
    }

    for key in &mut keys {
        settle_key(unit, actor, key)?;
    }

    post_key_mail(unit, Occasion::Replacement, replacements, unit.now)?;
    Ok(())
}

/// The keys of one order share their history, and there may be thousands of them.
struct Histories {
    project: ProjectId,
    loaded: BTreeMap<SaleIds, Rc<History>>,
    joined: BTreeMap<SaleIds, SaleIds>,
}

impl Histories {
    fn of(project: ProjectId) -> Self {
        Self {
            project,
            loaded: BTreeMap::new(),
            joined: BTreeMap::new(),
        }
    }

    fn load(&mut self, unit: &mut UnitOfWork, ids: &SaleIds) -> Result<Rc<History>, Fault> {
        let history = match self.loaded.entry(ids.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let subscription = ids.subscription.as_deref();
                let history = History::load(unit, self.project, subscription, &ids.payments)?;
                unknown.insert(Rc::new(history))
            }
        };
        Ok(history.clone())
    }

    fn with_subscription(&mut self, unit: &mut UnitOfWork, ids: SaleIds) -> Result<SaleIds, Fault> {
        let joined = match self.joined.entry(ids) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let mut joined = unknown.key().clone();
                joined.find_subscription(unit, self.project)?;
                unknown.insert(joined)
            }
        };
        Ok(joined.clone())
    }
}

fn settle_purchase(
    unit: &mut UnitOfWork,
    actor: &str,
    purchase: &Purchase,
    histories: &mut Histories,
) -> Result<(), Error> {
    let item = item_of(unit, purchase.item_id)?;
    let Some(mut purchase) = lock_order(unit, &item, &purchase.order.order_id)? else {
        return Ok(());
    };

    let history = histories.load(unit, &purchase.sale_ids())?;
    let balance = Balance::of(&history, purchase.line_id.as_deref(), purchase.created_at);

    let before = purchase.clone();
    if let Some(link) = &mut purchase.stripe {
        link.is_disputed = balance.is_disputed;
        link.paid_through = balance.cover.map(|it| it.through).or(link.paid_through);
    }
    if purchase != before {
        unit.purchases()?.update(&purchase)?;
    }

    if let Some(reason) = balance.refund_reason() {
        note_refund(
            unit,
            actor,
            &item,
            &before.order.order_id,
            Some(purchase),
            reason,
        )?;
    }
    Ok(())
}

fn lock_keys(
    unit: &mut UnitOfWork,
    actor: &str,
    affected_keys: Vec<AffectedKey>,
    histories: &mut Histories,
) -> Result<Vec<SoldKey>, Fault> {
    let now = unit.now;
    let mut keys = Vec::new();
    let mut joined_lines = BTreeSet::new();

    for AffectedKey {
        license,
        mut billing,
        mut ids,
    } in affected_keys
    {
        let Some(mut license) = unit.licenses()?.lock(license.id, now)? else {
            continue;
        };
        let stored_settings = license.settings.clone();
        let stored_billing = billing.clone();

        let may_join =
            ids.subscription.is_none() && billing.subscription_id.is_none() && !billing.is_one_off;
        if may_join {
            ids = histories.with_subscription(unit, ids)?;
        }

        if let Some(subscription) = &ids.subscription {
            billing.join(subscription);

            // An order that did not say that it starts a subscription got a key for each unit.
            let line = (
                subscription.clone(),
                license.item_id,
                billing.line_id.clone(),
            );
            let counts = license.revoked_at.is_none() || billing.is_revoked_by_shop;
            if may_join && billing.is_sold && counts && !joined_lines.insert(line) {
                revoke_surplus(unit, actor, &mut license, billing)?;
                continue;
            }
        }

        if stores_billing(unit)? {
            write_ids(&mut license, &ids);
        }

        let history = histories.load(unit, &ids)?;
        keys.push(SoldKey {
            balance: Balance::of(&history, billing.line_id.as_deref(), license.created_at),
            license,
            billing,
            history,
            stored_settings,
            stored_billing,
        });
    }
    Ok(keys)
}

fn revoke_surplus(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &mut License,
    mut billing: Billing,
) -> Result<(), Fault> {
    let reason = "its order is a subscription, whose one key has all the seats";
    revoke_license(unit, actor, license, Some(reason))?;

    billing.is_revoked_by_shop = false;
    save_billing(unit, license, &billing)
}

/// Puts on a key the ids that it was found to have by its order.
fn write_ids(license: &mut License, ids: &SaleIds) {
    let settings = &mut license.settings;
    settings.subscription_id.clone_from(&ids.subscription);

    if settings.payment_id.is_none() && ids.payments.first() != license.order_id.as_ref() {
        settings.payment_id = ids.payments.first().cloned();
    }
}

fn settle_key(unit: &mut UnitOfWork, actor: &str, key: &mut SoldKey) -> Result<(), Error> {
    // A revoked key stays as it was, so that its replacement can go on from there.
    if key.license.revoked_at.is_some() {
        return Ok(());
    }

    if let Some(cover) = key.balance.cover {
        let item = item_of(unit, key.license.item_id)?;
        let terms = &mut key.license.settings.terms;

        // A subscription runs from its payment, whenever the key is first used.
        terms.start(unit.now);
        key.billing.follow_cover(terms, cover, &item.settings.offer);
    }
    save_changes(unit, actor, &key.license, &key.stored_settings)?;

    if let Some(reason) = key.balance.reversal {
        revoke_license(unit, actor, &mut key.license, Some(reason))?;
        key.billing.is_revoked_by_shop = true;
    } else if key.billing.is_disputed != key.balance.is_disputed {
        key.billing.is_disputed = key.balance.is_disputed;
        set_disputed(unit, actor, &mut key.license, key.balance.is_disputed)?;
    }

    if key.billing != key.stored_billing {
        save_billing(unit, &key.license, &key.billing)?;
    }
    Ok(())
}

/// Stores what has changed in a license's settings since `before`, with one event for all of it.
pub(super) fn save_changes(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &License,
    before: &LicenseSettings,
) -> Result<(), Fault> {
    let changed = license.settings.changed_since(before);
    if changed.is_empty() {
        return Ok(());
    }

    let old_expiry = before.terms.expires_at;
    let expiry = license.terms().expires_at;
    let kind = if old_expiry.is_some() && old_expiry < expiry {
        EventType::KeyRenewed
    } else {
        EventType::KeyUpdated
    };

    let mut event = license.event(kind).with("changed", changed);
    if expiry != old_expiry {
        event = event.with("expires_at", expiry);
    }
    save_license(unit, actor, license, event)
}

fn set_disputed(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &mut License,
    is_disputed: bool,
) -> Result<(), Fault> {
    if license.disputed_at.is_some() == is_disputed {
        return Ok(());
    }

    license.disputed_at = is_disputed.then_some(unit.now);

    let kind = match (is_disputed, license.is_suspended()) {
        (true, _) => EventType::KeySuspended,
        (false, true) => EventType::KeyUpdated,
        (false, false) => EventType::KeyResumed,
    };
    let event = license.event(kind).with("disputed", is_disputed);
    save_license(unit, actor, license, event)
}
