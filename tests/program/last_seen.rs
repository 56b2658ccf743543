//! Last-seen times, which are written behind.

use crate::support::*;

on_both_empty_databases!(a_last_seen_time_arrives_and_never_brings_back_a_freed_seat);

fn a_last_seen_time_arrives_and_never_brings_back_a_freed_seat(db: &Database) {
    let mut shop = Shop::open(db);
    let key = shop.key();

    let come_back_after_years = |shop: &Shop| {
        db.execute("UPDATE last_seen SET seen_at = 0");
        for machine in ["stays", "leaves"] {
            assert_eq!(shop.validate(&key, machine).decision(), "ok");
        }

        assert_eq!(shop.deactivate(&key, "leaves").decision(), "ok");
    };

    let fresh_and_all = || {
        (
            db.count("last_seen WHERE seen_at > 0"),
            db.count("last_seen"),
            db.count("activations"),
        )
    };

    for is_stopped_at_once in [false, true] {
        shop.validate(&key, "stays");
        shop.validate(&key, "leaves");
        come_back_after_years(&shop);
        if is_stopped_at_once {
            shop.server.terminate();
        } else {
            eventually("the time is written", || fresh_and_all().0 > 0);
        }

        assert_eq!(fresh_and_all(), (1, 1, 1));
    }

    assert_eq!(db.count("events WHERE kind LIKE 'activation.%'"), 5);
}
