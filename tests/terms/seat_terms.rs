//! The terms about seats in forms and key files, and on a storage that cannot hold them.

use crate::support::*;

on_both_databases!(
    the_dashboard_sets_them_and_says_what_they_mean,
    an_export_brings_them_to_another_server,
);

fn terms() -> Value {
    json!({"max_transfers": 2, "token_days": 30, "sites": true, "starts_on_activation": true})
}

#[track_caller]
fn assert_has_terms(object: &Value) {
    for (name, value) in terms().as_object().unwrap() {
        assert_eq!(&object[name], value, "{name}");
    }
}

fn the_dashboard_sets_them_and_says_what_they_mean(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let seller = shop.user("ada@example.com", "admin", None);
    let fields = [
        ("project_id", shop.project.as_str()),
        ("name", "Plugin"),
        ("keys_enabled", "on"),
        ("max_activations", "1"),
        ("max_transfers", "2"),
        ("token_days", "30"),
        ("sites", "on"),
        ("starts_on_activation", "on"),
        ("valid_days", "365"),
        ("key_prefix", "WP"),
    ];

    seller.submit("/admin/items/new", &fields);

    let item = &shop.admin.all("/items")[0];
    assert_has_terms(item);
    let page = seller
        .get(&format!("/admin/items/{}", text(&item["id"])))
        .text;
    for sentence in [
        "Works on 1 site",
        "3 different sites in any 30 days",
        "offline for 30 days",
        "365 days from its first use",
        "Starts with WP-",
    ] {
        assert_has(&page, sentence);
    }
}

fn an_export_brings_them_to_another_server(db: &Database) {
    let shop = Shop::open(db);
    shop.issue(merged(terms(), json!({"pending_valid_days": 9})));
    let file = shop
        .admin
        .get(&format!("/items/{}/export.csv", shop.item))
        .text;
    let other_db = Database::sqlite();
    let other = Shop::open(&other_db);

    other
        .admin
        .send("POST", &format!("/items/{}/import", other.item), file)
        .expect(200);

    let key = &other.admin.all("/keys")[0];
    assert_has_terms(key);
    assert_eq!(key["pending_valid_days"], 9);
}

#[test]
fn a_storage_of_the_first_release_refuses_them() {
    let db = Database::sqlite();
    let parts = app::Keystile::new().with_storage(ReleasedAdapter::on(&db));
    let shop = Shop::in_process(&db, parts, "");
    let item = format!("/items/{}", shop.item);

    for (name, value) in terms().as_object().unwrap() {
        for path in [&item, &shop.key().path("")] {
            shop.admin.patch(path, json!({name: value})).expect(409);
        }
    }
    shop.admin
        .patch(&item, json!({"key_prefix": "A"}))
        .expect(409);
}
