//! Which item a subscription's key belongs to, by what the subscription is for.

use super::ids::{is_payment_link, shop_of};
use super::{Billing, SubscriptionLine, SubscriptionState};
use crate::catalog::{Item, ItemId};
use crate::time::Time;

/// A project's items that have `shop_ids`, oldest first.
#[derive(Debug, Default)]
pub(super) struct Listing(pub(super) Vec<Item>);

impl Listing {
    pub(super) fn items_of(&self, sold_id: &str) -> impl Iterator<Item = &Item> {
        self.0
            .iter()
            .filter(move |item| item.settings.lists(sold_id))
    }

    pub(super) fn lists(&self, item: ItemId, sold_id: &str) -> bool {
        self.items_of(sold_id).any(|it| it.id == item)
    }

    /// The items that list any price of this shop.
    pub(super) fn priced_in(&self, shop: &str) -> impl Iterator<Item = &Item> {
        let is_price = move |id: &String| shop_of(id) == Some(shop) && !is_payment_link(id);
        self.0
            .iter()
            .filter(move |item| item.settings.shop_ids.iter().flatten().any(is_price))
    }
}

/// One key of a subscription.
#[derive(Clone, Copy)]
pub(super) struct SubscriptionKey<'a> {
    pub(super) item: ItemId,
    pub(super) billing: &'a Billing,
}

impl SubscriptionKey<'_> {
    /// A seller may have moved the key away from the item that lists its line.
    pub(super) fn follows(&self, line: &SubscriptionLine, listing: &Listing) -> bool {
        if listing.lists(self.item, &line.sold_id) {
            return true;
        }

        match (&self.billing.sold_id, self.billing.sold_as) {
            (Some(sold_id), _) => *sold_id == line.sold_id,
            (None, Some(sold_as)) => listing.lists(sold_as, &line.sold_id),
            (None, None) => false,
        }
    }
}

/// What a key is to be.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Plan {
    pub(super) item: ItemId,
    /// The line that it follows, if that is known.
    pub(super) sold_id: Option<String>,
    pub(super) quantity: Option<u32>,
    /// Whether the subscription has changed to something that no one item lists.
    pub(super) is_unmatched: bool,
    /// When it ends, if its line is gone and all that is left has keys of its own.
    pub(super) ends_at: Option<Time>,
}

/// `states` are oldest first. `others` are the subscription's keys of other items.
///
/// If the newest state gives no item, the last that does decides, so that the order of arrival
/// makes no difference.
pub(super) fn plan(
    key: SubscriptionKey<'_>,
    others: &[SubscriptionKey<'_>],
    states: &[SubscriptionState],
    listing: &Listing,
) -> Option<Plan> {
    let newest_first: Vec<_> = states
        .iter()
        .rev()
        .filter(|it| !it.lines.is_empty())
        .collect();
    let newest = *newest_first.first()?;

    let free = free_line(others, &newest.lines, listing);

    let mut plan = Plan {
        item: key.item,
        sold_id: None,
        quantity: None,
        is_unmatched: false,
        ends_at: None,
    };

    let last_match = newest_first.iter().find_map(|state| {
        let (item, line) = match_line(key, others, &state.lines, listing)?;
        Some((*state, item, line))
    });
    if let Some((state, item, line)) = last_match {
        plan.item = item;
        plan.sold_id = Some(line.sold_id.clone());
        plan.quantity = line.quantity;
        if state == newest {
            return Some(plan);
        }

        plan.is_unmatched = true;
        if free.is_none() {
            plan.ends_at = state.period_end;
        }
    } else {
        plan.is_unmatched = has_left_its_price(key, others, &newest_first, listing);
    }

    // An only line that nobody lists is the key's own. Of several, any might be.
    if let ([_], Some(line)) = (newest.lines.as_slice(), free) {
        plan.quantity = line.quantity;
    }
    Some(plan)
}

/// The first line that no other key follows.
pub(super) fn free_line<'a>(
    others: &[SubscriptionKey<'_>],
    lines: &'a [SubscriptionLine],
    listing: &Listing,
) -> Option<&'a SubscriptionLine> {
    lines
        .iter()
        .find(|line| !others.iter().any(|it| it.follows(line, listing)))
}

/// The items with keys that list a line, and that none of `keys` stands for.
pub(super) fn items_without_key(
    keys: &[SubscriptionKey<'_>],
    line: &SubscriptionLine,
    listing: &Listing,
) -> Vec<ItemId> {
    let mut items: Vec<_> = listing
        .items_of(&line.sold_id)
        .filter(|item| item.settings.keys_enabled && keys.iter().all(|key| key.item != item.id))
        .map(|item| item.id)
        .collect();

    // A key that the seller moved away still stands for one of them.
    let has_moved = |key: &&SubscriptionKey<'_>| {
        key.follows(line, listing) && !listing.lists(key.item, &line.sold_id)
    };
    for key in keys.iter().filter(has_moved) {
        let place = items
            .iter()
            .position(|item| Some(*item) == key.billing.sold_as);
        if !items.is_empty() {
            items.remove(place.unwrap_or(0));
        }
    }
    items
}

fn match_line<'a>(
    key: SubscriptionKey<'_>,
    others: &[SubscriptionKey<'_>],
    lines: &'a [SubscriptionLine],
    listing: &Listing,
) -> Option<(ItemId, &'a SubscriptionLine)> {
    if let Some(line) = lines.iter().find(|line| key.follows(line, listing)) {
        return Some((key.item, line));
    }

    // A key that was sold by a link may be for the line that nobody lists, beside a listed add-on.
    let is_unlisted = |line: &SubscriptionLine| listing.items_of(&line.sold_id).next().is_none();
    if !knows_its_price(key, lines, listing) && lines.iter().any(is_unlisted) {
        return None;
    }

    match candidates(others, lines, listing).as_slice() {
        [only] => Some(*only),
        _ => None,
    }
}

/// The items that a key could move to, each with its line.
fn candidates<'a>(
    others: &[SubscriptionKey<'_>],
    lines: &'a [SubscriptionLine],
    listing: &Listing,
) -> Vec<(ItemId, &'a SubscriptionLine)> {
    let mut found = Vec::new();
    for line in lines {
        let items = items_without_key(others, line, listing);
        found.extend(items.into_iter().map(|item| (item, line)));
    }
    found
}

fn knows_its_price(
    key: SubscriptionKey<'_>,
    lines: &[SubscriptionLine],
    listing: &Listing,
) -> bool {
    let shop = lines.first().and_then(|line| shop_of(&line.sold_id));
    let mut priced = listing.priced_in(shop.unwrap_or_default());

    key.billing.sold_id.is_some() || priced.any(|item| item.id == key.item)
}

/// A seller who lists no prices is told nothing, until a subscription changes its own.
fn has_left_its_price(
    key: SubscriptionKey<'_>,
    others: &[SubscriptionKey<'_>],
    newest_first: &[&SubscriptionState],
    listing: &Listing,
) -> bool {
    let (Some(newest), Some(oldest)) = (newest_first.first(), newest_first.last()) else {
        return false;
    };

    let is_gone = |old: &SubscriptionLine| !newest.lines.iter().any(|it| it.sold_id == old.sold_id);
    knows_its_price(key, &newest.lines, listing)
        || oldest.lines.iter().any(is_gone)
        || candidates(others, &newest.lines, listing).len() > 1
}
