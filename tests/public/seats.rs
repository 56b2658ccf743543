//! Validate, status and deactivate.

use crate::support::*;

on_both_databases!(
    a_machine_takes_one_seat_however_often_it_validates,
    a_full_key_admits_only_the_machines_that_hold_its_seats,
    a_freed_seat_goes_to_the_next_machine,
    an_unknown_key_is_invalid_everywhere,
    a_revoked_key_is_refused_on_every_route_and_prefix,
    unlimited_seats_are_null,
    a_lower_limit_evicts_nobody_and_admits_nobody,
    a_new_label_replaces_the_old_and_an_absent_one_keeps_it,
    machine_ids_keep_their_case_and_lose_surrounding_space,
);

/// A key whose three seats are held by `a`, `b` and `c`.
fn full_key(shop: &Shop) -> Key {
    let key = shop.issue(json!({"email": "ada@example.com", "name": "Ada"}));
    for machine in ["a", "b", "c"] {
        assert_eq!(shop.validate(&key, machine).decision(), "ok");
    }
    key
}

/// The exact text of the `license` member of a public reply.
fn license_json(shop: &Shop, key: &Key, counts: &str) -> String {
    let created_at = text(&shop.read(key)["created_at"]);
    assert!(chrono::NaiveDateTime::parse_from_str(&created_at, "%Y-%m-%dT%H:%M:%SZ").is_ok());

    format!(
        r#"{{"item_id":"{}","max_activations":3,{counts},"created_at":"{created_at}"}}"#,
        shop.item
    )
}

fn a_machine_takes_one_seat_however_often_it_validates(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"email": "ada@example.com", "name": "Ada"}));
    let license = license_json(&shop, &key, r#""activation_count":1"#);

    let first = shop.validate(&key, "a");
    let second = shop.validate(&key, "a");

    let expected = format!(r#"{{"valid":true,"activated":true,"license":{license}}}"#);
    assert_eq!(first.text, expected);
    assert_eq!(first.header("cache-control"), Some("no-store"));
    assert_eq!(second.text, expected);
    assert_eq!(shop.history(&key), ["key.issued", "activation.created"]);
}

fn a_full_key_admits_only_the_machines_that_hold_its_seats(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);

    let new = shop.validate(&key, "d");
    let known = shop.validate(&key, "a");

    assert_eq!(
        new.text,
        r#"{"valid":false,"error":"activation_limit_reached"}"#
    );
    assert_eq!(known.json["activated"], true);

    let counts = r#""activation_count":3,"remaining_activations":0"#;
    let license = license_json(&shop, &key, counts);
    assert_eq!(
        shop.status(&key).text,
        format!(r#"{{"valid":true,"license":{license}}}"#)
    );
    assert_eq!(shop.history(&key).len(), 4);
}

fn a_freed_seat_goes_to_the_next_machine(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);
    assert_eq!(
        shop.validate(&key, "d").decision(),
        "activation_limit_reached"
    );

    let first = shop.deactivate(&key, "b");
    let second = shop.deactivate(&key, "b");

    assert_eq!(
        first.text,
        r#"{"success":true,"message":"Activation removed"}"#
    );
    let not_found = json!({
        "success": false,
        "error": "activation_not_found",
        "message": "This machine holds no seat on this license",
    });
    assert_eq!(second.expect(200), not_found);
    assert_eq!(shop.validate(&key, "d").decision(), "ok");

    let created = "activation.created";
    assert_eq!(
        shop.history(&key),
        [
            "key.issued",
            created,
            created,
            created,
            "activation.removed",
            created
        ]
    );
}

fn an_unknown_key_is_invalid_everywhere(db: &Database) {
    let shop = Shop::open(db);

    for route in Api::KEY_ROUTES {
        for key in ["7Q2M-9XKD-4TBW-H6RA", "---", "' OR 1=1 --"] {
            let reply = shop.public.use_key(route, key, "a");
            assert_eq!(reply.decision(), "invalid_key");
            assert_eq!(reply.status, if *route == "status" { 404 } else { 200 });
        }
    }
}

fn a_revoked_key_is_refused_on_every_route_and_prefix(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let apis = ["/api/v1", "/api"].map(|prefix| Api::new(format!("{}{prefix}", shop.server.url)));

    for api in &apis {
        for route in Api::KEY_ROUTES {
            api.use_key("validate", &key.text, "known");
            assert_eq!(
                api.use_key(route, &key.text, "known").decision(),
                "ok",
                "{route}"
            );
        }
    }

    shop.validate(&key, "known");
    shop.act(&key, "revoke");

    for api in &apis {
        for route in Api::KEY_ROUTES {
            for machine in ["known", "new"] {
                let reply = api.use_key(route, &key.text, machine);
                assert_eq!(reply.status, 200, "{route} from {machine}");
                assert_eq!(reply.decision(), "key_revoked", "{route} from {machine}");
            }
        }
    }

    assert_eq!(shop.seats(&key).len(), 1);
}

fn unlimited_seats_are_null(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_activations": null}));

    for machine in ["a", "b", "c", "d"] {
        assert_eq!(shop.validate(&key, machine).decision(), "ok");
    }

    let counts = r#""max_activations":null,"activation_count":4,"remaining_activations":null"#;
    assert!(shop.status(&key).text.contains(counts));
}

fn a_lower_limit_evicts_nobody_and_admits_nobody(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    for machine in ["a", "b", "c"] {
        shop.validate(&key, machine);
    }

    shop.admin
        .patch(&key.path(""), json!({"max_activations": 1}))
        .expect(200);

    assert_eq!(
        shop.status(&key).json["license"]["remaining_activations"],
        0
    );
    assert_eq!(shop.validate(&key, "c").decision(), "ok");

    shop.deactivate(&key, "c");
    assert_eq!(
        shop.validate(&key, "c").decision(),
        "activation_limit_reached"
    );
}

fn a_new_label_replaces_the_old_and_an_absent_one_keeps_it(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for (label, stored) in [
        (json!("Desk"), "Desk"),
        (json!(null), "Desk"),
        (json!("Attic"), "Attic"),
    ] {
        shop.public.post(
            "/keys/validate",
            json!({"key": key.text, "machine_id": "a", "label": label}),
        );
        assert_eq!(shop.seats(&key)[0]["label"], stored);
    }
}

fn machine_ids_keep_their_case_and_lose_surrounding_space(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let longest = "𝒳".repeat(512);

    for (machine, count) in [("abc\n", 1), (" abc", 1), ("ABC", 2), (&longest, 3)] {
        assert_eq!(
            shop.validate(&key, machine).json["license"]["activation_count"],
            count
        );
    }

    assert_eq!(shop.deactivate(&key, "abc\r\n").decision(), "ok");
}
