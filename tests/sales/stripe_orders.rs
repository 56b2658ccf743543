//! A sale's events end in the same state, in whatever order they arrive.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    every_order_of_a_one_off_sale_ends_alike,
    every_order_of_a_subscription_ends_alike,
    a_subscription_runs_to_the_end_of_what_is_paid,
    a_refund_takes_back_only_a_period_that_no_later_payment_covers,
    a_subscription_takes_its_items_grace_but_not_its_term,
    an_invoice_never_shortens_a_sellers_renewal,
    a_won_dispute_never_lifts_a_sellers_suspension,
    a_refund_never_undoes_the_renewal_of_a_sale_recorded_by_hand,
    events_never_undo_a_sellers_revocation,
);

fn orders(count: usize) -> Vec<Vec<usize>> {
    let inserted = |order: Vec<usize>| {
        (0..count).map(move |at| [&order[..at], &[count - 1], &order[at..]].concat())
    };

    if count == 0 {
        vec![Vec::new()]
    } else {
        orders(count - 1).into_iter().flat_map(inserted).collect()
    }
}

fn assert_every_order(shop: &TimedShop, events: impl Fn(&str) -> Vec<Value>, expected: Value) {
    for order in orders(events("").len()) {
        let sale = uuid::Uuid::now_v7().simple().to_string();
        let events = events(&sale);

        for &index in order.iter().chain(&order[..1]) {
            shop.send_stripe_event(&events[index]);
        }

        let keys: Vec<_> = shop
            .keys_of(&sale)
            .iter()
            .map(|key| json!([key["status"], key["expires_at"]]))
            .collect();
        assert_eq!(
            keys,
            std::slice::from_ref(&expected),
            "in the order {order:?}"
        );
    }
}

fn every_order_of_a_one_off_sale_ends_alike(db: &Database) {
    let (shop, _) = Shop::timed(db);
    for (later, status) in [
        (&["partial"][..], "active"),
        (&["partial", "full"], "revoked"),
        (&["needs_response"], "suspended"),
        (&["needs_response", "won"], "active"),
        (&["needs_response", "warning_closed"], "active"),
        (&["needs_response", "lost"], "revoked"),
        (&["needs_response", "won", "full"], "revoked"),
    ] {
        let events = |sale: &str| {
            let event = |&name| {
                if ["partial", "full"].contains(&name) {
                    refund(sale, name == "full")
                } else {
                    dispute(sale, name)
                }
            };

            later
                .iter()
                .map(event)
                .chain([checkout(sale, &shop.item, json!({}))])
                .collect()
        };

        assert_every_order(&shop, events, json!([status, null]));
    }
}

fn every_order_of_a_subscription_ends_alike(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let start = |sale: &str| vec![subscription_checkout(sale, &shop.item)];

    let refunded = |sale: &str| {
        [
            start(sale),
            invoice(sale, 1, false),
            invoice(sale, 2, true),
            vec![refund(&format!("{sale}2"), true)],
        ]
        .concat()
    };

    assert_every_order(&shop, refunded, json!(["active", "2040-02-01T00:00:00Z"]));

    for (outcome, status) in [("needs_response", "suspended"), ("lost", "revoked")] {
        let disputed = |sale: &str| {
            [
                start(sale),
                invoice(sale, 1, true),
                vec![dispute(&format!("{sale}1"), outcome)],
            ]
            .concat()
        };

        assert_every_order(&shop, disputed, json!([status, "2040-02-01T00:00:00Z"]));
    }
}

fn subscribe(shop: &TimedShop, item: &str) -> Key {
    shop.send_stripe_event(&subscription_checkout("a", item));
    Key::of(&shop.keys_of("a")[0])
}

