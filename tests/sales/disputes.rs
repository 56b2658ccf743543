//! What a dispute does to a key, and what it leaves alone.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    a_key_is_suspended_until_its_last_dispute_is_won,
    a_dispute_keeps_an_expiry_that_the_seller_shortened,
    a_lost_dispute_announces_no_resumption,
    a_won_dispute_announces_no_resumption_of_a_key_that_the_seller_suspended,
    a_dispute_leaves_a_revoked_key_alone,
);

/// The key of a subscription that the payments `a1` and `a2` have paid through February.
fn subscribe(shop: &TimedShop) -> Key {
    shop.send_stripe_event(&subscription_checkout("a", &shop.item));
    shop.send_stripe_event(&invoice("a", 1, false)[0]);
    shop.send_stripe_event(&invoice("a", 2, false)[0]);
    Key::of(&shop.keys_of("a")[0])
}

fn buy(shop: &TimedShop) -> Key {
    shop.send_stripe_event(&checkout("a", &shop.item, json!({})));
    Key::of(&shop.keys_of("a")[0])
}

fn a_key_is_suspended_until_its_last_dispute_is_won(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = subscribe(&shop);
    shop.send_stripe_event(&dispute("a1", "needs_response"));
    shop.send_stripe_event(&dispute("a2", "needs_response"));

    shop.send_stripe_event(&dispute("a1", "won"));
    assert_eq!(shop.status(&key).decision(), "key_suspended");

    shop.send_stripe_event(&dispute("a2", "won"));
    assert_eq!(shop.status(&key).decision(), "ok");
}

fn a_dispute_keeps_an_expiry_that_the_seller_shortened(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = subscribe(&shop);
    shop.admin
        .patch(&key.path(""), json!({"expires_at": "2040-01-10"}))
        .expect(200);

    shop.send_stripe_event(&dispute("a1", "needs_response"));

    assert_eq!(shop.read(&key)["expires_at"], "2040-01-10T23:59:59Z");
}

fn a_lost_dispute_announces_no_resumption(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = buy(&shop);

    shop.send_stripe_event(&dispute("a", "needs_response"));
    shop.send_stripe_event(&dispute("a", "lost"));

    assert_eq!(
        shop.history(&key),
        ["key.issued", "key.suspended", "key.revoked"]
    );
}

fn a_won_dispute_announces_no_resumption_of_a_key_that_the_seller_suspended(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = buy(&shop);
    shop.act(&key, "suspend");

    shop.send_stripe_event(&dispute("a", "needs_response"));
    shop.send_stripe_event(&dispute("a", "won"));

    assert_eq!(shop.history(&key).last().unwrap(), "key.updated");
}

fn a_dispute_leaves_a_revoked_key_alone(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = buy(&shop);
    shop.act(&key, "revoke");

    shop.send_stripe_event(&dispute("a", "needs_response"));
    shop.send_stripe_event(&dispute("a", "won"));

    assert_eq!(shop.history(&key), ["key.issued", "key.revoked"]);
}
