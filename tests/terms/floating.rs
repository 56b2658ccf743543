//! Floating seats.

use crate::support::*;

on_both_databases!(
    a_vanished_machine_loses_its_seat,
    one_of_many_racing_machines_gets_a_lapsed_seat,
    a_heartbeat_keeps_the_seat,
    lapsed_seats_count_nowhere,
    lapsed_seats_do_not_pile_up,
    seats_follow_a_change_of_lease,
);

fn a_vanished_machine_loses_its_seat(db: &Database) {
    let (mut shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"max_activations": 1, "lease_seconds": 60}));
    assert_eq!(shop.verify(&key, "first").json["expires_in"], 60);

    clock.pass_seconds(59);
    shop.restart_at(db, &clock);
    assert_eq!(
        shop.validate(&key, "second").decision(),
        "activation_limit_reached"
    );

    clock.pass_seconds(2);
    shop.restart_at(db, &clock);
    assert_eq!(
        shop.validate(&key, "second").json["license"]["activation_count"],
        1
    );
    assert_eq!(
        shop.validate(&key, "first").decision(),
        "activation_limit_reached"
    );
}

fn one_of_many_racing_machines_gets_a_lapsed_seat(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"max_activations": 1, "lease_seconds": 60}));
    assert_eq!(shop.validate(&key, "second").decision(), "ok");

    clock.pass_seconds(61);
    let machines = ["first", "second", "third", "fourth"];
    let replies = at_once(20, |n| shop.validate(&key, machines[n % 4]));

    let granted = replies.iter().filter(|reply| reply.decision() == "ok");
    assert_eq!(granted.count(), 5);
    assert_eq!(db.count("activations"), 1);
}

fn a_heartbeat_keeps_the_seat(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"max_activations": 1, "lease_seconds": 60}));

    for route in ["validate", "verify", "validate"] {
        assert_eq!(
            shop.public.use_key(route, &key.text, "first").decision(),
            "ok"
        );
        assert_eq!(
            shop.seats(&key)[0]["last_seen_at"],
            domain::time::format(shop.server.context().now())
        );

        clock.pass_seconds(59);
        assert_eq!(
            shop.validate(&key, "second").decision(),
            "activation_limit_reached"
        );
    }

    assert_eq!(shop.history(&key), ["key.issued", "activation.created"]);
}

/// Ten machines, `0` to `9`, take a lease of 60 seconds, one every 40 seconds.
fn key_leased_by_ten_machines(shop: &TimedShop, clock: &TestClock) -> Key {
    let key = shop.issue(json!({"lease_seconds": 60}));
    for machine in 0..10 {
        clock.pass_seconds(40);
        shop.validate(&key, &machine.to_string());
    }
    key
}

fn lapsed_seats_count_nowhere(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = key_leased_by_ten_machines(&shop, &clock);

    clock.pass_seconds(40);

    let license = &shop.status(&key).json["license"];
    assert_eq!(license["activation_count"], 1);
    assert_eq!(license["remaining_activations"], 2);
    assert_eq!(shop.seats(&key).len(), 1);
    assert_eq!(shop.admin.all("/keys")[0]["activation_count"], 1);
    assert_eq!(
        shop.deactivate(&key, "8").decision(),
        "activation_not_found"
    );
}

fn lapsed_seats_do_not_pile_up(db: &Database) {
    let (shop, clock) = Shop::timed(db);

    key_leased_by_ten_machines(&shop, &clock);
    assert_eq!(db.count("activations"), 2);
    assert_eq!(db.count("last_seen"), 2);

    clock.pass_seconds(80);
    domain::housekeeping::tidy(shop.server.context()).unwrap();
    assert_eq!(db.count("activations"), 0);
    assert_eq!(db.count("licenses WHERE seat_rows = 0"), 1);
}

fn seats_follow_a_change_of_lease(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.key();
    let set_lease = |seconds| {
        shop.admin
            .patch(&key.path(""), json!({"lease_seconds": seconds}))
            .expect(200)
    };

    shop.validate(&key, "vanishes");
    clock.pass_days(9);
    assert_eq!(set_lease(Some(60))["activation_count"], 1);

    clock.pass_seconds(40);
    shop.validate(&key, "stays");
    clock.pass_seconds(40);
    assert_eq!(set_lease(None)["activation_count"], 1);

    clock.pass_days(9);
    let seats = shop.seats(&key);
    assert_eq!(seats.len(), 1);
    assert_eq!(seats[0]["machine_id"], "stays");
}
