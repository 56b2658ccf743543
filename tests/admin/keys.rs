//! Issuing, finding and changing keys.

use std::collections::BTreeSet;

use crate::support::*;

on_both_databases!(
    many_keys_are_issued_at_once_and_paged_newest_first,
    an_item_without_keys_issues_none,
    a_repeated_request_issues_nothing_more,
    keys_are_found_by_filter_and_search,
    a_search_pages_through_new_and_old_matches,
    an_edit_keeps_metadata_exactly_and_leaves_absent_members,
    a_seller_frees_a_seat_once_and_only_through_its_own_key,
    a_revocation_is_recorded_once_with_its_reason,
    viewers_and_events_never_see_a_whole_key,
    events_hide_a_short_key_too,
    support_sees_a_whole_key,
    an_idempotent_request_keeps_the_digest_that_releases_stored,
    a_keys_ids_in_its_shop_are_set_and_cleared,
    an_id_that_no_notice_could_match_is_refused,
);

fn assert_has_generated_form(key: &str) {
    const ALPHABET: &str = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    assert_eq!(key.len(), 19, "{key}");
    for group in key.split('-') {
        assert_eq!(group.len(), 4, "{key}");
        assert!(group.chars().all(|c| ALPHABET.contains(c)), "{key}");
    }
}

fn many_keys_are_issued_at_once_and_paged_newest_first(db: &Database) {
    let shop = Shop::open(db);

    let request = json!({"item_id": shop.item, "count": 2500});
    let reply = shop.admin.post("/keys", request).expect(201);

    let mut issued = reply["data"].as_array().unwrap().clone();
    let texts: BTreeSet<_> = issued.iter().map(|key| text(&key["key"])).collect();
    assert_eq!(texts.len(), 2500);
    for key in &texts {
        assert_has_generated_form(key);
    }

    issued.reverse();
    assert_eq!(shop.admin.all("/keys?limit=1000"), issued);
    assert_eq!(shop.admin.get("/keys").json["data"], json!(issued[..50]));
    assert_eq!(db.count("events WHERE kind = 'key.issued'"), 2500);
}

fn an_item_without_keys_issues_none(db: &Database) {
    let shop = Shop::open(db);
    let item = shop.add_item(json!({"keys_enabled": false}));

    let reply = shop.admin.post("/keys", json!({"item_id": item}));

    reply.expect_error(409, "keys_enabled");
}

fn a_repeated_request_issues_nothing_more(db: &Database) {
    let shop = Shop::open(db);
    let api = shop.admin.with_header("Idempotency-Key", "order-1");

    let replies = at_once(10, |_| {
        api.post("/keys", json!({"item_id": shop.item, "count": 2}))
            .expect(201)
    });
    assert!(replies.iter().all(|reply| *reply == replies[0]));

    for other in [
        json!({"count": 3}),
        json!({"count": 2, "max_activations": null}),
    ] {
        api.post("/keys", merged(json!({"item_id": shop.item}), other))
            .expect_error(409, "Idempotency-Key");
    }

    assert_eq!(db.count("licenses"), 2);
}

fn keys_are_found_by_filter_and_search(db: &Database) {
    let shop = Shop::open(db);
    let other_project = shop.add_project(json!({}));
    let other_item = shop.add_item(json!({"project_id": other_project}));
    let ada = shop.issue(json!({"email": "Ada_L@Example.com"}));
    let adam = shop.issue(json!({"email": "adam@example.com", "item_id": other_item}));
    let emile = shop.issue(json!({"email": "Émile@example.com"}));
    shop.act(&emile, "revoke");

    for (query, expected) in [
        ("q=ADA".to_owned(), vec![&adam, &ada]),
        ("q=ada&limit=1".to_owned(), vec![&adam, &ada]),
        ("q=ada_".to_owned(), vec![&ada]),
        ("q=%C3%A9mile@".to_owned(), vec![&emile]),
        ("q=%25".to_owned(), vec![]),
        ("q=example.com".to_owned(), vec![]),
        (format!("q={}", &ada.text[..14]), vec![]),
        ("status=revoked".to_owned(), vec![&emile]),
        (
            format!("status=active&project_id={}", shop.project),
            vec![&ada],
        ),
        (format!("q=ada&item_id={other_item}"), vec![&adam]),
    ] {
        let listed = shop.admin.all(&format!("/keys?{query}"));

        let found: Vec<_> = listed.iter().map(|key| text(&key["id"])).collect();
        let expected: Vec<_> = expected.iter().map(|key| key.id.clone()).collect();
        assert_eq!(found, expected, "{query}");
    }
}

fn a_search_pages_through_new_and_old_matches(db: &Database) {
    let shop = Shop::open(db);
    for (email, count) in [
        ("ada@example.com", 3),
        ("zoe@example.com", 5100),
        ("adam@example.com", 4),
    ] {
        shop.issue(json!({"email": email, "count": count}));
    }

    let listed = shop.admin.all("/keys?q=ada&limit=2");

    let found: Vec<_> = listed.iter().map(|key| text(&key["email"])).collect();
    assert_eq!(
        found,
        [["adam@example.com"; 4].as_slice(), &["ada@example.com"; 3]].concat()
    );
}

fn an_edit_keeps_metadata_exactly_and_leaves_absent_members(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"name": "Ada", "email": "ada@example.com"}));
    let metadata = r#"{"z":12345678901234567890123,"a":[1.50,"\u0000"]}"#;

    let body = format!(r#"{{"name": null, "metadata": {metadata}}}"#);
    let edited = shop.admin.send("PATCH", &key.path(""), body);

    assert!(edited.text.contains(metadata), "{}", edited.text);
    let expected = json!({"name": null, "email": "ada@example.com", "order_id": null});
    assert_eq!(shop.read(&key), merged(edited.json, expected));
    assert_eq!(shop.history(&key), ["key.issued", "key.updated"]);
}

