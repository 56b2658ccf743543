//! Projects and items.

use crate::support::*;

on_both_databases!(
    a_new_project_has_the_defaults,
    a_change_to_a_project_is_stored_and_recorded,
    projects_are_listed_newest_first,
    an_absent_member_stays_and_null_clears,
    a_change_to_an_item_affects_only_later_keys,
    a_bad_member_is_named,
    a_bad_query_parameter_is_named,
    a_malformed_body_or_id_is_refused,
);

fn create_games_project(shop: &Shop) -> Value {
    shop.admin
        .post("/projects", json!({"name": "Games"}))
        .expect(201)
}

fn a_new_project_has_the_defaults(db: &Database) {
    let shop = Shop::open(db);

    let project = create_games_project(&shop);

    let defaults =
        json!({"name": "Games", "verification_enabled": false, "token_algorithm": "EdDSA"});
    assert_eq!(project, merged(project.clone(), defaults));
}

fn a_change_to_a_project_is_stored_and_recorded(db: &Database) {
    let shop = Shop::open(db);
    let project = create_games_project(&shop);
    let path = format!("/projects/{}", text(&project["id"]));
    let change = json!({"verification_enabled": true});

    let changed = shop.admin.patch(&path, change.clone()).expect(200);

    assert_eq!(changed, merged(project, change));
    assert_eq!(shop.admin.get(&path).expect(200), changed);

    let event = &shop.admin.all("/events?type=project.updated")[0];
    assert_eq!(event["actor"], "token:tests");
    assert_eq!(event["data"]["changed"], json!(["verification_enabled"]));
}

fn projects_are_listed_newest_first(db: &Database) {
    let shop = Shop::open(db);
    create_games_project(&shop);

    let projects = shop.admin.all("/projects?limit=1");

    let names: Vec<_> = projects.iter().map(|it| text(&it["name"])).collect();
    assert_eq!(names, ["Games", "Studio"]);
}

fn an_absent_member_stays_and_null_clears(db: &Database) {
    let shop = Shop::open(db);
    let path = format!("/items/{}", shop.item);
    let item = shop.admin.get(&path).expect(200);
    let defaults = json!({"keys_enabled": true, "max_activations": 3, "license_text": null});
    assert_eq!(item, merged(item.clone(), defaults));

    let mut expected = item;
    for change in [
        json!({"license_text": "Mine"}),
        json!({"max_activations": null}),
        json!({"license_text": null, "license_spdx": "0BSD"}),
    ] {
        expected = merged(expected, change.clone());
        assert_eq!(shop.admin.patch(&path, change).expect(200), expected);
    }

    let listed = shop
        .admin
        .all(&format!("/items?project_id={}", shop.project));
    assert_eq!(listed, [expected]);
}

fn a_change_to_an_item_affects_only_later_keys(db: &Database) {
    let shop = Shop::open(db);
    let earlier = shop.key();
    let path = format!("/items/{}", shop.item);

    shop.admin
        .patch(&path, json!({"max_activations": null}))
        .expect(200);

    assert_eq!(shop.read(&earlier)["max_activations"], 3);
    assert_eq!(shop.read(&shop.key())["max_activations"], Value::Null);
}

fn a_bad_member_is_named(db: &Database) {
    let shop = Shop::open(db);
    let project = format!("/projects/{}", shop.project);
    let item = format!("/items/{}", shop.item);
    let events_before = db.count("events");

    for (method, path, body, named) in [
        ("POST", "/projects", json!({}), "name"),
        ("POST", "/projects", json!({"name": " "}), "name"),
        ("POST", "/projects", json!({"name": "a\0"}), "name"),
        (
            "POST",
            "/projects",
            json!({"name": "a", "token_algorithm": "none"}),
            "token_algorithm",
        ),
        (
            "PATCH",
            &project,
            json!({"token_algorithm": "ES256"}),
            "token_algorithm",
        ),
        ("PATCH", &project, json!({"name": null}), "name"),
        (
            "POST",
            "/items",
            json!({"project_id": "7", "name": "a"}),
            "project_id",
        ),
        (
            "PATCH",
            &item,
            json!({"max_activation": 1}),
            "max_activation",
        ),
        (
            "PATCH",
            &item,
            json!({"max_activations": -1}),
            "max_activations",
        ),
        (
            "PATCH",
            &item,
            json!({"max_activations": 3_000_000_000_u32}),
            "max_activations",
        ),
        (
            "PATCH",
            &item,
            json!({"license_spdx": "Mine-1.0"}),
            "license_spdx",
        ),
        (
            "PATCH",
            &item,
            json!({"license_spdx": "MIT"}),
            "license_holder",
        ),
        (
            "PATCH",
            &item,
            json!({"license_spdx": "0BSD", "license_text": "Mine"}),
            "license_text",
        ),
        (
            "POST",
            "/keys",
            json!({"item_id": shop.item, "count": 10_001}),
            "count",
        ),
        (
            "POST",
            "/keys",
            json!({"item_id": shop.item, "count": 2, "key": "a"}),
            "count",
        ),
        (
            "POST",
            "/keys",
            json!({"item_id": shop.item, "email": "ada"}),
            "email",
        ),
        (
            "POST",
            "/keys",
            json!({"item_id": shop.item, "metadata": [1]}),
            "metadata",
        ),
        (
            "POST",
            "/tokens",
            json!({"name": "a", "role": "root"}),
            "role",
        ),
    ] {
        shop.admin
            .send(method, path, body.to_string())
            .expect_error(422, named);
    }

    assert_eq!(db.count("events"), events_before);
}

fn a_bad_query_parameter_is_named(db: &Database) {
    let shop = Shop::open(db);
    let events_before = db.count("events");

    for (query, named) in [
        ("limit=1001", "limit"),
        ("limit=x", "limit"),
        ("project_id=", "project_id"),
        ("status=", "status"),
        ("cursor=x", "cursor"),
        ("status=gone", "status"),
        ("q=%00", "q"),
        ("q=", "q"),
        ("q=%20", "q"),
        ("emial=a", "emial"),
    ] {
        shop.admin
            .get(&format!("/keys?{query}"))
            .expect_error(422, named);
    }

    assert_eq!(db.count("events"), events_before);
}

fn a_malformed_body_or_id_is_refused(db: &Database) {
    let shop = Shop::open(db);
    let item = format!("/items/{}", shop.item);
    let events_before = db.count("events");

    shop.admin
        .send("POST", "/projects", "{")
        .expect_error(400, "JSON");
    shop.admin
        .send("PATCH", &item, "")
        .expect_error(400, "JSON");
    shop.admin.get("/keys/7").expect_error(404, "UUID");

    assert_eq!(db.count("events"), events_before);
}

#[test]
fn a_member_given_twice_is_refused() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let project = format!("/projects/{}", shop.project);

    for member in ["seller_name", "stripe_webhook_secret"] {
        let body = format!(r#"{{"name": "Games", "{member}": "whsec_a", "{member}": null}}"#);

        for (method, path) in [("POST", "/projects"), ("PATCH", &project)] {
            shop.admin
                .send(method, path, &body)
                .expect_error(422, &format!("duplicate field `{member}`"));
        }
    }
}

#[test]
fn a_refused_value_that_reads_like_a_position_is_quoted_whole() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let changes = json!({"verification_enabled": "x at line 3"});

    let reply = shop
        .admin
        .patch(&format!("/projects/{}", shop.project), changes);

    reply.expect_error(422, r#""x at line 3", expected a boolean"#);
}
