//! What a stranger can cost is bounded.

use crate::support::*;

on_both_databases!(
    relabelling_a_trial_stores_no_event,
    a_trial_that_keeps_leaving_its_seat_stores_few_events,
    a_trial_without_a_quota_stores_few_usage_events,
    the_demo_mails_nobody,
);

fn start_trial(shop: &TimedShop) -> (String, Key) {
    let route = format!("/items/{}/trial", shop.add_item(json!({"trial_days": 7})));
    shop.public.post(&route, json!({"machine_id": "a"}));
    (route, Key::of(&shop.admin.all("/keys")[0]))
}

fn relabelling_a_trial_stores_no_event(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (route, trial) = start_trial(&shop);
    let events = db.count("events");

    shop.public.post(&route, json!({"machine_id": "a", "label": "first"}));
    shop.public.post("/keys/validate", json!({"key": trial.text, "machine_id": "a", "label": "2"}));

    assert_eq!(db.count("events"), events);
    assert_eq!(shop.seats(&trial)[0]["label"], "2");
}

fn a_trial_that_keeps_leaving_its_seat_stores_few_events(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (_, trial) = start_trial(&shop);

    for _ in 0..30 {
        assert_eq!(shop.deactivate(&trial, "a").decision(), "ok");
        assert_eq!(shop.validate(&trial, "a").decision(), "ok");
    }

    assert_eq!(shop.history(&trial).len(), 50);
    let seats = db.values("SELECT CAST(sum(seats) AS TEXT) AS value FROM daily_totals");
    assert_eq!(seats, ["1"]);
}

fn a_trial_without_a_quota_stores_few_usage_events(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (_, trial) = start_trial(&shop);

    for _ in 0..60 {
        shop.public.post("/keys/usage", json!({"key": trial.text, "amount": 1})).expect(200);
    }

    assert_eq!(shop.history(&trial).len(), 50);
    assert_eq!(shop.read(&trial)["uses"], 60);
}

fn the_demo_mails_nobody(db: &Database) {
    let command = format!("serve --demo {}", Mailbox::start(0).flags());
    Process::spawn(&mut keystile(db, &command)).printed("curl ");

    assert!(db.count("purchases") > 0);
    assert_eq!(db.count("deliveries"), 0);
}
