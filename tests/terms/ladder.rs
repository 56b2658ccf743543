//! Every route makes the same checks, in the same order.

use crate::support::*;

on_both_databases!(
    every_state_of_a_key_holds_on_every_route,
    refusals_come_in_their_order,
    a_revocation_is_reported_before_an_item_mismatch,
    nothing_revives_a_revoked_key,
    terms_are_copied_from_the_item,
    terms_are_published_in_replies_and_tokens,
    a_bad_term_is_named,
);

fn every_state_of_a_key_holds_on_every_route(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let item = shop.add_item(json!({"trial_days": 10}));

    // The state, and what it means for using the key and for freeing a seat.
    let states = [
        ("active", "ok", "ok"),
        ("in grace", "ok", "ok"),
        ("suspended", "key_suspended", "ok"),
        ("expired", "key_expired", "ok"),
        ("suspended expired", "key_suspended", "ok"),
        ("revoked", "key_revoked", "key_revoked"),
        ("suspended expired revoked", "key_revoked", "key_revoked"),
        ("replaced", "invalid_key", "invalid_key"),
    ];

    let mut cases = Vec::new();
    for &route in Api::KEY_ROUTES.iter().chain(&["trial", "offline-token"]) {
        cases.push((route, None));
        cases.push((route, Some(30 * 86_400)));
    }

    for (state, using, freeing) in states {
        for &(route, lease) in &cases {
            let machine = format!("{state} {route} {lease:?}");
            let trial = || {
                shop.public.post(
                    &format!("/items/{item}/trial"),
                    json!({"machine_id": machine}),
                )
            };
            let search = format!("/keys?q={}", text(&trial().json["key"]));
            let key = Key::of(&shop.admin.all(&search)[0]);

            let terms = json!({"offline_days": 1, "lease_seconds": lease, "grace_days": 2});
            shop.admin.patch(&key.path(""), terms).expect(200);
            put_in_state(&shop, &clock, &key, state);

            let reply = match route {
                "trial" => trial(),
                "offline-token" => shop.admin.post(
                    &key.path("/offline-token"),
                    json!({"machine_fingerprint": machine}),
                ),
                _ => shop.public.use_key(route, &key.text, &machine),
            };

            let expected = match route {
                // These two do not send the key's text.
                "trial" | "offline-token" if state == "replaced" => "ok",
                "deactivate" | "release" => freeing,
                _ => using,
            };
            assert_eq!(reply.decision(), expected, "{machine}");

            let status = using.strip_prefix("key_").unwrap_or("active");
            let current_text = text(&shop.read(&key)["key"]);
            let listed = shop
                .admin
                .all(&format!("/keys?status={status}&q={current_text}"));
            assert_eq!(listed[0]["status"], status);
        }
    }

    for status in ["active", "suspended", "expired", "revoked"] {
        for key in shop.admin.all(&format!("/keys?status={status}")) {
            assert_eq!(key["status"], status);
        }
    }
}

/// `key` must be a new trial of ten days, with two days of grace.
fn put_in_state(shop: &TimedShop, clock: &TestClock, key: &Key, state: &str) {
    for word in state.split(' ') {
        match word {
            "grace" => clock.pass_days(11),
            "expired" => clock.pass_days(13),
            "suspended" => drop(shop.act(key, "suspend")),
            "revoked" => drop(shop.act(key, "revoke")),
            "replaced" => drop(shop.act(key, "rotate")),
            _ => {}
        }
    }
}

fn refusals_come_in_their_order(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(
        json!({"max_activations": 0, "expires_at": "2030-01-01", "updates_until": "2030-01-01"}),
    );
    let set_verification = |on| {
        shop.admin.patch(
            &format!("/projects/{}", shop.project),
            json!({"verification_enabled": on}),
        )
    };
    set_verification(false);
    shop.act(&key, "suspend");

    let mut request = json!({"key": key.text, "machine_fingerprint": "a", "item_id": shop.project, "kid": "x", "build_date": "2031-01-01"});
    for refusal in [
        "item_mismatch",
        "key_suspended",
        "key_expired",
        "verification_not_enabled",
        "unknown_signing_key",
        "updates_expired",
        "activation_limit_reached",
    ] {
        assert_eq!(
            shop.public
                .post("/license/verify", request.clone())
                .decision(),
            refusal
        );
        assert_eq!(db.count("activations"), 0);

        match refusal {
            "item_mismatch" => request["item_id"] = json!(shop.item),
            "key_suspended" => drop(shop.act(&key, "resume")),
            "key_expired" => drop(shop.admin.post(&key.path("/renew"), json!({"days": 1}))),
            "verification_not_enabled" => drop(set_verification(true)),
            "unknown_signing_key" => request["kid"] = json!(null),
            "updates_expired" => request["build_date"] = json!("2029-01-01"),
            _ => drop(
                shop.admin
                    .patch(&key.path(""), json!({"max_activations": 1})),
            ),
        }
    }

    assert_eq!(
        shop.public.post("/license/verify", request).decision(),
        "ok"
    );
}

