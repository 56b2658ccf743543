//! PostgreSQL goes away and comes back.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

use xtask::postgres::{Cluster, Durability};

use crate::support::*;

/// Asks, and accepts only a success or a prompt 503. Returns whether it was a success.
fn is_served(shop: &Shop, route: &str, key: &Key, machine: &str) -> bool {
    let asked_at = Instant::now();
    let reply = shop.public.use_key(route, &key.text, machine);
    if reply.status == 200 {
        assert_eq!(reply.decision(), "ok");
        return true;
    }

    assert!(asked_at.elapsed() < Duration::from_secs(5));
    assert!(reply.header("retry-after").is_some());

    reply.expect_error(503, "database");
    false
}

fn assert_down(shop: &Shop, key: &Key) {
    at_once(Api::KEY_ROUTES.len() + 2, |n| {
        match Api::KEY_ROUTES.get(n) {
            Some(route) => assert!(!is_served(shop, route, key, "a")),
            None if n.is_multiple_of(2) => shop.root.get("/readyz").expect_error(503, "database"),
            None => shop.admin.get("/keys").expect_error(503, "database"),
        }
    });
    assert_eq!(shop.root.get("/healthz").status, 200);
}

#[test]
fn stopped_under_load_postgres_means_503_until_it_is_back() {
    let cluster = Cluster::start(Durability::Unsynced).unwrap();
    let db = Database::on(&cluster.url());
    let shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));

    let is_over = AtomicBool::new(false);
    let granted = at_once(9, |worker| {
        if worker == 0 {
            eventually("there is load", || db.count("activations") > 30);
            cluster.halt().unwrap();
            assert_down(&shop, &key);

            is_over.store(true, SeqCst);
        }

        let machines = (0..500)
            .take_while(|_| !is_over.load(SeqCst))
            .map(|n| format!("{worker}-{n}"));
        machines
            .filter(|machine| is_served(&shop, "validate", &key, machine))
            .collect::<Vec<_>>()
    });

    cluster.resume().unwrap();
    // It answers before it notices the restart, and then gives up its connections for a moment.
    eventually("the server has new connections", || {
        shop.server.log().contains("now using the database server")
    });
    eventually("the server is ready again", || {
        shop.root.get("/readyz").status == 200
    });
    assert!(
        at_once(16, |n| is_served(&shop, "verify", &key, &n.to_string()))
            .into_iter()
            .all(|served| served)
    );

    let seated: Vec<_> = shop
        .seats(&key)
        .iter()
        .map(|seat| text(&seat["machine_id"]))
        .collect();
    assert!(
        granted
            .concat()
            .iter()
            .all(|machine| seated.contains(machine))
    );
}

#[test]
fn a_silent_postgres_means_503_too() {
    let db = Database::postgres();
    let relay = Relay::to(&db);
    let shop = Shop::with_settings(&db, &[("KEYSTILE_DATABASE_URL", &relay.url)]);
    let key = shop.key();

    relay.set_silent(true);
    assert_down(&shop, &key);

    relay.set_silent(false);
    eventually("the server recovers", || {
        is_served(&shop, "validate", &key, "b")
    });
}

#[test]
fn on_postgres_status_and_a_known_machine_take_one_round_trip() {
    let db = Database::postgres();
    let relay = Relay::to(&db);
    let shop = Shop::with_settings(&db, &[("KEYSTILE_DATABASE_URL", &relay.url)]);
    let key = shop.key();
    shop.validate(&key, "a");

    for route in ["status", "validate"] {
        // The least of several leaves out background work and each connection's first prepare.
        let round_trips = (0..30).map(|_| {
            let before = relay.round_trips();
            assert!(is_served(&shop, route, &key, "a"));

            relay.round_trips() - before
        });
        assert_eq!(round_trips.min(), Some(1), "{route}");
    }
}
