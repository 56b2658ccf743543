//! Pruning old history.

use std::sync::Arc;

use crate::support::*;

on_both_databases!(
    old_events_and_request_ids_are_pruned_and_nothing_else,
    without_the_setting_history_is_kept,
    an_event_is_kept_until_its_webhook_is_sent,
);

const THIRTY_DAYS: &str = "--event-retention-days 30";

fn restart(db: &Database, clock: &Arc<TestClock>, flags: &str) -> app::Server {
    let flags = ["--database-url", db.url(), "--listen", "127.0.0.1:0"]
        .into_iter()
        .chain(flags.split_whitespace());
    app::Keystile::new()
        .with_clock(clock.clone())
        .start(flags)
        .unwrap()
}

fn spend(shop: &TimedShop, key: &Key, request: &str) -> Value {
    let body = json!({"key": key.text, "amount": 1, "request_id": request});
    shop.public.post("/keys/usage", body).expect(200)["uses"].clone()
}

fn old_events_and_request_ids_are_pruned_and_nothing_else(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"count": 2500, "max_uses": 10}));
    shop.validate(&key, "a").expect(200);
    spend(&shop, &key, "old");
    clock.pass_days(2);
    spend(&shop, &key, "recent");
    clock.pass_days(29);

    let _pruning = restart(db, &clock, THIRTY_DAYS);

    eventually("only the recent event is left", || db.count("events") == 1);
    assert_eq!(shop.seats(&key).len(), 1);
    assert_eq!(spend(&shop, &key, "recent"), 2);
    assert_eq!(spend(&shop, &key, "old"), 3);
}

fn without_the_setting_history_is_kept(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.key();
    clock.pass_days(4000);

    let server = restart(db, &clock, "");
    domain::housekeeping::tidy(server.context()).unwrap();

    assert_eq!(shop.history(&key), ["key.issued"]);
}

fn an_event_is_kept_until_its_webhook_is_sent(db: &Database) {
    let (shop, clock) = Shop::timed_with(db, "--webhook-allow 127.0.0.1");
    let receiver = Receiver::start(|attempt| if attempt == 0 { 500 } else { 200 });
    shop.add_webhook(&receiver, json!(["key.issued"]));
    shop.key();
    receiver.wait_for(1);
    drop(shop);
    clock.pass_days(31);

    let _pruning = restart(
        db,
        &clock,
        &format!("{THIRTY_DAYS} --webhook-allow 127.0.0.1"),
    );

    assert_eq!(receiver.wait_for(2).len(), 2);
    assert_eq!(db.count("events WHERE kind = 'project.created'"), 0);
}

#[test]
fn a_storage_that_cannot_prune_refuses_the_setting() {
    let db = Database::sqlite();
    let parts = app::Keystile::new().with_storage(ReleasedAdapter::on(&db));

    let started = parts.start(["--listen", "127.0.0.1:0", "--event-retention-days", "30"]);

    assert_has(
        &started.err().unwrap().to_string(),
        "KEYSTILE_EVENT_RETENTION_DAYS",
    );
}
