//! Usage quotas.

use crate::support::*;

on_both_databases!(
    a_quota_is_neither_overrun_nor_lost,
    a_seller_resets_the_count_and_a_refused_amount_adds_nothing,
    a_request_id_is_counted_once,
    a_bad_amount_is_a_400,
);

fn spend(shop: &Shop, key: &Key, members: Value) -> Reply {
    shop.public
        .post("/keys/usage", merged(json!({"key": key.text}), members))
}

fn a_quota_is_neither_overrun_nor_lost(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_uses": 10}));

    let replies = at_once(50, |_| spend(&shop, &key, json!({"amount": 1})));

    let (counted, refused): (Vec<_>, Vec<_>) =
        replies.iter().partition(|reply| reply.decision() == "ok");
    let mut counts: Vec<_> = counted
        .iter()
        .map(|reply| reply.json["uses"].as_u64().unwrap())
        .collect();
    counts.sort_unstable();
    assert_eq!(counts, Vec::from_iter(1..=10));

    for reply in refused {
        assert_eq!(reply.decision(), "usage_limit_reached");
        assert_eq!(reply.json["uses"], 10);
    }
}

fn a_seller_resets_the_count_and_a_refused_amount_adds_nothing(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_uses": 10}));
    assert_eq!(spend(&shop, &key, json!({"amount": 10})).decision(), "ok");

    shop.admin
        .patch(&key.path(""), json!({"uses": 7}))
        .expect(200);

    assert_eq!(
        spend(&shop, &key, json!({"amount": 4})).decision(),
        "usage_limit_reached"
    );
    assert_eq!(
        spend(&shop, &key, json!({"amount": 0})).text,
        r#"{"success":true,"uses":7,"max_uses":10}"#
    );
}

fn a_request_id_is_counted_once(db: &Database) {
    let shop = Shop::open(db);

    for key in [
        shop.issue(json!({"max_uses": 5})),
        shop.issue(json!({"max_uses": 5})),
    ] {
        assert_eq!(
            spend(&shop, &key, json!({"amount": 6, "request_id": "job"})).decision(),
            "usage_limit_reached"
        );

        for reply in at_once(10, |_| {
            spend(&shop, &key, json!({"amount": 5, "request_id": "job"}))
        }) {
            assert_eq!(
                reply.json,
                json!({"success": true, "uses": 5, "max_uses": 5})
            );
        }
    }
}

fn a_bad_amount_is_a_400(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let most = (1_u64 << 53) - 1;
    assert_eq!(
        spend(&shop, &key, json!({"amount": most})).json,
        json!({"success": true, "uses": most, "max_uses": null})
    );

    for amount in [
        json!(1),
        json!(-1),
        json!(0.5),
        json!("1"),
        json!(null),
        json!(u64::MAX),
        json!(1e30),
    ] {
        spend(&shop, &key, json!({"amount": amount})).expect_error(400, "amount");
    }

    assert_eq!(shop.read(&key)["uses"], most);
}
