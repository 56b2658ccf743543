//! When a seat, a trial or an air-gapped token is to be had.

use crate::support::*;

on_both_databases!(
    a_shorter_air_gapped_token_does_not_unlock_the_seat_sooner,
    a_revoked_key_is_refused_as_such_even_without_offline_days,
    an_item_without_keys_has_no_trial,
);

fn a_shorter_air_gapped_token_does_not_unlock_the_seat_sooner(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"offline_days": 90}));
    shop.offline_token(&key, "vault");

    shop.admin
        .patch(&key.path(""), json!({"offline_days": 1}))
        .expect(200);
    assert_eq!(shop.offline_token(&key, "vault").json["expires_in"], 86_400);

    clock.pass_days(89);
    assert_eq!(
        shop.deactivate(&key, "vault").decision(),
        "activation_locked"
    );
}

fn a_revoked_key_is_refused_as_such_even_without_offline_days(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();

    shop.act(&key, "revoke");

    assert_eq!(shop.offline_token(&key, "vault").decision(), "key_revoked");
}

fn an_item_without_keys_has_no_trial(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let item = shop.add_item(json!({"trial_days": 14, "keys_enabled": false}));

    let reply = shop
        .public
        .post(&format!("/items/{item}/trial"), json!({"machine_id": "a"}));

    assert_eq!(reply.decision(), "trial_not_available");
}