fn a_revocation_is_reported_before_an_item_mismatch(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();
    shop.validate(&key, "a");

    let mismatched = json!({"key": key.text, "machine_id": "a", "item_id": shop.project});
    assert_eq!(
        shop.public
            .post("/keys/validate", mismatched.clone())
            .decision(),
        "item_mismatch"
    );

    shop.act(&key, "revoke");
    assert_eq!(
        shop.public.post("/keys/validate", mismatched).decision(),
        "key_revoked"
    );
}

fn nothing_revives_a_revoked_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2041-01-01"}));
    shop.act(&key, "suspend");
    shop.act(&key, "revoke");

    for action in ["suspend", "resume", "renew", "rotate"] {
        shop.admin
            .post(&key.path(&format!("/{action}")), json!({"days": 30}))
            .expect_error(409, "revoked");
    }

    shop.admin
        .patch(
            &format!("/items/{}", shop.item),
            json!({"max_activations": null, "valid_days": 9}),
        )
        .expect(200);
    shop.admin
        .patch(
            &key.path(""),
            json!({"expires_at": null, "max_activations": 9}),
        )
        .expect(200);

    shop.admin
        .patch(&key.path(""), json!({"status": "active"}))
        .expect_error(422, "status");
    shop.admin
        .post("/keys", json!({"item_id": shop.item, "key": key.text}))
        .expect(409);

    for route in Api::KEY_ROUTES {
        assert_eq!(
            shop.public.use_key(route, &key.text, "a").decision(),
            "key_revoked"
        );
    }
}

/// Issues a key for an item that sets every term. Gives the item, the key and the key's terms.
fn key_with_every_term(shop: &TimedShop) -> (String, Key, Value) {
    let copied = json!({
        "grace_days": 2,
        "lease_seconds": 600,
        "entitlements": ["pro", "é, \"x\""],
        "max_uses": 9,
        "offline_days": 30,
    });
    let periods = json!({"valid_days": 30, "updates_days": 1});
    let computed = json!({
        "expires_at": "2040-01-31T00:00:00Z",
        "updates_until": "2040-01-02T00:00:00Z",
        "uses": 0,
    });

    let item = shop.add_item(merged(copied.clone(), periods));
    let key = shop.issue(json!({"item_id": item}));
    (item, key, merged(copied, computed))
}

fn terms_are_copied_from_the_item(db: &Database) {
    let (shop, _) = Shop::timed(db);

    let (_, key, terms) = key_with_every_term(&shop);

    assert_eq!(shop.read(&key), merged(shop.read(&key), terms));
}

fn terms_are_published_in_replies_and_tokens(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (item, key, terms) = key_with_every_term(&shop);

    let validated = shop.validate(&key, "a");
    let verified = shop.public.post(
        "/license/verify",
        json!({"key": key.text, "machine_fingerprint": "a", "nonce": "n-1"}),
    );

    let license = json!({
        "item_id": item,
        "max_activations": 3,
        "activation_count": 1,
        "created_at": "2040-01-01T00:00:00Z",
    });
    assert_eq!(validated.json["license"], merged(license, terms.clone()));

    let claims = json!({
        "sub": key.id,
        "machine": "a",
        "item": item,
        "iat": 2_208_988_800_u64,
        "exp": 2_208_989_400_u64,
        "nonce": "n-1",
    });
    assert_eq!(shop.claims(&verified), merged(claims, terms));
}

fn a_bad_term_is_named(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (_, key, _) = key_with_every_term(&shop);

    for (member, value) in [
        ("expires_at", json!("26.06.2040")),
        ("expires_at", json!("2040-06-26T12:00:00")),
        ("lease_seconds", json!(0)),
        ("entitlements", json!([" "])),
        ("grace_days", json!(4_000_000_000_u32)),
        ("max_uses", json!(u64::MAX)),
    ] {
        shop.admin
            .patch(&key.path(""), json!({member: value}))
            .expect_error(422, member);
    }
}
