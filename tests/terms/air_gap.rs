//! Air-gapped tokens.

use crate::support::*;

on_both_databases!(
    an_air_gapped_token_needs_offline_days,
    an_air_gapped_token_does_not_outlive_its_key,
    an_air_gapped_seat_is_locked_for_as_long_as_its_token_lasts,
);

fn an_air_gapped_token_needs_offline_days(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();

    shop.offline_token(&key, "a")
        .expect_error(409, "offline_days");
}

fn an_air_gapped_token_does_not_outlive_its_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"offline_days": 90, "expires_at": "2040-01-03T00:00:00Z"}));

    let reply = shop.offline_token(&key, "a");

    assert_eq!(reply.json["expires_in"], 172_800);
}

fn an_air_gapped_seat_is_locked_for_as_long_as_its_token_lasts(db: &Database) {
    let (shop, clock) = Shop::timed(db);

    for lease in [None, Some(60)] {
        let key =
            shop.issue(json!({"offline_days": 90, "max_activations": 1, "lease_seconds": lease}));
        let reply = shop.offline_token(&key, "vault");
        assert_eq!(reply.json["expires_in"], 90 * 86_400);
        assert_eq!(shop.claims(&reply)["machine"], "vault");

        shop.verify(&key, "vault");
        clock.pass_days(89);
        assert_eq!(
            shop.offline_token(&key, "other").decision(),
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

        assert_eq!(shop.offline_token(&key, "other").decision(), "ok");
        let seat = format!("/activations/{}", text(&shop.seats(&key)[0]["id"]));
        assert_eq!(shop.admin.delete(&key.path(&seat)).status, 204);
    }
}
