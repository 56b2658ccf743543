//! Keeping the ids of different shops apart.
//!
//! A shop's id is stored as `SHOP:ID`. A seller may write it bare, if its prefix gives the shop away.

use super::{STRIPE, ShopProfile};
use crate::{Context, Invalid, check};

pub(crate) fn qualified(shop: &str, id: &str) -> String {
    format!("{shop}:{id}")
}

/// What Stripe calls an id, if it is Stripe's.
pub(super) fn at_stripe(id: &str) -> Option<&str> {
    id.strip_prefix(STRIPE)?.strip_prefix(':')
}

pub(super) fn shop_of(id: &str) -> Option<&str> {
    let (shop, _) = id.split_once(':')?;
    Some(shop)
}

/// An order's id is bare where that is safe, since buyers and sellers quote it.
pub(super) fn order_id(cx: &Context, shop: &str, id: &str) -> String {
    let full = qualified(shop, id);
    if shop == STRIPE || bare(cx, &full).is_some() {
        return id.to_owned();
    }
    full
}

fn has_own_prefix(shop: &ShopProfile, id: &str) -> bool {
    shop.id_prefixes.iter().any(|prefix| id.starts_with(prefix))
}

/// An id without its shop's name, if it counts that way too.
fn bare<'a>(cx: &Context, id: &'a str) -> Option<&'a str> {
    let (name, bare) = id.split_once(':')?;
    let shop = cx.shop_profiles().find(|shop| shop.name == name)?;
    has_own_prefix(&shop, bare).then_some(bare)
}

/// The ways in which a key may hold a shop's id.
pub(crate) fn spellings(cx: &Context, id: &str) -> Vec<String> {
    let mut spellings = vec![id.to_owned()];
    spellings.extend(bare(cx, id).map(str::to_owned));
    spellings
}

/// The ids that a key's id may stand for.
pub(super) fn readings(cx: &Context, id: &str) -> Vec<String> {
    let mut readings = vec![id.to_owned()];
    for shop in cx.shop_profiles() {
        if has_own_prefix(&shop, id) {
            readings.push(qualified(shop.name, id));
        }
    }
    readings
}

/// Whether an id's prefix says what kind of thing it names. A number may be an order's or a
/// subscription's.
pub(super) fn has_prefix(cx: &Context, id: &str) -> bool {
    bare(cx, id).is_some() || cx.shop_profiles().any(|shop| has_own_prefix(&shop, id))
}

/// Whether any shop's notice could match a key's id.
pub(crate) fn is_any_shops(cx: &Context, id: &str) -> bool {
    let name = shop_of(id);
    cx.shop_profiles()
        .any(|shop| name == Some(shop.name) || has_own_prefix(&shop, id))
}

/// A link sells a checkout, but names no price that a subscription could be compared with.
pub(super) fn is_payment_link(sold_id: &str) -> bool {
    at_stripe(sold_id).is_some_and(|id| id.starts_with("plink_"))
}

/// Refuses an entry of `shop_ids` that no sale could match.
pub(crate) fn check_sold_id(cx: &Context, sold_id: &str) -> Result<(), Invalid> {
    let invalid = |problem: String| Invalid::new("shop_ids", format!("has `{sold_id}`, {problem}"));
    check::text("shop_ids", sold_id, 255)?;

    let (name, id) = sold_id.split_once(':').unwrap_or_default();
    if id.is_empty() || sold_id.contains(|c: char| c.is_whitespace() || c == ',') {
        return Err(invalid(
            "which is not one SHOP:ID, such as paddle:pri_01h1vjes".into(),
        ));
    }

    let Some(shop) = cx.shop_profiles().find(|shop| shop.name == name) else {
        let names: Vec<_> = cx.shop_profiles().map(|shop| shop.name).collect();
        return Err(invalid(format!(
            "whose shop must be one of {}",
            names.join(", ")
        )));
    };

    let prefixes = shop.sold_id_prefixes;
    if !prefixes.is_empty() && !prefixes.iter().any(|prefix| id.starts_with(prefix)) {
        return Err(invalid(format!(
            "whose id must start with {}",
            prefixes.join(" or ")
        )));
    }
    Ok(())
}
