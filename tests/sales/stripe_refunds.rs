//! What a refund at Stripe takes back.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    a_refunded_checkout_shows_no_key,
    an_early_refund_reaches_a_sale_that_was_recorded_by_hand,
);

fn a_refunded_checkout_shows_no_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.send_stripe_event(&checkout("a", &shop.item, json!({})));
    let key = Key::of(&shop.keys_of("a")[0]);

    shop.send_stripe_event(&refund("a", true));

    let page = shop.root.get(&format!(
        "/claim/{}?checkout={}",
        shop.project,
        checkout_id("a")
    ));
    assert_eq!(page.status, 410);
    assert!(!page.text.contains(&key.text));
}

fn an_early_refund_reaches_a_sale_that_was_recorded_by_hand(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.sell(&checkout_id("a"), json!({})).expect(201);
    shop.send_stripe_event(&refund("a", true));

    shop.send_stripe_event(&checkout("a", &shop.item, json!({})));

    assert_eq!(shop.keys_of("a")[0]["status"], "revoked");
}
