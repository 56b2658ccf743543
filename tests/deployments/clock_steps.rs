//! The clock steps back or forward an hour under a running server.

use std::sync::Arc;

use crate::support::*;

on_both_databases!(
    a_step_in_either_direction_refuses_no_buyer,
    steps_never_oversell_a_floating_seat,
    a_step_back_holds_up_no_webhook,
    after_a_step_back_a_floating_seat_lapses_within_the_hour,
);

const HOUR: i64 = 3600;

fn open_shop(db: &Database) -> (TimedShop, Arc<TestClock>) {
    let flags = "--rate-limit-per-second 50 --webhook-allow 127.0.0.1";
    Shop::timed_with(db, flags)
}

fn a_step_in_either_direction_refuses_no_buyer(db: &Database) {
    let (shop, clock) = open_shop(db);
    let key = shop.issue(json!({"max_activations": 4}));

    for step in [0, -HOUR, 2 * HOUR] {
        clock.pass_seconds(step);

        assert_eq!(shop.verify(&key, "known").decision(), "ok");
        assert_eq!(shop.validate(&key, &step.to_string()).decision(), "ok");
        assert_eq!(shop.validate(&shop.key(), "new").decision(), "ok");
    }

    assert_eq!(
        shop.validate(&key, "fifth").decision(),
        "activation_limit_reached"
    );
}

fn steps_never_oversell_a_floating_seat(db: &Database) {
    let (shop, clock) = open_shop(db);
    let key = shop.issue(json!({"max_activations": 1, "lease_seconds": 300}));
    assert_eq!(shop.validate(&key, "first").decision(), "ok");

    clock.pass_seconds(HOUR);
    assert_eq!(shop.validate(&key, "second").decision(), "ok");

    clock.pass_seconds(-HOUR);
    assert_eq!(
        shop.validate(&key, "first").decision(),
        "activation_limit_reached"
    );
    assert_eq!(shop.validate(&key, "second").decision(), "ok");
    assert_eq!(shop.seats(&key).len(), 1);
}

fn a_step_back_holds_up_no_webhook(db: &Database) {
    let (shop, clock) = open_shop(db);
    let receiver = Receiver::start(|_| 200);
    shop.add_webhook(&receiver, json!(["key.issued"]));
    shop.key();
    receiver.wait_for(1);

    clock.pass_seconds(-HOUR);
    shop.key();

    assert_eq!(receiver.wait_for(2).len(), 2);
}

/// A last-seen time never moves back, since it may be another node's.
fn after_a_step_back_a_floating_seat_lapses_within_the_hour(db: &Database) {
    let (shop, clock) = open_shop(db);
    let key = shop.issue(json!({"max_activations": 1, "lease_seconds": 300}));
    shop.validate(&key, "first").expect(200);

    clock.pass_seconds(-HOUR);
    assert_eq!(shop.validate(&key, "first").decision(), "ok");
    assert_eq!(
        shop.validate(&key, "second").decision(),
        "activation_limit_reached"
    );

    clock.pass_seconds(HOUR + 301);
    assert_eq!(shop.validate(&key, "second").decision(), "ok");
}
