//! Random sequences of operations give the same answers from the server as from a simple model.

mod expected;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use self::expected::Model;
use crate::support::*;

on_both_databases!(the_server_agrees_with_the_model);

const DAY: i64 = 86_400;

#[derive(Debug, Clone)]
enum Operation {
    /// A public route, by its name in `Api::use_key`, from a machine.
    Use(&'static str, u8),
    Offline(u8),
    Spend(u64, Option<u8>),
    /// An admin action with no body.
    Act(&'static str),
    Renew(i64),
    SetLimit(Option<usize>),
    SetLease(Option<i64>),
    Wait(i64),
}

fn operation() -> impl Strategy<Value = Operation> {
    use Operation::*;
    use prop::option::of;
    use prop::sample::select;

    let routes = &[
        "validate",
        "validate",
        "verify",
        "verify",
        "deactivate",
        "release",
        "status",
    ][..];

    prop_oneof![
        50 => (select(routes), 0..4_u8).prop_map(|(route, machine)| Use(route, machine)),
        4 => (0..4_u8).prop_map(Offline),
        10 => (0..4_u64, of(0..4_u8)).prop_map(|(amount, id)| Spend(amount, id)),
        8 => select(&["suspend", "resume", "resume", "resume", "rotate"][..]).prop_map(Act),
        1 => Just(Act("revoke")),
        4 => (1..5_i64).prop_map(Renew),
        4 => of(0..4_usize).prop_map(SetLimit),
        4 => of(select(&[60, 120][..])).prop_map(SetLease),
        15 => select(&[1, 30, 59, 60, 61, DAY, 2 * DAY][..]).prop_map(Wait),
    ]
}

fn the_server_agrees_with_the_model(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(7),
        ..Config::default()
    });
    let item = shop.add_item(json!({"max_activations": 2, "valid_days": 2, "grace_days": 1, "max_uses": 8, "offline_days": 1}));

    for _ in 0..15 {
        let operations = prop::collection::vec(operation(), 60)
            .new_tree(&mut runner)
            .unwrap()
            .current();
        let mut key = shop.issue(json!({"item_id": item}));
        let mut model = Model::new();

        for (step, operation) in operations.iter().enumerate() {
            let answer = perform(&shop, &clock, &mut key, operation);

            let stored = shop.read(&key);
            let mut machines: Vec<_> = shop
                .seats(&key)
                .iter()
                .map(|seat| text(&seat["machine_id"]))
                .collect();
            machines.sort();

            let actual = json!([
                answer,
                stored["status"],
                stored["activation_count"],
                machines,
                stored["uses"]
            ]);
            assert_eq!(
                actual,
                model.apply(operation),
                "after {:?}",
                &operations[..=step]
            );
        }
    }
}

/// A decision's code with any token's lifetime, or an admin request's status.
fn perform(shop: &TimedShop, clock: &TestClock, key: &mut Key, operation: &Operation) -> String {
    let decided = |reply: Reply| {
        format!(
            "{} {}",
            reply.decision(),
            reply.json["expires_in"].as_i64().unwrap_or(0)
        )
    };
    let post = |action: &str, body| shop.admin.post(&key.path(&format!("/{action}")), body);

    let reply = match *operation {
        Operation::Use(route, machine) => {
            return decided(shop.public.use_key(route, &key.text, &machine.to_string()));
        }
        Operation::Offline(machine) => {
            return decided(post(
                "offline-token",
                json!({"machine_fingerprint": machine.to_string()}),
            ));
        }
        Operation::Spend(amount, id) => {
            let body = json!({"key": key.text, "amount": amount, "request_id": id.map(|id| id.to_string())});
            return decided(shop.public.post("/keys/usage", body));
        }
        Operation::Wait(seconds) => {
            clock.pass_seconds(seconds);
            return String::new();
        }
        Operation::Act(action) => post(action, json!({})),
        Operation::Renew(days) => post("renew", json!({"days": days})),
        Operation::SetLimit(limit) => shop
            .admin
            .patch(&key.path(""), json!({"max_activations": limit})),
        Operation::SetLease(lease) => shop
            .admin
            .patch(&key.path(""), json!({"lease_seconds": lease})),
    };

    if reply.status == 200 {
        *key = Key::of(&reply.json);
    }
    reply.status.to_string()
}
