//! Replacing license keys and signing keys.

use crate::support::*;

on_both_databases!(
    a_replaced_key_keeps_its_seats_and_its_old_text_stays_reserved,
    a_new_signing_key_is_published_but_signs_only_on_request,
    the_default_signing_key_cannot_be_deleted,
    shipped_apps_outlive_a_new_signing_key,
    a_deleted_signing_key_is_as_unknown_as_another_projects,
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
    assert_eq!(shop.validate(&new, "a").decision(), "ok");
    assert_eq!(
        shop.validate(&new, "b").decision(),
        "activation_limit_reached"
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

/// A shop whose project has just got a second signing key.
struct Rotation {
    shop: Shop,
    key: Key,
    /// The path of the project's signing keys.
    path: String,
    /// The JWKS from before the second key.
    shipped: Value,
    /// The second key, as the admin API returned it.
    added: Value,
    old_kid: String,
    new_kid: String,
}

impl Rotation {
    fn start(db: &Database) -> Self {
        let shop = Shop::open(db);
        let key = shop.key();
        let path = format!("/projects/{}/signing-keys", shop.project);

        let shipped = published(&shop, "jwks.json").json;
        let added = shop.admin.post(&path, json!({})).expect(201);

        Self {
            old_kid: text(&shipped["keys"][0]["kid"]),
            new_kid: text(&added["kid"]),
            shop,
            key,
            path,
            shipped,
            added,
        }
    }

    fn activate(&self, kid: &str) -> Reply {
        let path = format!("{}/{kid}/activate", self.path);
        self.shop.admin.post(&path, json!({}))
    }

    fn delete(&self, kid: &str) -> Reply {
        self.shop.admin.delete(&format!("{}/{kid}", self.path))
    }

    fn verify(&self, kid: Option<&str>) -> Reply {
        let body = json!({"key": self.key.text, "machine_fingerprint": "a", "kid": kid});
        self.shop.public.post("/license/verify", body)
    }

    fn signed_by(&self, kid: Option<&str>) -> String {
        let token = text(&self.verify(kid).json["token"]);
        jsonwebtoken::decode_header(token).unwrap().kid.unwrap()
    }
}

fn published(shop: &Shop, file: &str) -> Reply {
    shop.public.get(&format!("/items/{}/{file}", shop.item))
}

fn a_new_signing_key_is_published_but_signs_only_on_request(db: &Database) {
    let rotation = Rotation::start(db);

    let jwks = published(&rotation.shop, "jwks.json").json;

    assert_eq!(jwks["keys"].as_array().unwrap().len(), 2);
    assert_eq!(rotation.added["active"], false);
    assert_eq!(rotation.signed_by(None), rotation.old_kid);
    assert_eq!(
        rotation.signed_by(Some(&rotation.new_kid)),
        rotation.new_kid
    );
}

fn the_default_signing_key_cannot_be_deleted(db: &Database) {
    let rotation = Rotation::start(db);

    let reply = rotation.delete(&rotation.old_kid);

    reply.expect_error(409, "default");
    assert_eq!(rotation.verify(Some(&rotation.old_kid)).decision(), "ok");
}

fn shipped_apps_outlive_a_new_signing_key(db: &Database) {
    let rotation = Rotation::start(db);
    assert_eq!(rotation.signed_by(None), rotation.old_kid);

    let activated = rotation.activate(&rotation.new_kid).expect(200);

    assert_eq!(activated["active"], true);
    assert_eq!(rotation.signed_by(None), rotation.new_kid);
    let pem = published(&rotation.shop, "public-key.pem").text;
    assert_eq!(pem, text(&rotation.added["public_key"]));

    let reply = rotation.verify(Some(&rotation.old_kid));
    let claims = tokens::claims_by_jwks(&reply.json["token"], &rotation.shipped);
    assert_eq!(claims["sub"], rotation.key.id);
}

fn a_deleted_signing_key_is_as_unknown_as_another_projects(db: &Database) {
    let rotation = Rotation::start(db);
    rotation.activate(&rotation.new_kid).expect(200);
    assert_eq!(rotation.verify(Some(&rotation.old_kid)).decision(), "ok");

    assert_eq!(rotation.delete(&rotation.old_kid).status, 204);

    let other_project = rotation.shop.add_project(json!({}));
    let other_path = format!("/projects/{other_project}/signing-keys");
    let other_kid = text(&rotation.shop.admin.get(&other_path).json["data"][0]["kid"]);
    for kid in [&rotation.old_kid, &other_kid] {
        assert_eq!(rotation.verify(Some(kid)).decision(), "unknown_signing_key");
        rotation.activate(kid).expect_error(404, "signing key");
    }
}
