//! Keys whose time runs from their first use.

use crate::support::*;

on_both_databases!(
    the_first_seat_starts_a_key,
    the_first_token_has_the_dates,
    an_air_gapped_token_ends_with_the_key_that_it_starts,
    the_first_use_starts_a_key,
    a_look_or_a_refusal_starts_nothing,
    a_key_starts_once,
    what_is_asked_for_at_issue_wins,
    a_date_that_is_set_takes_the_place_of_its_span,
    a_span_beside_its_date_is_refused,
    turning_the_term_off_starts_a_key,
    a_seated_machine_starts_a_key_that_was_made_to_wait,
    a_renewal_adds_to_the_span_that_waits,
    a_renewal_that_is_bought_and_refunded_leaves_the_spans_as_they_were,
    a_sold_key_waits_unless_it_is_a_subscriptions,
    a_key_that_moves_goes_on_waiting,
    an_imported_key_waits_unless_its_row_says_otherwise,
    the_pages_say_that_a_key_waits,
);

const DAY: i64 = 86_400;

/// A key that was issued on 1 January, and has lain unused until 1 March.
fn waiting(db: &Database) -> (TimedShop, Key) {
    let (mut shop, clock) = Shop::timed(db);
    shop.item = shop.add_item(json!({
        "starts_on_activation": true, "valid_days": 10, "updates_days": 5, "offline_days": 90,
        "max_activations": 1, "max_uses": 3,
    }));
    let key = shop.key();

    clock.pass_seconds(60 * DAY);
    (shop, key)
}

/// Its two dates, and the two spans that wait.
fn spans(shop: &TimedShop, key: &Key) -> Value {
    let key = shop.read(key);
    json!([
        key["expires_at"],
        key["updates_until"],
        key["pending_valid_days"],
        key["pending_updates_days"]
    ])
}

fn unstarted() -> Value {
    json!([null, null, 10, 5])
}

fn started() -> Value {
    json!(["2040-03-11T00:00:00Z", "2040-03-06T00:00:00Z", null, null])
}

fn spend(shop: &TimedShop, key: &Key, amount: u64) {
    shop.public
        .post("/keys/usage", json!({"key": key.text, "amount": amount}))
        .expect(200);
}

fn the_first_seat_starts_a_key(db: &Database) {
    let (shop, key) = waiting(db);

    let reply = shop.validate(&key, "a");

    assert_eq!(reply.json["license"]["expires_at"], started()[0]);
    assert_eq!(spans(&shop, &key), started());
    assert_eq!(
        shop.history(&key),
        ["key.issued", "key.updated", "activation.created"]
    );
}

fn the_first_token_has_the_dates(db: &Database) {
    let (shop, key) = waiting(db);

    let claims = shop.claims(&shop.verify(&key, "a"));

    assert_eq!(claims["updates_until"], started()[1]);
}

fn an_air_gapped_token_ends_with_the_key_that_it_starts(db: &Database) {
    let (shop, key) = waiting(db);

    let reply = shop.offline_token(&key, "a");

    assert_eq!(reply.json["expires_in"], 10 * DAY);
    assert_eq!(spans(&shop, &key), started());
}

fn the_first_use_starts_a_key(db: &Database) {
    let (shop, key) = waiting(db);

    spend(&shop, &key, 1);

    assert_eq!(spans(&shop, &key), started());
}

fn a_look_or_a_refusal_starts_nothing(db: &Database) {
    let (shop, key) = waiting(db);

    assert_eq!(shop.status(&key).decision(), "ok");
    spend(&shop, &key, 0);
    spend(&shop, &key, 4);
    let too_new = json!({"key": key.text, "machine_id": "a", "build_date": "2040-03-07"});
    assert_eq!(
        shop.public.post("/keys/validate", too_new).decision(),
        "updates_expired"
    );

    assert_eq!(spans(&shop, &key), unstarted());
}

fn a_key_starts_once(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let item = shop.add_item(json!({"starts_on_activation": true, "valid_days": 10}));
    let key = shop.issue(json!({"item_id": item}));
    at_once(12, |n| shop.validate(&key, &(n % 3).to_string()));
    shop.deactivate(&key, "0");

    clock.pass_seconds(10 * DAY + 1);

    assert_eq!(shop.validate(&key, "0").decision(), "key_expired");
    assert_eq!(db.count("events WHERE kind = 'key.updated'"), 1);
}

fn what_is_asked_for_at_issue_wins(db: &Database) {
    let (shop, _) = waiting(db);
    let dated = shop.add_item(json!({"valid_days": 10, "updates_days": 5}));

    for (asked, expected) in [
        (json!({"expires_at": null}), json!([null, null, null, 5])),
        (
            json!({"expires_at": "2041-01-01"}),
            json!(["2041-01-01T23:59:59Z", null, null, 5]),
        ),
        (
            json!({"pending_valid_days": 99}),
            json!([null, null, 99, 5]),
        ),
        (json!({"starts_on_activation": false}), started()),
        (
            json!({"item_id": dated, "starts_on_activation": true}),
            unstarted(),
        ),
    ] {
        assert_eq!(
            spans(&shop, &shop.issue(asked.clone())),
            expected,
            "{asked}"
        );
    }
}