fn a_seller_frees_a_seat_once_and_only_through_its_own_key(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let other = shop.key();
    shop.validate(&key, "a");
    let seat = format!("/activations/{}", text(&shop.seats(&key)[0]["id"]));

    let through_other_key = shop.admin.delete(&other.path(&seat));
    let first = shop.admin.delete(&key.path(&seat));
    let second = shop.admin.delete(&key.path(&seat));

    through_other_key.expect_error(404, "activation");
    assert_eq!(first.status, 204);
    second.expect_error(404, "activation");
    assert_eq!(shop.read(&key)["activation_count"], 0);
    assert_eq!(
        shop.history(&key),
        ["key.issued", "activation.created", "activation.removed"]
    );
}

fn a_revocation_is_recorded_once_with_its_reason(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    let first = shop
        .admin
        .post(&key.path("/revoke"), json!({"reason": "leaked"}))
        .expect(200);
    let second = shop.act(&key, "revoke");

    assert_eq!(first["status"], "revoked");
    assert_eq!(second["status"], "revoked");
    assert_eq!(shop.history(&key), ["key.issued", "key.revoked"]);

    let event = &shop.admin.all("/events?type=key.revoked")[0];
    assert_eq!(event["data"]["reason"], "leaked");
}

fn viewers_and_events_never_see_a_whole_key(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    shop.public.post(
        "/keys/validate",
        json!({"key": key.text, "machine_id": "a", "label": key.text.to_lowercase()}),
    );
    shop.admin.post(
        &key.path("/revoke"),
        json!({"reason": format!("{} is on a forum", key.text)}),
    );

    let viewer = shop.admin_as("viewer", None);
    assert_eq!(
        viewer.get(&key.path("")).json["key"],
        format!("****-****-****-{}", &key.text[15..])
    );

    for reply in [viewer.get("/keys"), shop.admin.get("/events")] {
        assert!(reply.text.contains(&key.id), "{}", reply.text);
        assert!(
            !reply.text.to_uppercase().contains(&key.text),
            "{}",
            reply.text
        );
    }

    let seats = viewer.get(&key.path("/activations"));
    assert!(!seats.text.to_uppercase().contains(&key.text));
}

fn events_hide_a_short_key_too(db: &Database) {
    let shop = Shop::open(db);
    let viewer = shop.admin_as("viewer", None);
    let short = shop.issue(json!({"key": "SHORT-1"}));

    shop.admin
        .post(&short.path("/revoke"), json!({"reason": "SHORT-1 leaked"}))
        .expect(200);

    assert!(!viewer.get("/events").text.contains("SHORT-1"));
}

fn support_sees_a_whole_key(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    shop.act(&key, "revoke");

    assert_eq!(
        shop.admin_as("support", None).get(&key.path("")).json["key"],
        key.text
    );
}

fn an_idempotent_request_keeps_the_digest_that_releases_stored(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let stored_form = format!(
        r#"{{"item_id":"{}","count":null,"key":null,"email":null,"name":"Ada","metadata":{{"a":1}},"max_activations":1,"expires_at":"2099-01-01","grace_days":2,"lease_seconds":3,"entitlements":["pro"],"updates_until":null,"max_uses":4,"offline_days":5,"uses":0,"trial":false}}"#,
        shop.item
    );
    let name = domain::Digest::of(&["issue", &shop.project, "once"]);

    // This puts the members in another order.
    shop.admin
        .with_header("Idempotency-Key", "once")
        .post("/keys", stored_form.parse().unwrap())
        .expect(201);

    let record = domain::storage::run(
        shop.server.context(),
        domain::storage::Mode::Lookup,
        move |db| db.issue_log()?.find(name),
    );
    assert_eq!(
        record.wait().unwrap().unwrap().request,
        domain::Digest::of(&[&stored_form])
    );
}

#[test]
fn an_unknown_member_is_answered_with_all_that_the_document_lists() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let schemas = shop.root.get("/openapi.json").json["components"]["schemas"].take();
    let typo = json!({"item_id": shop.item, "emial": "a"});
    let replies = [
        ("NewKeys", shop.admin.post("/keys", typo)),
        (
            "KeyChanges",
            shop.admin
                .patch(&shop.key().path(""), json!({"emial": "a"})),
        ),
        (
            "NewItem",
            shop.admin.post(
                "/items",
                json!({"project_id": shop.project, "name": "a", "nmae": "a"}),
            ),
        ),
        (
            "ItemChanges",
            shop.admin
                .patch(&format!("/items/{}", shop.item), json!({"nmae": "a"})),
        ),
    ];

    for (schema, reply) in replies {
        let error = text(&reply.expect(422)["error"]);
        let mut listed: Vec<_> = error.split_once("one of ").unwrap().1.split(", ").collect();
        listed.sort_unstable();

        let members = schemas[schema]["properties"].as_object().unwrap().keys();
        assert_eq!(listed, Vec::from_iter(members), "{schema}");
    }
}

fn a_keys_ids_in_its_shop_are_set_and_cleared(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"subscription_id": "sub_1", "payment_id": "pi_1"}));

    let changed = shop
        .admin
        .patch(&key.path(""), json!({"payment_id": null}))
        .expect(200);

    assert_eq!(changed["subscription_id"], "sub_1");
    assert_eq!(changed["payment_id"], Value::Null);
    assert_eq!(shop.read(&key), changed);
}

fn an_id_that_no_notice_could_match_is_refused(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for id in ["", " sub_1", "sub\0"] {
        let reply = shop
            .admin
            .patch(&key.path(""), json!({"subscription_id": id}));

        reply.expect_error(422, "subscription_id");
    }
}
