//! When a token expires, and when it was last used.

use crate::support::*;

on_both_databases!(
    a_token_works_through_its_last_day,
    a_token_cannot_finish_a_request_after_it_expires,
    an_expiry_must_be_in_the_future,
    a_token_makes_none_that_outlives_it,
    the_last_use_shows_to_within_a_minute,
    the_dashboard_makes_a_token_that_expires,
    the_command_makes_a_token_that_expires,
);

fn token_until(shop: &TimedShop, expires_at: Value) -> Api {
    let made = shop
        .admin
        .post("/tokens", json!({"name": "shop", "expires_at": expires_at}));
    shop.admin.with_token(&text(&made.expect(201)["token"]))
}

fn newest_token(shop: &TimedShop) -> Value {
    shop.admin.all("/tokens").remove(0)
}

fn a_token_works_through_its_last_day(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let token = token_until(&shop, json!("2040-01-31"));

    clock.set("2040-01-31T23:59:59Z");
    assert_eq!(token.get("/keys").status, 200);

    clock.pass_seconds(1);
    token.get("/keys").expect_error(401, "a valid API token");
}

fn a_token_cannot_finish_a_request_after_it_expires(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let token = token_until(&shop, json!("2040-01-31"));

    let request = token.begin("POST", "/keys", &json!({"item_id": shop.item}).to_string());
    clock.pass_days(31);

    assert_eq!(request.finish().0, 401);
}

fn an_expiry_must_be_in_the_future(db: &Database) {
    let (shop, _) = Shop::timed(db);

    for expires_at in ["2039-12-31", "2040-01-01T00:00:00Z", "soon"] {
        let made = shop
            .admin
            .post("/tokens", json!({"name": "a", "expires_at": expires_at}));
        made.expect_error(422, "expires_at");
    }
}

fn a_token_makes_none_that_outlives_it(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let token = token_until(&shop, json!("2040-01-31"));
    let make = |end: Value| token.post("/tokens", json!({"name": "child", "expires_at": end}));

    make(json!("2040-02-01")).expect_error(403, "outlives");
    assert_eq!(
        make(json!(null)).expect(201)["expires_at"],
        "2040-01-31T23:59:59Z"
    );
    assert_eq!(make(json!("2040-01-31")).status, 201);
    assert_eq!(
        make(json!("2040-01-02")).expect(201)["expires_at"],
        "2040-01-02T23:59:59Z"
    );
}

fn the_last_use_shows_to_within_a_minute(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let token = token_until(&shop, json!(null));
    assert_eq!(newest_token(&shop)["last_used_at"], json!(null));

    for (seconds, shown) in [(0, "00:00:00"), (59, "00:00:00"), (1, "00:01:00")] {
        clock.pass_seconds(seconds);
        eventually("the use is noted", || {
            token.get("/keys").expect(200);
            newest_token(&shop)["last_used_at"] == format!("2040-01-01T{shown}Z")
        });
    }
}

fn the_dashboard_makes_a_token_that_expires(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let owner = shop.owner();

    let fields = [
        ("name", "shop"),
        ("role", "viewer"),
        ("expires_at", "2040-01-02"),
    ];
    assert_eq!(owner.submit("/admin/team/tokens/new", &fields).status, 200);

    assert!(owner.get("/admin/team").text.contains("2 Jan 2040"));
    clock.pass_days(2);
    assert!(owner.get("/admin/team").text.contains(">expired<"));
}

fn the_command_makes_a_token_that_expires(db: &Database) {
    let (shop, _) = Shop::timed(db);

    let mut command = keystile(db, "token create --name a --expires-at 2090-01-02");
    xtask::programs::output(&mut command).unwrap();

    assert_eq!(newest_token(&shop)["expires_at"], "2090-01-02T23:59:59Z");
}
