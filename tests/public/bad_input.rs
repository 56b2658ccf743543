//! Requests that are not decisions.

use crate::support::*;

on_both_databases!(
    a_body_that_is_no_json_object_is_refused,
    a_missing_or_bad_member_is_named,
    an_oversized_body_is_refused,
    a_wrong_method_or_path_is_refused,
    a_body_is_json_whatever_it_claims_to_be,
);

const ROUTES: [(&str, &str); 4] = [
    ("/keys/validate", "machine_id"),
    ("/keys/deactivate", "machine_id"),
    ("/license/verify", "machine_fingerprint"),
    ("/license/deactivate", "machine_fingerprint"),
];

#[track_caller]
fn assert_stored_nothing(db: &Database, shop: &Shop, key: &Key) {
    assert_eq!(shop.history(key).len(), 1);
    assert_eq!(db.count("activations"), 0);
}

fn a_body_that_is_no_json_object_is_refused(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for (path, _) in ROUTES {
        for broken in [&b"{\"key\": "[..], b"", b"\xFF\xFE", b"{} {}"] {
            shop.public
                .send("POST", path, broken)
                .expect_error(400, "JSON");
        }
        shop.public
            .post(path, json!([key.text, "a"]))
            .expect_error(400, "JSON object");
    }

    assert_stored_nothing(db, &shop, &key);
}

fn a_missing_or_bad_member_is_named(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for (path, machine) in ROUTES {
        shop.public
            .post(path, json!({"key": key.text}))
            .expect_error(400, machine);
        shop.public
            .post(path, json!({machine: "a"}))
            .expect_error(400, "key");

        let mut flaws = vec![
            ("key", json!("k".repeat(2049))),
            (machine, json!("m".repeat(513))),
            (machine, json!(" \n")),
        ];
        for member in ["key", machine] {
            flaws.extend(
                [json!(7), json!(null), json!(["a"]), json!("a\0b")].map(|value| (member, value)),
            );
        }
        if !path.ends_with("deactivate") {
            flaws.extend(
                [json!(true), json!("\0"), json!("l".repeat(1025))].map(|value| ("label", value)),
            );
        }

        let good = json!({"key": key.text, machine: "a"});
        for (member, value) in flaws {
            shop.public
                .post(path, merged(good.clone(), json!({member: value})))
                .expect_error(400, member);
        }
    }

    assert_stored_nothing(db, &shop, &key);
}

fn an_oversized_body_is_refused(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for (path, machine) in ROUTES {
        let oversized = json!({"key": key.text, machine: "a", "padding": "x".repeat(65_536)});

        shop.public
            .post(path, oversized.clone())
            .expect_error(413, "64 KiB");
        shop.public
            .with_header("Transfer-Encoding", "chunked")
            .post(path, oversized)
            .expect_error(413, "64 KiB");
    }

    assert_stored_nothing(db, &shop, &key);
}

fn a_wrong_method_or_path_is_refused(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for (path, _) in ROUTES {
        shop.public.get(path).expect_error(405, "POST");
    }

    shop.public
        .get("/keys/a%00b/status")
        .expect_error(400, "NUL");
    shop.public
        .get(&format!("/keys/{}/status", "k".repeat(2049)))
        .expect_error(400, "2048");
    assert_eq!(
        shop.public.get("/keys/%FF%/status").decision(),
        "invalid_key"
    );
    shop.public.get("/nowhere").expect_error(404, "route");

    assert_stored_nothing(db, &shop, &key);
}

fn a_body_is_json_whatever_it_claims_to_be(db: &Database) {
    let shop = Shop::open(db);
    let body =
        json!({"key": shop.key().text, "machine_id": "a", "label": null, "os": {"name": "Haiku"}});

    for content_type in [
        "application/x-www-form-urlencoded",
        "text/plain",
        "nonsense",
    ] {
        let api = shop.public.with_header("Content-Type", content_type);
        let reply = api.send("POST", "/keys/validate", format!("\u{FEFF}{body}"));
        assert_eq!(reply.decision(), "ok");
    }
}
