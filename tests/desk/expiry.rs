//! `key.expiring` and `key.expired`.

use crate::support::*;

on_both_databases!(
    a_key_is_announced_fourteen_days_before_and_after_its_grace,
    each_expiry_date_is_announced_once,
    nodes_that_look_at_once_announce_once,
    a_revoked_key_is_not_announced,
    a_key_that_is_imported_expired_is_not_announced,
);
on_both_empty_databases!(upgrading_announces_no_date_that_has_passed);

fn tidy(shop: &TimedShop) {
    domain::housekeeping::tidy(shop.server.context()).unwrap();
}

/// The key's events after it was issued, once the housekeeping has run at this time.
fn events_at(shop: &TimedShop, clock: &TestClock, time: &str, key: &Key) -> Vec<String> {
    clock.set(time);
    tidy(shop);
    shop.history(key).split_off(1)
}

fn a_key_is_announced_fourteen_days_before_and_after_its_grace(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-02-15T00:00:00Z", "grace_days": 1}));
    let at = |time| events_at(&shop, &clock, time, &key);

    assert_eq!(at("2040-01-31T23:59:59Z"), [""; 0]);
    assert_eq!(at("2040-02-01T00:00:00Z"), ["key.expiring"]);
    assert_eq!(at("2040-02-16T00:00:00Z"), ["key.expiring"]);
    assert_eq!(at("2040-02-16T00:00:01Z"), ["key.expiring", "key.expired"]);
    assert_eq!(at("2040-02-17T00:00:00Z"), ["key.expiring", "key.expired"]);
}

fn each_expiry_date_is_announced_once(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-01-05"}));
    tidy(&shop);

    for date in ["2040-01-06", "2040-01-05"] {
        shop.admin
            .patch(&key.path(""), json!({"expires_at": date}))
            .expect(200);
        tidy(&shop);
    }

    assert_eq!(db.count("events WHERE kind = 'key.expiring'"), 2);
}

fn nodes_that_look_at_once_announce_once(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"count": 250, "expires_at": "2040-01-05"}));

    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| tidy(&shop));
        }
    });

    assert_eq!(db.count("events WHERE kind = 'key.expiring'"), 250);
}

fn a_revoked_key_is_not_announced(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-01-05"}));
    shop.act(&key, "revoke");

    assert_eq!(
        events_at(&shop, &clock, "2040-01-07T00:00:00Z", &key),
        ["key.revoked"]
    );
}

fn a_key_that_is_imported_expired_is_not_announced(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let file = "key,expires_at\nOLD-KEY-1,2039-12-30\nOLD-KEY-2,2040-01-05\n";
    shop.admin
        .send("POST", &format!("/items/{}/import", shop.item), file)
        .expect(200);

    tidy(&shop);

    assert_eq!(db.count("events WHERE kind = 'key.expired'"), 0);
    assert_eq!(db.count("events WHERE kind = 'key.expiring'"), 1);
}

fn upgrading_announces_no_date_that_has_passed(db: &Database) {
    db.load_release("0.1.0");
    let yesterday = chrono::Utc::now().timestamp() - 86_400;
    db.execute(&format!("UPDATE licenses SET expires_at = {yesterday}, usable_until = {yesterday}, grace_days = NULL"));
    let flags = format!("--secret-key {SECRET_KEY}");
    let shop = Shop::in_process(db, app::Keystile::new(), &flags);

    tidy(&shop);

    assert!(db.count("licenses") > 0);
    assert_eq!(db.count("events WHERE kind LIKE 'key.expir%'"), 0);
}
