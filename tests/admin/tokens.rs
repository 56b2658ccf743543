//! API tokens.

use crate::support::*;

on_both_databases!(a_token_is_shown_once_and_works_until_deleted);

fn a_token_is_shown_once_and_works_until_deleted(db: &Database) {
    let shop = Shop::open(db);
    let confined = shop.admin_as("admin", Some(&shop.project));

    let made = confined
        .post(
            "/tokens",
            json!({"name": "shop", "role": "support", "project_id": shop.project}),
        )
        .expect(201);

    let secret = text(&made["token"]);
    let api = shop.admin.with_token(&secret);
    let id = text(&made["id"]);

    api.post("/keys", json!({"item_id": shop.item})).expect(201);
    for listed in [shop.admin.get("/tokens"), shop.admin.get("/events")] {
        assert!(listed.text.contains(&id));
        assert!(!listed.text.contains(&secret));
    }

    assert_eq!(shop.admin.delete(&format!("/tokens/{id}")).status, 204);
    api.get("/keys").expect_error(401, "token");
}

#[test]
fn failed_attempts_are_throttled_and_a_good_token_is_not() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let guesser = shop.admin.with_token("kst_guess");

    let statuses: Vec<_> = (0..15).map(|_| guesser.get("/keys").status).collect();

    assert_eq!(statuses[..10], [401; 10], "{statuses:?}");
    assert!(statuses.contains(&429), "{statuses:?}");
    Api::new(&shop.admin.base)
        .get("/keys")
        .expect_error(401, "token");
    shop.admin.get("/keys").expect(200);
}

#[test]
fn a_token_is_not_stored_in_the_clear() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);

    shop.admin.get("/keys").expect(200);

    let stored = [
        std::fs::read(db.url()).unwrap(),
        std::fs::read(format!("{}-wal", db.url())).unwrap(),
    ]
    .concat();
    assert!(!String::from_utf8_lossy(&stored).contains(&shop.token));
}
