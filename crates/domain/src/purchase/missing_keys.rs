//! A subscription that runs for an item is listed while it has no key of that item.
//!
//! It may have had no checkout, or its buyer was imported without its id, or it has gained a line.
//! Or its sale is on the way, and then it soon leaves the list.

use std::collections::{BTreeMap, BTreeSet};

use super::affected::AffectedIds;
use super::fact::facts_about;
use super::history::History;
use super::ids::shop_of;
use super::periods::is_running;
use super::plan::{Listing, items_without_key};
use super::settle::SoldKey;
use super::settle_plan::{order_beside, subscription_key};
use super::shop_sale::is_reported;
use super::unmatched::{announce_unmatched, list_sale, waiting_sales};
use super::{
    Lack, Line, Order, ShopFact, ShopSale, SubscriptionLine, SubscriptionState, SubscriptionStatus,
};
use crate::catalog::ProjectId;
use crate::{Fault, UnitOfWork};

pub(super) fn list_missing_keys(
    unit: &mut UnitOfWork,
    actor: &str,
    project: ProjectId,
    subscriptions: &BTreeSet<String>,
    keys: &[SoldKey],
    listing: &Listing,
) -> Result<(), Fault> {
    let mut found: BTreeMap<String, Subscription> = BTreeMap::new();
    for key in keys {
        if let Some(state) = key.history.states.last() {
            let subscription = found.entry(state.subscription_id.clone());
            subscription
                .or_insert_with(|| Subscription::new(project, state))
                .keys
                .push(key);
        }
    }

    for id in subscriptions {
        if found.contains_key(id) {
            continue;
        }

        if let Some(mut state) = state_without_keys(unit, project, id)? {
            // An invoice alone cannot show that a key is missing beside others.
            let is_billed = |key: &SoldKey| {
                key.history
                    .periods
                    .values()
                    .any(|it| it.subscription_id == *id)
            };
            if keys.iter().any(is_billed) {
                state.lines.clear();
            }
            found.insert(id.clone(), Subscription::new(project, &state));
        }
    }

    for subscription in found.values() {
        subscription.update_list(unit, actor, listing)?;
    }
    Ok(())
}

/// How a subscription stands, by its own notices or else by its last invoice.
fn state_without_keys(
    unit: &mut UnitOfWork,
    project: ProjectId,
    id: &str,
) -> Result<Option<SubscriptionState>, Fault> {
    let history = History::load(unit, project, Some(id), &[])?;

    if let Some(state) = history.states.last() {
        let mut state = state.clone();
        if history.periods.is_empty() && is_clearing(unit, project, id)? {
            state.lines.clear();
        }
        return Ok(Some(state).filter(|it| it.subscription_id == id));
    }

    let own = history
        .periods
        .values()
        .filter(|it| it.subscription_id == id);
    let Some(period) = own.max_by_key(|it| it.start) else {
        return Ok(None);
    };

    let mut state = SubscriptionState::new(id.to_owned(), unit.now, SubscriptionStatus::Active);
    for sold_id in &period.sold_ids {
        state
            .lines
            .push(SubscriptionLine::new(sold_id.clone(), None));
    }
    Ok(Some(state))
}

fn is_clearing(
    unit: &mut UnitOfWork,
    project: ProjectId,
    subscription: &str,
) -> Result<bool, Fault> {
    let facts = facts_about(unit, project, &[subscription.to_owned()])?;
    Ok(facts
        .iter()
        .any(|it| matches!(it, ShopFact::SaleClearing { .. })))
}

struct Subscription<'a> {
    project: ProjectId,
    newest: SubscriptionState,
    /// Revoked ones too.
    keys: Vec<&'a SoldKey>,
}

impl Subscription<'_> {
    fn new(project: ProjectId, newest: &SubscriptionState) -> Self {
        Self {
            project,
            newest: newest.clone(),
            keys: Vec::new(),
        }
    }

    fn update_list(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        listing: &Listing,
    ) -> Result<(), Fault> {
        let id = &self.newest.subscription_id;
        let listed = waiting_sales(unit, self.project, id)?;

        // The seller is asked about one thing at a time.
        let is_asked = listed.iter().any(|it| {
            it.order.subscription_id.as_ref() == Some(id)
                && matches!(it.lack, Lack::Item | Lack::Plan(_))
        });
        let mut missing = if is_asked {
            BTreeMap::new()
        } else {
            self.missing(listing)
        };

        for earlier in listed {
            let is_ours =
                earlier.lack == Lack::Key && earlier.order.order_id.starts_with(&format!("{id}/"));
            if is_ours && missing.remove(&earlier.order.order_id).is_none() {
                unit.unmatched_sales()?.delete(earlier.id)?;
            }
        }

        let shop = shop_of(id).unwrap_or_default();
        for (order_id, line) in missing {
            if is_reported(unit, self.project, &order_id)? {
                continue;
            }

            let sale = ShopSale::new(self.order(unit, order_id)?, vec![line]);
            list_sale(unit, shop, self.project, &sale, Lack::Key)?;
            if !self.keys.is_empty() {
                announce_unmatched(unit, actor, shop, self.project, &sale, None)?;
            }
        }
        Ok(())
    }

    /// Each missing key's line, by an order id that stands for it.
    fn missing(&self, listing: &Listing) -> BTreeMap<String, Line> {
        let mut missing = BTreeMap::new();
        let has_unmatched_plan = self
            .keys
            .iter()
            .any(|key| !key.billing.unmatched_ids.is_empty());
        if !is_running(&self.newest) || has_unmatched_plan {
            return missing;
        }

        let keys: Vec<_> = self.keys.iter().map(|key| subscription_key(key)).collect();
        for line in &self.newest.lines {
            for item in items_without_key(&keys, line, listing) {
                let line = Line {
                    named_item: Some(item.to_string()),
                    ..Line::from(line.clone())
                };
                missing.insert(format!("{}/{item}", self.newest.subscription_id), line);
            }
        }
        missing
    }

    /// Its buyer is known by a key, or by a purchase of an item without keys, or not at all.
    fn order(&self, unit: &mut UnitOfWork, order_id: String) -> Result<Order, Fault> {
        let mut order = match self.keys.first() {
            Some(key) => order_beside(&key.license, order_id),
            None => Order::new(order_id),
        };
        order.subscription_id = Some(self.newest.subscription_id.clone());
        if order.email.is_some() {
            return Ok(order);
        }

        let mut affected = AffectedIds::default();
        affected.add(unit, self.project, &self.newest.clone().into())?;
        for purchase in affected.purchases(unit, self.project)? {
            let ids = purchase.sale_ids();
            let is_first = self
                .newest
                .first_payment_id
                .as_ref()
                .is_some_and(|id| ids.payments.contains(id));

            if is_first || ids.subscription == order.subscription_id {
                order.email = purchase.order.email;
                order.name = purchase.order.name;
                order.is_test = purchase.order.is_test;
            }
        }
        Ok(order)
    }
}
