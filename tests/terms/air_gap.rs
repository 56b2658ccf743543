//! Air-gapped tokens.

use crate::support::*;

on_both_databases!(
    an_air_gapped_token_needs_offline_days,
    an_air_gapped_token_does_not_outlive_its_key,
    an_air_gapped_seat_is_locked_for_as_long_as_its_token_lasts,
);

fn ask_offline(shop: &TimedShop, key: &Key, machine: &str) -> Reply {
    shop.admin.post(
        &key.path("/offline-token"),
        json!({"machine_fingerprint": machine}),
    )
}

fn an_air_gapped_token_needs_offline_days(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();

    ask_offline(&shop, &key, "a").expect_error(409, "offline_days");
}

fn an_air_gapped_token_does_not_outlive_its_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"offline_days": 90, "expires_at": "2040-01-03T00:00:00Z"}));

    let reply = ask_offline(&shop, &key, "a");

    assert_eq!(reply.json["expires_in"], 172_800);
}

fn an_air_gapped_seat_is_locked_for_as_long_as_its_token_lasts(db: &Database) {
    let (shop, clock) = Shop::timed(db);

    for lease in [None, Some(60)] {
        let key =
            shop.issue(json!({"offline_days": 90, "max_activations": 1, "lease_seconds": lease}));
        let reply = ask_offline(&shop, &key, "vault");
        assert_eq!(reply.json["expires_in"], 90 * 86_400);
        assert_eq!(shop.claims(&reply)["machine"], "vault");

        shop.verify(&key, "vault");
        clock.pass_days(89);
        assert_eq!(
            ask_offline(&shop, &key, "other").decision(),
            "activation_limit_reached"
        );
        for route in ["deactivate", "release"] {
            assert_eq!(
                shop.public.use_key(route, &key.text, "vault").decision(),
                "activation_locked"
            );
        }

        clock.pass_days(1);
        let expected = match lease {
            Some(_) => "activation_not_found",
            None => "ok",
        };
        assert_eq!(shop.deactivate(&key, "vault").decision(), expected);

        assert_eq!(ask_offline(&shop, &key, "other").decision(), "ok");
        let seat = format!("/activations/{}", text(&shop.seats(&key)[0]["id"]));
        assert_eq!(shop.admin.delete(&key.path(&seat)).status, 204);
    }
}
