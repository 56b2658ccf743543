//! What a team can add or replace, and the examples of `crates/app`.
//!
//! The in-memory storage also runs the suite in `storage`.

#[path = "../../crates/app/examples/weekdays/rule.rs"]
mod rule;
#[path = "../../crates/app/examples/in_memory/seats.rs"]
mod seats;
#[path = "../../crates/app/examples/in_memory/storage.rs"]
pub(crate) mod storage;

mod copies;
mod events;
mod listeners;
mod parts;
mod routes;
mod tables;
mod test_kit;
mod use_cases;

use std::process::Command;
use std::sync::Arc;

use crate::support::*;

on_both_databases!(
    an_added_rule_holds_on_every_route,
    an_added_rule_stops_neither_deactivation_nor_other_items,
);

/// A shop with the rule, and an item that the rule applies to.
fn shop_with_rule(db: &Database) -> (TimedShop, Arc<TestClock>, String) {
    let clock = TestClock::new();
    let shop = Shop::in_process(
        db,
        app::Keystile::new()
            .with_clock(clock.clone())
            .with_rule(rule::WeekdaysOnly),
        "",
    );
    let item = shop
        .add_item(json!({"entitlements": ["weekdays-only"], "trial_days": 30, "offline_days": 1}));

    (shop, clock, item)
}

fn an_added_rule_holds_on_every_route(db: &Database) {
    let (shop, clock, item) = shop_with_rule(db);
    let key = shop.issue(json!({"item_id": item, "max_activations": null}));

    for (day, expected) in [("2040-01-06", "ok"), ("2040-01-07", "weekdays_only")] {
        clock.set(&format!("{day}T12:00:00Z"));
        for machine in ["known", day] {
            for route in ["status", "validate", "verify", "usage"] {
                assert_eq!(
                    shop.public.use_key(route, &key.text, machine).decision(),
                    expected,
                    "{route}"
                );
            }

            let trial = shop.public.post(
                &format!("/items/{item}/trial"),
                json!({"machine_id": machine}),
            );
            assert_eq!(trial.decision(), expected);

            let token = shop.admin.post(
                &key.path("/offline-token"),
                json!({"machine_fingerprint": machine}),
            );
            assert_eq!(token.decision(), expected);

            let page = shop.root.submit(
                "/portal/offline-token",
                &[("key", &key.text), ("machine_fingerprint", machine)],
            );
            assert_eq!(page.text.contains("weekdays only"), expected != "ok");
        }
    }
}

fn an_added_rule_stops_neither_deactivation_nor_other_items(db: &Database) {
    let (shop, clock, item) = shop_with_rule(db);
    let key = shop.issue(json!({"item_id": item, "max_activations": null}));
    clock.set("2040-01-06T12:00:00Z");
    shop.validate(&key, "known");

    clock.set("2040-01-07T12:00:00Z");

    assert_eq!(shop.deactivate(&key, "known").decision(), "ok");
    assert_eq!(shop.validate(&shop.key(), "a").decision(), "ok");
}

#[test]
fn the_in_memory_example_seats_refuses_and_frees() {
    let example = std::env::current_exe()
        .unwrap()
        .parent()
        .unwrap()
        .with_file_name("examples/in_memory");

    let printed = xtask::programs::output(&mut Command::new(example)).unwrap();

    assert_eq!(
        printed,
        "desk: seated\nlaptop: activation_limit_reached\nlaptop: seated\n"
    );
}

#[test]
fn a_server_starts_on_a_storage_that_has_only_some_ports() {
    let parts = app::Keystile::new().with_storage(Arc::new(storage::InMemory::default()));
    let server = parts.start(["--listen", "127.0.0.1:0"]).unwrap();

    assert_eq!(
        Api::new(format!("http://{}/api/v1", server.address()))
            .use_key("validate", "K", "a")
            .decision(),
        "invalid_key"
    );
}
