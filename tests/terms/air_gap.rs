//! Air-gapped tokens.

use crate::support::*;

on_both_databases!(an_air_gapped_seat_is_locked_for_as_long_as_its_token_lasts);

fn an_air_gapped_seat_is_locked_for_as_long_as_its_token_lasts(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ask = |key: &Key, machine| {
        shop.admin.post(
            &key.path("/offline-token"),
            json!({"machine_fingerprint": machine}),
        )
    };
    ask(&shop.key(), "a").expect_error(409, "offline_days");
    assert_eq!(
        ask(
            &shop.issue(json!({"offline_days": 90, "expires_at": "2040-01-03T00:00:00Z"})),
            "a"
        )
        .json["expires_in"],
        172_800
    );

    for lease in [None, Some(60)] {
        let key =
            shop.issue(json!({"offline_days": 90, "max_activations": 1, "lease_seconds": lease}));
        let reply = ask(&key, "vault");
        assert_eq!(
            (&reply.json["expires_in"], &shop.claims(&reply)["machine"]),
            (&json!(90 * 86_400), &json!("vault"))
        );
        shop.verify(&key, "vault");
        clock.pass_days(89);
        assert_eq!(ask(&key, "other").decision(), "activation_limit_reached");
        for route in ["deactivate", "release"] {
            assert_eq!(
                shop.public.use_key(route, &key.text, "vault").decision(),
                "activation_locked"
            );
        }
        clock.pass_days(1);
        assert_eq!(
            shop.deactivate(&key, "vault").decision(),
            if lease.is_some() {
                "activation_not_found"
            } else {
                "ok"
            }
        );

        assert_eq!(ask(&key, "other").decision(), "ok");
        let seat = format!("/activations/{}", text(&shop.seats(&key)[0]["id"]));
        assert_eq!(shop.admin.delete(&key.path(&seat)).status, 204);
    }
}
