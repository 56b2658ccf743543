//! A limit on how many different machines a key sees in 30 days.

use crate::support::*;

on_both_databases!(
    a_seat_goes_round_only_so_many_machines,
    the_same_machines_come_and_go_freely,
    a_machine_counts_for_30_days_after_it_left,
    a_full_key_says_first_that_it_is_full,
    a_replacement_is_a_transfer,
    a_floating_seat_that_lapsed_counts,
    spellings_of_one_site_are_one_machine,
    taking_the_limit_off_forgets_the_machines,
    a_key_without_both_limits_counts_nothing,
    racing_machines_get_exactly_the_transfers_there_are,
    a_staging_copy_and_its_live_site_are_one_machine,
    seats_from_before_a_key_was_for_sites_count_no_site_twice,
);

const DAY: i64 = 86_400;
const REFUSED: &str = "transfer_limit_reached";

/// One seat, and one more machine.
fn key_with_a_transfer(shop: &TimedShop, terms: Value) -> Key {
    let item = shop.add_item(merged(
        json!({"max_activations": 1, "max_transfers": 1}),
        terms,
    ));
    shop.issue(json!({"item_id": item}))
}

/// Each machine takes the seat, and gives it back.
fn pass_round(shop: &TimedShop, key: &Key, machines: &[&str]) {
    for machine in machines {
        assert_eq!(shop.validate(key, machine).decision(), "ok", "{machine}");
        assert_eq!(shop.deactivate(key, machine).decision(), "ok");
    }
}

fn a_seat_goes_round_only_so_many_machines(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({}));

    pass_round(&shop, &key, &["a", "b"]);

    assert_eq!(shop.validate(&key, "c").decision(), REFUSED);
    assert_eq!(shop.verify(&key, "c").decision(), REFUSED);
}

fn the_same_machines_come_and_go_freely(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({}));

    pass_round(&shop, &key, &["a", "a", "b", "a", "b", "a"]);

    assert_eq!(shop.validate(&key, "c").decision(), REFUSED);
}

fn a_machine_counts_for_30_days_after_it_left(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({}));
    shop.validate(&key, "a");
    clock.pass_seconds(100 * DAY);
    pass_round(&shop, &key, &["a", "b"]);

    clock.pass_seconds(30 * DAY - 1);
    domain::housekeeping::tidy(shop.server.context()).unwrap();
    assert_eq!(shop.validate(&key, "c").decision(), REFUSED);

    clock.pass_seconds(1);
    assert_eq!(shop.validate(&key, "c").decision(), "ok");

    domain::housekeeping::tidy(shop.server.context()).unwrap();
    assert_eq!(db.count("former_seats"), 0);
}

fn a_full_key_says_first_that_it_is_full(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({"max_transfers": 0}));
    shop.validate(&key, "a");

    assert_eq!(
        shop.validate(&key, "b").decision(),
        "activation_limit_reached"
    );
}

fn a_replacement_is_a_transfer(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({}));
    shop.validate(&key, "a");
    let replace = |machine| {
        shop.ask(
            "validate",
            &key,
            machine,
            json!({"replace": shop.seats(&key)[0]["id"]}),
        )
    };

    assert_eq!(replace("b").decision(), "ok");
    assert_eq!(replace("c").decision(), REFUSED);
    assert_eq!(shop.machines(&key), ["b"]);
}

fn a_floating_seat_that_lapsed_counts(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({"lease_seconds": 60}));

    let decisions = ["a", "b", "c"].map(|machine| {
        clock.pass_seconds(61);
        shop.verify(&key, machine).decision().to_owned()
    });

    assert_eq!(decisions, ["ok", "ok", REFUSED]);
}

fn spellings_of_one_site_are_one_machine(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({"sites": true}));

    pass_round(
        &shop,
        &key,
        &[
            "a.example",
            "https://a.example/",
            "b.example",
            "WWW.A.example",
        ],
    );

    assert_eq!(shop.validate(&key, "c.example").decision(), REFUSED);
}

fn taking_the_limit_off_forgets_the_machines(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({}));
    pass_round(&shop, &key, &["a", "b"]);

    for limit in [Value::Null, json!(1)] {
        shop.admin
            .patch(&key.path(""), json!({"max_transfers": limit}))
            .expect(200);
    }

    assert_eq!(shop.validate(&key, "c").decision(), "ok");
}

fn a_key_without_both_limits_counts_nothing(db: &Database) {
    let (shop, _) = Shop::timed(db);

    pass_round(&shop, &shop.key(), &["a", "b", "c", "d"]);
    assert_eq!(db.count("former_seats"), 0);

    let unlimited = key_with_a_transfer(&shop, json!({"max_activations": null}));
    pass_round(&shop, &unlimited, &["a", "b", "c", "d"]);
}

fn racing_machines_get_exactly_the_transfers_there_are(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({"max_activations": 3, "max_transfers": 2}));

    at_once(12, |n| {
        for round in 0..4 {
            let machine = format!("{n}-{round}");
            shop.validate(&key, &machine);
            shop.deactivate(&key, &machine);
        }
    });

    assert_eq!(db.count("events WHERE kind = 'activation.created'"), 5);
}

fn a_staging_copy_and_its_live_site_are_one_machine(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let [left, replaced] =
        [(); 2].map(|()| key_with_a_transfer(&shop, json!({"sites": true, "max_transfers": 0})));
    pass_round(&shop, &left, &["staging.a.example"]);
    shop.validate(&replaced, "staging.a.example");
    let replace = json!({"replace": shop.seats(&replaced)[0]["id"]});

    assert_eq!(shop.validate(&left, "a.example").decision(), "ok");
    assert_eq!(
        shop.ask("validate", &replaced, "a.example", replace)
            .decision(),
        "ok"
    );
}

fn seats_from_before_a_key_was_for_sites_count_no_site_twice(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = key_with_a_transfer(&shop, json!({"max_activations": 4, "max_transfers": 0}));
    pass_round(&shop, &key, &["https://b.example"]);
    for machine in ["a.example", "https://a.example", "localhost"] {
        shop.validate(&key, machine);
    }
    shop.admin
        .patch(&key.path(""), json!({"sites": true, "max_activations": 2}))
        .expect(200);

    for seat in &shop.seats(&key)[..2] {
        shop.admin
            .delete(&key.path(&format!("/activations/{}", text(&seat["id"]))))
            .expect(204);
    }

    assert_eq!(shop.validate(&key, "https://b.example").decision(), "ok");
}
