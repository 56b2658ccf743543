//! What a subscription's payments leave alone.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    an_invoice_gives_no_expiry_to_a_key_that_the_seller_made_perpetual,
    refunding_the_payment_that_a_checkout_named_keeps_later_periods,
);

fn an_invoice_gives_no_expiry_to_a_key_that_the_seller_made_perpetual(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.send_stripe_event(&subscription_checkout("a", &shop.item));
    let key = Key::of(&shop.keys_of("a")[0]);
    shop.admin
        .patch(&key.path(""), json!({"expires_at": null}))
        .expect(200);

    shop.send_stripe_event(&invoice("a", 1, false)[0]);

    assert_eq!(shop.read(&key)["expires_at"], Value::Null);
}

fn refunding_the_payment_that_a_checkout_named_keeps_later_periods(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let both = json!({"mode": "subscription", "subscription": "sub_a", "payment_intent": "pi_a1"});
    shop.send_stripe_event(&checkout("a", &shop.item, both));
    shop.send_stripe_event(&invoice("a", 1, false)[0]);
    shop.send_stripe_event(&invoice("a", 2, false)[0]);

    shop.send_stripe_event(&refund("a1", true));

    let key = &shop.keys_of("a")[0];
    assert_eq!(key["status"], "active");
    assert_eq!(key["expires_at"], "2040-03-01T00:00:00Z");
}