fn a_subscription_runs_to_the_end_of_what_is_paid(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = subscribe(&shop, &shop.item);
    let expiry = || text(&shop.read(&key)["expires_at"]);

    assert_eq!(expiry(), "2040-01-02T00:00:00Z");
    assert_eq!(shop.read(&key)["grace_days"], 3);

    for (month, is_new_shape) in [(1, false), (1, false), (2, true), (2, true)] {
        for event in invoice("a", month, is_new_shape) {
            shop.send_stripe_event(&event);
        }

        assert_eq!(expiry(), format!("2040-0{}-01T00:00:00Z", month + 1));
    }

    assert_eq!(
        shop.history(&key),
        ["key.issued", "key.renewed", "key.renewed"]
    );
}

fn a_refund_takes_back_only_a_period_that_no_later_payment_covers(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = subscribe(&shop, &shop.item);
    let expiry = || text(&shop.read(&key)["expires_at"]);

    for event in [invoice("a", 1, false), invoice("a", 2, true)].concat() {
        shop.send_stripe_event(&event);
    }

    shop.send_stripe_event(&refund("a1", true));
    assert_eq!(expiry(), "2040-03-01T00:00:00Z");

    shop.send_stripe_event(&refund("a2", true));
    assert_eq!(expiry(), "2040-01-01T00:00:00Z");
}

fn a_subscription_takes_its_items_grace_but_not_its_term(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let item = shop.add_item(json!({"grace_days": 0, "valid_days": 400}));

    let key = shop.read(&subscribe(&shop, &item));

    assert_eq!(key["grace_days"], 0);
    assert_eq!(key["expires_at"], "2040-01-02T00:00:00Z");
}

fn an_invoice_never_shortens_a_sellers_renewal(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = subscribe(&shop, &shop.item);
    shop.admin
        .post(&key.path("/renew"), json!({"expires_at": "2041-01-01"}))
        .expect(200);

    shop.send_stripe_event(&invoice("a", 1, false)[0]);

    assert_eq!(shop.read(&key)["expires_at"], "2041-01-01T23:59:59Z");
}

fn a_won_dispute_never_lifts_a_sellers_suspension(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = subscribe(&shop, &shop.item);
    shop.send_stripe_event(&invoice("a", 1, false)[0]);
    shop.send_stripe_event(&dispute("a1", "needs_response"));
    shop.act(&key, "suspend");

    shop.send_stripe_event(&dispute("a1", "won"));

    assert_eq!(shop.status(&key).decision(), "key_suspended");
    assert_eq!(shop.act(&key, "resume")["status"], "active");
}

fn a_refund_never_undoes_the_renewal_of_a_sale_recorded_by_hand(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.sell(&checkout_id("b"), json!({}));

    for event in [
        subscription_checkout("b", &shop.item),
        invoice("b", 6, false).remove(0),
    ] {
        shop.send_stripe_event(&event);
    }

    let by_hand = Key::of(&shop.keys_of("b")[0]);
    shop.admin
        .post(&by_hand.path("/renew"), json!({"days": 2}))
        .expect(200);

    shop.send_stripe_event(&refund("b6", true));

    assert_eq!(
        shop.read(&by_hand),
        merged(
            shop.read(&by_hand),
            json!({"expires_at": "2040-01-03T00:00:00Z", "grace_days": 3})
        )
    );
}

fn events_never_undo_a_sellers_revocation(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let sale = subscription_checkout("a", &shop.item);
    shop.send_stripe_event(&sale);
    shop.send_stripe_event(&invoice("a", 1, false)[0]);
    shop.send_stripe_event(&dispute("a1", "needs_response"));
    shop.send_stripe_event(&dispute("a1", "won"));

    let key = Key::of(&shop.keys_of("a")[0]);
    shop.act(&key, "revoke");

    for event in [&sale, &invoice("a", 2, false)[0], &dispute("a1", "won")] {
        shop.send_stripe_event(event);
    }

    assert_eq!(shop.keys_of("a").len(), 1);
    assert_eq!(shop.status(&key).decision(), "key_revoked");
}
