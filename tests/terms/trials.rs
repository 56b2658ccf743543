//! Trials.

use crate::support::*;

on_both_databases!(
    a_machine_always_gets_the_same_trial,
    an_ended_trial_is_not_started_again_on_the_same_machine,
    a_trial_made_a_full_key_admits_others_but_is_no_longer_handed_out,
    a_trial_needs_an_item_that_offers_one,
    an_address_starts_100_trials_a_day,
);

fn start(api: &Api, item: &str, machine: &str) -> Reply {
    api.post(
        &format!("/items/{item}/trial"),
        json!({"machine_id": machine}),
    )
}

fn add_trial_item(shop: &TimedShop) -> String {
    shop.add_item(json!({"trial_days": 14, "grace_days": 30, "entitlements": ["pro"]}))
}

fn a_machine_always_gets_the_same_trial(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let item = add_trial_item(&shop);

    let replies = at_once(10, |_| start(&shop.public, &item, "a").expect(200));

    let license = json!({
        "item_id": item,
        "max_activations": 1,
        "activation_count": 1,
        "created_at": "2040-01-01T00:00:00Z",
        "expires_at": "2040-01-15T00:00:00Z",
        "entitlements": ["pro"],
        "trial": true,
    });
    let key = Key::of(&shop.admin.all("/keys")[0]);
    let trial = json!({"valid": true, "activated": true, "key": key.text, "license": license});
    assert!(replies.iter().all(|reply| *reply == trial), "{replies:?}");

    clock.pass_days(13);
    assert_eq!(shop.deactivate(&key, "a").decision(), "ok");
    assert_eq!(
        shop.verify(&key, "b").decision(),
        "activation_limit_reached"
    );
    assert_eq!(start(&shop.public, &item, "a\n").json, trial);
}

fn an_ended_trial_is_not_started_again_on_the_same_machine(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let item = add_trial_item(&shop);
    start(&shop.public, &item, "a").expect(200);
    let key = Key::of(&shop.admin.all("/keys")[0]);

    clock.pass_days(15);

    assert_eq!(start(&shop.public, &item, "a").decision(), "key_expired");
    assert_ne!(text(&start(&shop.public, &item, "b").json["key"]), key.text);
}

fn a_trial_made_a_full_key_admits_others_but_is_no_longer_handed_out(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let item = add_trial_item(&shop);
    start(&shop.public, &item, "a").expect(200);
    let key = Key::of(&shop.admin.all("/keys")[0]);
    clock.pass_days(15);
    start(&shop.public, &item, "b").expect(200);

    shop.admin
        .patch(
            &key.path(""),
            json!({"trial": false, "expires_at": null, "max_activations": 2}),
        )
        .expect(200);

    assert_eq!(shop.validate(&key, "b").decision(), "ok");
    assert_eq!(start(&shop.public, &item, "a").decision(), "key_expired");
}

fn a_trial_needs_an_item_that_offers_one(db: &Database) {
    let (shop, _) = Shop::timed(db);

    assert_eq!(
        start(&shop.public, &shop.item, "a").decision(),
        "trial_not_available"
    );
    start(&shop.public, &shop.project, "a").expect_error(404, "item");
}

fn an_address_starts_100_trials_a_day(db: &Database) {
    let flags =
        "--rate-limit-per-second 100000 --rate-limit-burst 1000 --trusted-proxies 127.0.0.1";
    let (shop, clock) = Shop::timed_with(db, flags);
    let item = shop.add_item(json!({"trial_days": 14}));

    for machine in 0..100 {
        assert_eq!(
            start(&shop.public, &item, &machine.to_string()).decision(),
            "ok"
        );
    }

    clock.pass_seconds(86_000);
    let refused = start(&shop.public, &item, "one more");
    assert_eq!(refused.header("retry-after"), Some("400"));
    refused.expect_error(429, "too many trials");

    assert_eq!(start(&shop.public, &item, "7").decision(), "ok");
    let elsewhere = shop.public.with_header("X-Forwarded-For", "192.0.2.1");
    assert_eq!(start(&elsewhere, &item, "elsewhere").decision(), "ok");

    clock.pass_seconds(400);
    assert_eq!(start(&shop.public, &item, "one more").decision(), "ok");

    domain::housekeeping::tidy(shop.server.context()).unwrap();
    assert_eq!(db.count("tallies"), 2);
}
