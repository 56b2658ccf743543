//! A sale's events end in the same state, in whatever order they arrive.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    every_order_of_a_one_off_sale_ends_alike,
    every_order_of_a_subscription_ends_alike,
    a_subscription_runs_to_the_end_of_what_is_paid,
    events_never_undo_what_a_seller_did,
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
        order
            .iter()
            .chain(&order[..1])
            .for_each(|&index| shop.hear(&events[index]));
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

fn a_subscription_runs_to_the_end_of_what_is_paid(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.hear(&subscription_checkout("a", &shop.item));
    let key = Key::of(&shop.keys_of("a")[0]);
    let expiry = || text(&shop.read(&key)["expires_at"]);
    assert_eq!(
        (expiry().as_str(), &shop.read(&key)["grace_days"]),
        ("2040-01-02T00:00:00Z", &json!(3))
    );
    for (month, is_new_shape) in [(1, false), (1, false), (2, true), (2, true)] {
        invoice("a", month, is_new_shape)
            .iter()
            .for_each(|event| shop.hear(event));
        assert_eq!(expiry(), format!("2040-0{}-01T00:00:00Z", month + 1));
    }
    assert_eq!(
        shop.history(&key),
        ["key.issued", "key.renewed", "key.renewed"]
    );
    shop.hear(&refund("a1", true));
    assert_eq!(expiry(), "2040-03-01T00:00:00Z");
    shop.hear(&refund("a2", true));
    assert_eq!(expiry(), "2040-01-01T00:00:00Z");

    shop.hear(&subscription_checkout(
        "b",
        &shop.add_item(json!({"grace_days": 0, "valid_days": 400})),
    ));
    assert_eq!(
        (
            &shop.keys_of("b")[0]["grace_days"],
            &shop.keys_of("b")[0]["expires_at"]
        ),
        (&json!(0), &json!("2040-01-02T00:00:00Z"))
    );
}

fn events_never_undo_what_a_seller_did(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let sale = subscription_checkout("a", &shop.item);
    shop.hear(&sale);
    let key = Key::of(&shop.keys_of("a")[0]);
    shop.admin
        .post(&key.path("/renew"), json!({"expires_at": "2041-01-01"}))
        .expect(200);
    shop.hear(&invoice("a", 1, false)[0]);
    assert_eq!(shop.read(&key)["expires_at"], "2041-01-01T23:59:59Z");

    shop.hear(&dispute("a1", "needs_response"));
    shop.act(&key, "suspend");
    shop.hear(&dispute("a1", "won"));
    assert_eq!(shop.status(&key).decision(), "key_suspended");
    assert_eq!(shop.act(&key, "resume")["status"], "active");

    shop.sell(&checkout_id("b"), json!({}));
    for event in [
        subscription_checkout("b", &shop.item),
        invoice("b", 6, false).remove(0),
    ] {
        shop.hear(&event);
    }
    let by_hand = Key::of(&shop.keys_of("b")[0]);
    shop.admin
        .post(&by_hand.path("/renew"), json!({"days": 2}))
        .expect(200);
    shop.hear(&refund("b6", true));
    assert_eq!(
        shop.read(&by_hand),
        merged(
            shop.read(&by_hand),
            json!({"expires_at": "2040-01-03T00:00:00Z", "grace_days": 3})
        )
    );

    shop.act(&key, "revoke");
    for event in [&sale, &invoice("a", 2, false)[0], &dispute("a1", "won")] {
        shop.hear(event);
    }
    assert_eq!(
        (shop.keys_of("a").len(), shop.status(&key).decision()),
        (1, "key_revoked")
    );
}
