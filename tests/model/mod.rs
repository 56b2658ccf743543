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
    /// Verify with `renew_only`.
    Refresh(u8),
    /// Verify from the first machine, in place of the second.
    Replace(u8, u8),
    Offline(u8),
    Spend(u64, Option<u8>),
    /// An admin action with no body.
    Act(&'static str),
    Renew(i64),
    SetLimit(Option<usize>),
    SetLease(Option<i64>),
    SetTransfers(Option<usize>),
    SetTokenDays(Option<i64>),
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
        8 => (0..4_u8).prop_map(Refresh),
        10 => (0..4_u8, 0..4_u8).prop_map(|(machine, other)| Replace(machine, other)),
        4 => (0..4_u8).prop_map(Offline),
        10 => (0..4_u64, of(0..4_u8)).prop_map(|(amount, id)| Spend(amount, id)),
        8 => select(&["suspend", "resume", "resume", "resume", "rotate"][..]).prop_map(Act),
        1 => Just(Act("revoke")),
        6 => select(&[1, 4, 40][..]).prop_map(Renew),
        4 => of(0..4_usize).prop_map(SetLimit),
        4 => of(select(&[60, 120][..])).prop_map(SetLease),
        2 => of(0..2_usize).prop_map(SetTransfers),
        2 => of(1..3_i64).prop_map(SetTokenDays),
        15 => select(&[1, 30, 59, 60, 61, DAY, 2 * DAY, 15 * DAY][..]).prop_map(Wait),
    ]
}

fn the_server_agrees_with_the_model(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(7),
        ..Config::default()
    });
    let terms = json!({"max_activations": 2, "valid_days": 2, "grace_days": 1, "max_uses": 8, "offline_days": 1});
    let plain = shop.add_item(terms.clone());
    let for_sites = shop.add_item(merged(
        terms,
        json!({"sites": true, "starts_on_activation": true, "max_transfers": 1}),
    ));

    for round in 0..16 {
        let operations = prop::collection::vec(operation(), 60)
            .new_tree(&mut runner)
            .unwrap()
            .current();
        let is_for_sites = round % 2 == 1;
        let (item, mut model) = if is_for_sites {
            (&for_sites, Model::for_sites())
        } else {
            (&plain, Model::new())
        };
        let mut key = shop.issue(json!({"item_id": item}));

        for (step, operation) in operations.iter().enumerate() {
            let spelling = if is_for_sites { step } else { 0 };
            let answer = perform(&shop, &clock, &mut key, operation, spelling);

            let stored = shop.read(&key);
            let mut machines: Vec<_> = shop.seats(&key).iter().map(number_of).collect();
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

/// Machine 3 is a site that needs no seat.
fn machine_id(machine: u8, spelling: usize) -> String {
    let host = if machine == 3 {
        "3.test".to_owned()
    } else {
        format!("{machine}.example")
    };

    match spelling % 3 {
        0 => host,
        1 => format!("https://www.{host}/"),
        _ => host.to_uppercase(),
    }
}

fn number_of(seat: &Value) -> String {
    text(&seat["machine_id"]).replace(|c: char| !c.is_ascii_digit(), "")
}

/// A decision's code with any token's lifetime, or an admin request's status.
fn perform(
    shop: &TimedShop,
    clock: &TestClock,
    key: &mut Key,
    operation: &Operation,
    spelling: usize,
) -> String {
    let id = |machine| machine_id(machine, spelling);
    let decided = |reply: Reply| {
        format!(
            "{} {}",
            reply.decision(),
            reply.json["expires_in"].as_i64().unwrap_or(0)
        )
    };
    let post = |action: &str, body| shop.admin.post(&key.path(&format!("/{action}")), body);

    let edit = |terms| shop.admin.patch(&key.path(""), terms);

    let reply = match *operation {
        Operation::Use(route, machine) => {
            return decided(shop.public.use_key(route, &key.text, &id(machine)));
        }
        Operation::Refresh(machine) => {
            return decided(shop.ask("verify", key, &id(machine), json!({"renew_only": true})));
        }
        Operation::Replace(machine, other) => {
            let seats = shop.seats(key);
            let seat = seats.iter().find(|it| number_of(it) == other.to_string());
            let seat_id = seat.map_or(json!(uuid::Uuid::nil()), |it| it["id"].clone());
            return decided(shop.ask("verify", key, &id(machine), json!({"replace": seat_id})));
        }
        Operation::Offline(machine) => {
            return decided(post(
                "offline-token",
                json!({"machine_fingerprint": id(machine)}),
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
        Operation::SetLimit(limit) => edit(json!({"max_activations": limit})),
        Operation::SetLease(lease) => edit(json!({"lease_seconds": lease})),
        Operation::SetTransfers(limit) => edit(json!({"max_transfers": limit})),
        Operation::SetTokenDays(days) => edit(json!({"token_days": days})),
    };

    if reply.status == 200 {
        *key = Key::of(&reply.json);
    }
    reply.status.to_string()
}
