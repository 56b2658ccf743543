//! Issuing, finding and changing keys.

use std::collections::BTreeSet;

use crate::support::*;

on_both_databases!(
    an_idempotent_request_keeps_the_digest_that_releases_stored,
    many_keys_are_issued_at_once_and_paged_newest_first,
    a_repeated_request_issues_nothing_more,
    keys_are_found_by_filter_and_search,
    a_search_pages_through_new_and_old_matches,
    a_seller_edits_revokes_and_frees_seats,
    viewers_and_events_never_see_a_whole_key,
);

fn many_keys_are_issued_at_once_and_paged_newest_first(db: &Database) {
    let shop = Shop::open(db);
    let issued = shop
        .admin
        .post("/keys", json!({"item_id": shop.item, "count": 2500}))
        .expect(201);
    let mut issued = issued["data"].as_array().unwrap().clone();
    let texts: BTreeSet<_> = issued.iter().map(|key| text(&key["key"])).collect();
    let is_group = |group: &str| {
        group.len() == 4
            && group
                .chars()
                .all(|c| "0123456789ABCDEFGHJKMNPQRSTVWXYZ".contains(c))
    };
    assert!(
        texts.len() == 2500
            && texts
                .iter()
                .all(|key| key.len() == 19 && key.split('-').all(is_group))
    );
    issued.reverse();
    assert_eq!(shop.admin.all("/keys?limit=1000"), issued);
    assert_eq!(shop.admin.get("/keys").json["data"], json!(issued[..50]));
    assert_eq!(db.count("events WHERE kind = 'key.issued'"), 2500);

    let without_keys = shop.add_item(json!({"keys_enabled": false}));
    shop.admin
        .post("/keys", json!({"item_id": without_keys}))
        .expect_error(409, "keys_enabled");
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
        let found: Vec<_> = shop
            .admin
            .all(&format!("/keys?{query}"))
            .iter()
            .map(|key| text(&key["id"]))
            .collect();
        assert_eq!(
            found,
            expected
                .iter()
                .map(|key| key.id.clone())
                .collect::<Vec<_>>(),
            "{query}"
        );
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
    let found: Vec<_> = shop
        .admin
        .all("/keys?q=ada&limit=2")
        .iter()
        .map(|key| text(&key["email"]))
        .collect();
    assert_eq!(
        found,
        [["adam@example.com"; 4].as_slice(), &["ada@example.com"; 3]].concat()
    );
}

fn a_seller_edits_revokes_and_frees_seats(db: &Database) {
    let shop = Shop::open(db);
    let (key, other) = (
        shop.issue(json!({"name": "Ada", "email": "ada@example.com"})),
        shop.key(),
    );
    let metadata = r#"{"z":12345678901234567890123,"a":[1.50,"\u0000"]}"#;
    let edited = shop.admin.send(
        "PATCH",
        &key.path(""),
        format!(r#"{{"name": null, "metadata": {metadata}}}"#),
    );
    assert!(edited.text.contains(metadata), "{}", edited.text);
    assert_eq!(
        shop.read(&key),
        merged(
            edited.json,
            json!({"name": null, "email": "ada@example.com", "order_id": null})
        )
    );

    shop.validate(&key, "a");
    let seat = format!("/activations/{}", text(&shop.seats(&key)[0]["id"]));
    shop.admin
        .delete(&other.path(&seat))
        .expect_error(404, "activation");
    assert_eq!(shop.admin.delete(&key.path(&seat)).status, 204);
    shop.admin
        .delete(&key.path(&seat))
        .expect_error(404, "activation");
    assert_eq!(shop.read(&key)["activation_count"], 0);

    assert_eq!(
        shop.admin
            .post(&key.path("/revoke"), json!({"reason": "leaked"}))
            .expect(200)["status"],
        "revoked"
    );
    assert_eq!(shop.act(&key, "revoke")["status"], "revoked");
    assert_eq!(
        shop.history(&key),
        [
            "key.issued",
            "key.updated",
            "activation.created",
            "activation.removed",
            "key.revoked"
        ]
    );
    assert_eq!(
        shop.admin.all("/events?type=key.revoked")[0]["data"]["reason"],
        "leaked"
    );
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
        assert!(
            reply.text.contains(&key.id) && !reply.text.to_uppercase().contains(&key.text),
            "{}",
            reply.text
        );
    }
    assert!(
        !viewer
            .get(&key.path("/activations"))
            .text
            .to_uppercase()
            .contains(&key.text)
    );
    let short = shop.issue(json!({"key": "SHORT-1"}));
    shop.admin
        .post(&short.path("/revoke"), json!({"reason": "SHORT-1 leaked"}))
        .expect(200);
    assert!(!viewer.get("/events").text.contains("SHORT-1"));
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
