//! Signed tokens.

use jsonwebtoken::DecodingKey;

use crate::support::*;

on_both_databases!(
    a_token_verifies_with_the_published_key_before_and_after_a_restart,
    an_hs256_token_verifies_with_the_secret_that_an_admin_reads,
    an_hs256_secret_is_for_admins_only,
    a_key_pair_shows_no_secret_even_to_an_admin,
    verify_and_validate_share_seats,
    verification_must_be_enabled,
    a_revoked_key_is_refused_as_such_even_without_verification,
    a_damaged_signing_key_is_a_loud_error,
);

fn key_signed_with(shop: &Shop, algorithm: &str) -> (String, String, Key) {
    let project =
        shop.add_project(json!({"verification_enabled": true, "token_algorithm": algorithm}));
    let item = shop.add_item(json!({"project_id": project}));
    let key = shop.issue(json!({"item_id": item}));
    (project, item, key)
}

fn a_token_verifies_with_the_published_key_before_and_after_a_restart(db: &Database) {
    let mut shop = Shop::open(db);

    for algorithm in ["EdDSA", "ES256"] {
        let (_, item, key) = key_signed_with(&shop, algorithm);
        let jwks = shop
            .public
            .get(&format!("/items/{item}/jwks.json"))
            .expect(200);

        assert_eq!(jwks["keys"][0]["alg"], algorithm);
        assert_eq!(jwks["keys"][0].get("d"), None);
        let jwk: jsonwebtoken::jwk::Jwk = serde_json::from_value(jwks["keys"][0].clone()).unwrap();
        assert_eq!(
            jwks["keys"][0]["kid"],
            jwk.thumbprint(jsonwebtoken::jwk::ThumbprintHash::SHA256)
                .unwrap()
        );

        let before = shop.verify(&key, " box\n").expect(200);
        shop.restart(db);
        let after = shop.verify(&key, " box\n").expect(200);

        let pem = shop
            .public
            .get(&format!("/items/{item}/public-key.pem"))
            .text;
        let read_pem = if algorithm == "EdDSA" {
            DecodingKey::from_ed_pem
        } else {
            DecodingKey::from_ec_pem
        };

        for reply in [before, after] {
            assert_eq!(
                reply,
                json!({"valid": true, "token": reply["token"], "expires_in": 604_800})
            );

            let claims = tokens::claims_by_jwks(&reply["token"], &jwks);
            assert_eq!(
                claims,
                tokens::claims(&reply["token"], &read_pem(pem.as_bytes()).unwrap())
            );

            let iat = claims["iat"].as_i64().unwrap();
            assert!((chrono::Utc::now().timestamp() - iat).abs() < 60);
            assert_eq!(
                claims,
                json!({"sub": key.id, "machine": " box\n", "item": item, "iat": iat, "exp": iat + 604_800})
            );
        }
    }
}

fn first_signing_key(api: &Api, project: &str) -> Value {
    api.get(&format!("/projects/{project}/signing-keys")).json["data"][0].clone()
}

fn an_hs256_token_verifies_with_the_secret_that_an_admin_reads(db: &Database) {
    let shop = Shop::open(db);
    let (project, _, key) = key_signed_with(&shop, "HS256");
    let secret = text(&first_signing_key(&shop.admin, &project)["secret"]);

    let reply = shop.verify(&key, "a");

    let decoding_key = DecodingKey::from_secret(secret.as_bytes()).unwrap();
    let claims = tokens::claims(&reply.json["token"], &decoding_key);
    assert_eq!(claims["sub"], key.id);
}

fn an_hs256_secret_is_for_admins_only(db: &Database) {
    let shop = Shop::open(db);
    let (project, item, key) = key_signed_with(&shop, "HS256");
    let secret = text(&first_signing_key(&shop.admin, &project)["secret"]);
    shop.verify(&key, "a");

    let published = |file| shop.public.get(&format!("/items/{item}/{file}"));
    assert_eq!(published("jwks.json").expect(200), json!({"keys": []}));
    published("public-key.pem").expect_error(404, "shared secret");

    let path = format!("/projects/{project}/signing-keys");
    for role in ["support", "viewer"] {
        let listed = shop.admin_as(role, None).get(&path);
        assert_eq!(listed.json["data"][0]["active"], true);
        assert!(!listed.text.contains(&secret));
    }

    assert!(!shop.admin.get("/events").text.contains(&secret));
}

fn a_key_pair_shows_no_secret_even_to_an_admin(db: &Database) {
    let shop = Shop::open(db);

    let signing_key = first_signing_key(&shop.admin, &shop.project);

    assert_eq!(signing_key.get("secret"), None);
}

fn verify_and_validate_share_seats(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_activations": 1}));

    assert_eq!(shop.validate(&key, "a").decision(), "ok");
    assert_eq!(shop.verify(&key, "a").decision(), "ok");
    assert_eq!(
        shop.verify(&key, "b").expect(200),
        json!({"valid": false, "error": "activation_limit_reached"})
    );

    assert_eq!(
        shop.public.use_key("release", &key.text, "b").decision(),
        "activation_not_found"
    );
    assert_eq!(
        shop.public.use_key("release", &key.text, "a").json["message"],
        "Activation removed"
    );
    assert_eq!(shop.verify(&key, "b").decision(), "ok");
}

fn disable_verification(shop: &Shop) {
    let path = format!("/projects/{}", shop.project);
    shop.admin
        .patch(&path, json!({"verification_enabled": false}))
        .expect(200);
}

fn verification_must_be_enabled(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_activations": 1}));

    disable_verification(&shop);

    assert_eq!(
        shop.verify(&key, "a").decision(),
        "verification_not_enabled"
    );
    assert_eq!(shop.validate(&key, "b").decision(), "ok");

    for route in ["verify", "release"] {
        for machine in ["a", "b"] {
            assert_eq!(
                shop.public.use_key(route, &key.text, machine).decision(),
                "verification_not_enabled"
            );
        }
    }
}

fn a_revoked_key_is_refused_as_such_even_without_verification(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_activations": 1}));
    disable_verification(&shop);
    shop.validate(&key, "b");

    shop.act(&key, "revoke");

    assert_eq!(shop.verify(&key, "a").decision(), "key_revoked");
    assert_eq!(
        shop.public.use_key("release", &key.text, "b").decision(),
        "key_revoked"
    );
}

fn a_damaged_signing_key_is_a_loud_error(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for (damage, logged) in [
        ("UPDATE signing_keys SET material = 'AAAA'", "is damaged"),
        ("DELETE FROM signing_keys", "has lost"),
    ] {
        db.execute(damage);

        shop.verify(&key, "a").expect_error(500, "internal error");
        shop.public
            .get(&format!("/items/{}/jwks.json", shop.item))
            .expect_error(500, "internal error");
        assert!(shop.server.log().contains(logged));
    }

    let restarted = Process::start(db, &[]);
    eventually("the start reports it", || {
        restarted.log().contains("cannot sign tokens")
    });
    assert_eq!(db.count("signing_keys"), 0);
}
