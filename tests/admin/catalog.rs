//! Projects and items.

use crate::support::*;

on_both_databases!(
    projects_are_created_changed_and_listed,
    an_absent_member_stays_and_null_clears,
    a_bad_member_is_named
);

fn projects_are_created_changed_and_listed(db: &Database) {
    let shop = Shop::open(db);
    let project = shop
        .admin
        .post("/projects", json!({"name": "Games"}))
        .expect(201);
    let defaults =
        json!({"name": "Games", "verification_enabled": false, "token_algorithm": "EdDSA"});
    assert_eq!(project, merged(project.clone(), defaults));
    let path = format!("/projects/{}", text(&project["id"]));
    let changed = shop
        .admin
        .patch(&path, json!({"verification_enabled": true}))
        .expect(200);
    assert_eq!(
        changed,
        merged(project, json!({"verification_enabled": true}))
    );
    assert_eq!(shop.admin.get(&path).expect(200), changed);
    assert_eq!(
        shop.admin
            .all("/projects?limit=1")
            .iter()
            .map(|it| text(&it["name"]))
            .collect::<Vec<_>>(),
        ["Games", "Studio"]
    );

    let event = &shop.admin.all("/events?type=project.updated")[0];
    assert_eq!(
        (&event["actor"], &event["data"]["changed"]),
        (&json!("token:tests"), &json!(["verification_enabled"]))
    );
}

fn an_absent_member_stays_and_null_clears(db: &Database) {
    let shop = Shop::open(db);
    let (earlier, path) = (shop.key(), format!("/items/{}", shop.item));
    let item = shop.admin.get(&path).expect(200);
    assert_eq!(
        item,
        merged(
            item.clone(),
            json!({"keys_enabled": true, "max_activations": 3, "license_text": null})
        )
    );
    let mut expected = item;
    for change in [
        json!({"license_text": "Mine"}),
        json!({"max_activations": null}),
        json!({"license_text": null, "license_spdx": "0BSD"}),
    ] {
        expected = merged(expected, change.clone());
        assert_eq!(shop.admin.patch(&path, change).expect(200), expected);
    }
    assert_eq!(
        shop.admin
            .all(&format!("/items?project_id={}", shop.project)),
        [expected]
    );
    assert_eq!(shop.read(&earlier)["max_activations"], 3);
    assert_eq!(shop.read(&shop.key())["max_activations"], Value::Null);
}

fn a_bad_member_is_named(db: &Database) {
    let shop = Shop::open(db);
    let (project, item) = (
        format!("/projects/{}", shop.project),
        format!("/items/{}", shop.item),
    );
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
    shop.admin
        .send("POST", "/projects", "{")
        .expect_error(400, "JSON");
    shop.admin
        .send("PATCH", &item, "")
        .expect_error(400, "JSON");
    shop.admin.get("/keys/7").expect_error(404, "UUID");
    assert_eq!(db.count("events"), events_before);
}
