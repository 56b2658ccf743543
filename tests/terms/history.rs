//! The events that the use of a key leaves.

use crate::support::*;

on_both_databases!(
    a_full_keys_history_is_never_cut_short,
    what_a_seller_does_to_a_trial_is_always_recorded,
    an_air_gapped_token_for_a_held_seat_is_recorded,
    a_use_of_a_quota_is_recorded,
);

/// Does more than a trial's history would keep.
fn leave_and_return_30_times(shop: &TimedShop, key: &Key) {
    for _ in 0..30 {
        assert_eq!(shop.deactivate(key, "a").decision(), "ok");
        assert_eq!(shop.validate(key, "a").decision(), "ok");
    }
}

fn a_full_keys_history_is_never_cut_short(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();
    shop.validate(&key, "a");

    leave_and_return_30_times(&shop, &key);

    assert_eq!(shop.history(&key).len(), 62);
}

fn what_a_seller_does_to_a_trial_is_always_recorded(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let item = shop.add_item(json!({"trial_days": 7}));
    shop.public
        .post(&format!("/items/{item}/trial"), json!({"machine_id": "a"}));
    let trial = Key::of(&shop.admin.all("/keys")[0]);
    leave_and_return_30_times(&shop, &trial);

    let seat = text(&shop.seats(&trial)[0]["id"]);
    shop.admin
        .delete(&trial.path(&format!("/activations/{seat}")))
        .expect(204);

    assert_eq!(shop.history(&trial)[50..], ["activation.removed"]);
}

fn an_air_gapped_token_for_a_held_seat_is_recorded(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"offline_days": 30}));
    shop.validate(&key, "vault");

    shop.offline_token(&key, "vault");

    let events = shop.admin.all("/events?type=activation.updated");
    assert_eq!(events.len(), 1);
    assert_eq!(events[0]["data"]["locked_until"], "2040-01-31T00:00:00Z");
}

fn a_use_of_a_quota_is_recorded(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"max_uses": 10}));

    shop.public
        .post("/keys/usage", json!({"key": key.text, "amount": 4}));

    let events = shop.admin.all("/events?type=key.updated");
    assert_eq!(events.len(), 1);
    assert_eq!(events[0]["data"]["uses"], 4);
}