fn a_date_that_is_set_takes_the_place_of_its_span(db: &Database) {
    let (shop, edited) = waiting(db);
    let renewed = shop.key();
    let date = json!({"expires_at": "2041-01-01"});

    shop.admin.patch(&edited.path(""), date.clone()).expect(200);
    shop.admin.post(&renewed.path("/renew"), date).expect(200);

    for key in [edited, renewed] {
        assert_eq!(
            spans(&shop, &key),
            json!(["2041-01-01T23:59:59Z", null, null, 5])
        );
    }
}

fn a_span_beside_its_date_is_refused(db: &Database) {
    let (shop, key) = waiting(db);
    shop.validate(&key, "a");

    shop.admin
        .patch(&key.path(""), json!({"pending_valid_days": 30}))
        .expect_error(422, "pending_valid_days cannot go with expires_at");
}

fn turning_the_term_off_starts_a_key(db: &Database) {
    let (shop, key) = waiting(db);

    shop.admin
        .patch(&key.path(""), json!({"starts_on_activation": false}))
        .expect(200);

    assert_eq!(spans(&shop, &key), started());
}

fn a_seated_machine_starts_a_key_that_was_made_to_wait(db: &Database) {
    let (shop, _) = waiting(db);
    let key = shop.issue(json!({"expires_at": null, "updates_until": null}));
    shop.validate(&key, "a");
    let wait = json!({"pending_valid_days": 10, "pending_updates_days": 5});
    shop.admin.patch(&key.path(""), wait).expect(200);

    shop.validate(&key, "a");

    assert_eq!(spans(&shop, &key), started());
}

fn a_renewal_adds_to_the_span_that_waits(db: &Database) {
    let (shop, key) = waiting(db);

    shop.admin
        .post(&key.path("/renew"), json!({"days": 7}))
        .expect(200);

    assert_eq!(spans(&shop, &key), json!([null, null, 17, 5]));
}

fn a_renewal_that_is_bought_and_refunded_leaves_the_spans_as_they_were(db: &Database) {
    let (shop, key) = waiting(db);

    shop.sell("1", json!({"renews": key.id})).expect(201);
    assert_eq!(spans(&shop, &key), json!([null, null, 20, 10]));

    let order = json!({"item_id": shop.item, "order_id": "1"});
    shop.admin.post("/purchases/refund", order).expect(200);
    assert_eq!(spans(&shop, &key), unstarted());
}

fn a_sold_key_waits_unless_it_is_a_subscriptions(db: &Database) {
    let (shop, _) = waiting(db);
    let sold = |order, members| Key::of(&shop.sell(order, members).expect(201)["keys"][0]);

    assert_eq!(spans(&shop, &sold("1", json!({}))), unstarted());

    let subscription = json!({"subscription_id": "7", "paid_through": "2040-03-11T00:00:00Z"});
    assert_eq!(spans(&shop, &sold("2", subscription))[2], Value::Null);
    assert_eq!(
        spans(&shop, &sold("3", json!({"subscription_id": "8"}))),
        started()
    );
}

fn a_key_that_moves_goes_on_waiting(db: &Database) {
    let (shop, key) = waiting(db);
    let other = shop.add_item(json!({"valid_days": 99}));

    shop.admin
        .post(&key.path("/move"), json!({"item_id": other}))
        .expect(200);

    assert_eq!(spans(&shop, &key), unstarted());
}

fn an_imported_key_waits_unless_its_row_says_otherwise(db: &Database) {
    let (shop, _) = waiting(db);
    let import = |file: &str| {
        let path = format!("/items/{}/import", shop.item);
        shop.admin.send("POST", &path, file).expect(200);
        spans(&shop, &Key::of(&shop.admin.all("/keys")[0]))
    };

    assert_eq!(import("key\nUNUSED-KEY-0001\n"), unstarted());
    assert_eq!(
        import("key,expires_at\nLIFETIME-KEY-0002,never\n"),
        json!([null, null, null, 5])
    );
    assert_eq!(
        import("key,activated_urls\nIN-USE-KEY-0003,shop.example\n"),
        started()
    );
    assert_eq!(
        import("key,valid_days\nLONGER-KEY-0005,730\n"),
        json!([null, null, 730, 5])
    );
    assert_eq!(
        import("key,pending_valid_days,uses\nSPENT-KEY-0006,1,2\n")[0],
        "2040-03-02T00:00:00Z"
    );
    assert_eq!(
        import("key,status\nEXPIRED-KEY-0004,expired\n")[2],
        Value::Null
    );
}

fn the_pages_say_that_a_key_waits(db: &Database) {
    let (shop, key) = waiting(db);
    let seller = shop.user("ada@example.com", "admin", None);

    let page = seller.get(&format!("/admin/keys/{}", key.id)).text;

    assert_has(&page, "Valid for 10 days from its first use");
    assert_has(&page, "Renew");
    assert_has(&page, "starts its days");
    assert_has(&seller.get("/admin/keys").text, "10 days from first use");
}
