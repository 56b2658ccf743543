//! Which item a subscription's key belongs to, by what the subscription is for.

use super::ids::{is_payment_link, shop_of};
use super::{Billing, SubscriptionLine, SubscriptionState};
use crate::catalog::{Item, ItemId};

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
pub(super) struct Follower<'a> {
    pub(super) item: ItemId,
    pub(super) billing: &'a Billing,
}

impl Follower<'_> {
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
}

/// `states` are oldest first. `others` are the subscription's keys of other items.
///
/// If the newest state gives no item, the last that does decides, so that the order of arrival
/// makes no difference.
pub(super) fn plan(
    key: Follower<'_>,
    others: &[Follower<'_>],
    states: &[SubscriptionState],
    listing: &Listing,
) -> Option<Plan> {
    let newest_first: Vec<_> = states
        .iter()
        .rev()
        .filter(|it| !it.lines.is_empty())
        .collect();
    let newest = *newest_first.first()?;

    let mut plan = Plan {
        item: key.item,
        sold_id: None,
        quantity: None,
        is_unmatched: false,
    };

    let mut line = None;
    for (age, state) in newest_first.iter().enumerate() {
        if let Some((item, found)) = match_line(key, others, &state.lines, listing) {
            plan.item = item;
            plan.sold_id = Some(found.sold_id.clone());
            plan.is_unmatched = age > 0;
            line = Some(found);
            break;
        }
    }

    if line.is_none() {
        plan.is_unmatched = has_left_its_price(key, others, &newest_first, listing);
    }
    if line.is_none() || newest.lines.len() == 1 {
        line = newest.lines.first();
    }

    plan.quantity = line.and_then(|line| line.quantity);
    Some(plan)
}

fn match_line<'a>(
    key: Follower<'_>,
    others: &[Follower<'_>],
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

/// The items with keys that list a line which no other key follows.
fn candidates<'a>(
    others: &[Follower<'_>],
    lines: &'a [SubscriptionLine],
    listing: &Listing,
) -> Vec<(ItemId, &'a SubscriptionLine)> {
    let mut found = Vec::new();
    for line in lines {
        if others.iter().any(|other| other.follows(line, listing)) {
            continue;
        }

        let with_keys = listing
            .items_of(&line.sold_id)
            .filter(|it| it.settings.keys_enabled);
        found.extend(with_keys.map(|item| (item.id, line)));
    }
    found
}

fn knows_its_price(key: Follower<'_>, lines: &[SubscriptionLine], listing: &Listing) -> bool {
    let shop = lines.first().and_then(|line| shop_of(&line.sold_id));
    let mut priced = listing.priced_in(shop.unwrap_or_default());

    key.billing.sold_id.is_some() || priced.any(|item| item.id == key.item)
}

/// A seller who lists no prices is told nothing, until a subscription changes its own.
fn has_left_its_price(
    key: Follower<'_>,
    others: &[Follower<'_>],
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
