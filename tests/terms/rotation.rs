//! Replacing license keys and signing keys.

use crate::support::*;

on_both_databases!(
    a_replaced_key_keeps_its_seats_and_its_old_text_stays_reserved,
    shipped_apps_outlive_a_new_signing_key
);

fn a_replaced_key_keeps_its_seats_and_its_old_text_stays_reserved(db: &Database) {
    let shop = Shop::open(db);
    let old = shop.issue(json!({"max_activations": 1, "entitlements": ["pro"]}));
    shop.validate(&old, "a");
    let before = shop.read(&old);
    let new = Key::of(&shop.act(&old, "rotate"));
    assert_ne!(new.text, old.text);
    assert_eq!(shop.read(&new), merged(before, json!({"key": new.text})));
    assert_eq!(shop.validate(&old, "a").decision(), "invalid_key");
    assert_eq!(
        (
            shop.validate(&new, "a").decision(),
            shop.validate(&new, "b").decision()
        ),
        ("ok", "activation_limit_reached")
    );
    shop.admin
        .post(
            "/keys",
            json!({"item_id": shop.item, "key": old.text.to_lowercase()}),
        )
        .expect_error(409, "reserved");
    assert_eq!(
        shop.history(&new),
        ["key.issued", "activation.created", "key.rotated"]
    );
}

fn shipped_apps_outlive_a_new_signing_key(db: &Database) {
    let shop = Shop::open(db);
    let (key, keys) = (
        shop.key(),
        format!("/projects/{}/signing-keys", shop.project),
    );
    let published = |file| shop.public.get(&format!("/items/{}/{file}", shop.item));
    let verify = |kid: Option<&str>| {
        shop.public.post(
            "/license/verify",
            json!({"key": key.text, "machine_fingerprint": "a", "kid": kid}),
        )
    };
    let signed_by = |kid| {
        jsonwebtoken::decode_header(text(&verify(kid).json["token"]))
            .unwrap()
            .kid
            .unwrap()
    };
    let shipped = published("jwks.json").json;
    let old = text(&shipped["keys"][0]["kid"]);

    let added = shop.admin.post(&keys, json!({})).expect(201);
    let new = text(&added["kid"]);
    assert_eq!(
        (
            &added["active"],
            published("jwks.json").json["keys"]
                .as_array()
                .unwrap()
                .len()
        ),
        (&json!(false), 2)
    );
    assert_eq!(
        (signed_by(None), signed_by(Some(&new))),
        (old.clone(), new.clone())
    );
    shop.admin
        .delete(&format!("{keys}/{old}"))
        .expect_error(409, "default");

    assert_eq!(
        shop.admin
            .post(&format!("{keys}/{new}/activate"), json!({}))
            .expect(200)["active"],
        true
    );
    assert_eq!(
        (signed_by(None), published("public-key.pem").text),
        (new, text(&added["public_key"]))
    );
    assert_eq!(
        tokens::claims_by_jwks(&verify(Some(&old)).json["token"], &shipped)["sub"],
        key.id
    );

    assert_eq!(shop.admin.delete(&format!("{keys}/{old}")).status, 204);
    let other_project = shop.admin.get(&format!(
        "/projects/{}/signing-keys",
        shop.add_project(json!({}))
    ));
    for kid in [old, text(&other_project.json["data"][0]["kid"])] {
        assert_eq!(verify(Some(&kid)).decision(), "unknown_signing_key");
        shop.admin
            .post(&format!("{keys}/{kid}/activate"), json!({}))
            .expect_error(404, "signing key");
    }
}
