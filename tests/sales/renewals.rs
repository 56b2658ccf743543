//! Subscriptions and renewals over the admin API.

use crate::support::*;

on_both_databases!(
    a_later_order_extends_its_subscriptions_key,
    refunding_a_later_order_takes_back_its_period,
    a_later_order_replaces_a_refunded_key_but_not_one_that_the_seller_revoked,
    one_order_of_a_subscription_can_buy_two_items,
    a_subscription_without_a_date_is_extended_by_its_items_term,
    an_order_that_renews_a_key_extends_it_once_and_issues_none,
    refunding_a_renewal_takes_back_its_days_once,
    a_renewal_that_can_extend_nothing_is_refused,
    an_imported_order_id_under_another_address_is_a_conflict,
    refunding_the_first_order_leaves_a_later_period_that_is_paid,
    a_refund_does_not_bring_back_a_key_that_the_seller_revoked,
    an_imported_order_starts_its_subscription,
);

fn day(number: u32) -> String {
    format!("2040-01-{number:02}T00:00:00Z")
}

fn sell_period(shop: &TimedShop, order: &str, through: u32) -> Reply {
    shop.sell(
        order,
        json!({"subscription_id": "41", "paid_through": day(through)}),
    )
}

fn refund(shop: &TimedShop, item: &str, order: &str) {
    let refund = json!({"item_id": item, "order_id": order});
    shop.admin.post("/purchases/refund", refund).expect(200);
}

fn a_later_order_extends_its_subscriptions_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let first = sell_period(&shop, "1", 10).expect(201);
    assert_eq!(first["keys"][0]["expires_at"], day(10));

    let later = sell_period(&shop, "3", 30).expect(201);
    sell_period(&shop, "2", 20).expect(201);

    assert_eq!(later["keys"], json!(shop.admin.all("/keys")));
    assert_eq!(later["keys"][0]["expires_at"], day(30));
    assert_eq!(later["keys"][0]["subscription_id"], "41");
}

fn refunding_a_later_order_takes_back_its_period(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = Key::of(&sell_period(&shop, "1", 10).json["keys"][0]);
    sell_period(&shop, "2", 20).expect(201);

    refund(&shop, &shop.item, "2");

    assert_eq!(shop.read(&key)["expires_at"], day(10));
    assert_eq!(shop.read(&key)["status"], "active");
}

fn a_later_order_replaces_a_refunded_key_but_not_one_that_the_seller_revoked(db: &Database) {
    let (shop, _) = Shop::timed(db);
    sell_period(&shop, "1", 10).expect(201);
    refund(&shop, &shop.item, "1");

    let new = sell_period(&shop, "2", 20).expect(201)["keys"][0].clone();
    assert_eq!(new["status"], "active");

    shop.act(&Key::of(&new), "revoke");
    sell_period(&shop, "3", 30).expect(201);
    assert_eq!(db.count("licenses"), 2);
}

fn one_order_of_a_subscription_can_buy_two_items(db: &Database) {
    let (shop, _) = Shop::timed(db);
    sell_period(&shop, "1", 10).expect(201);

    let other = json!({"item_id": shop.add_item(json!({})), "subscription_id": "41", "paid_through": day(10)});
    shop.sell("1", other).expect(201);

    assert_eq!(db.count("licenses"), 2);
}

fn a_subscription_without_a_date_is_extended_by_its_items_term(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let order =
        json!({"item_id": shop.add_item(json!({"valid_days": 10})), "subscription_id": "41"});
    shop.sell("1", order.clone()).expect(201);

    let later = shop.sell("2", order).expect(201);

    assert_eq!(later["keys"][0]["expires_at"], day(21));
}

/// A key, and an item that renews it by ten days, and its updates by five.
fn renewable(shop: &TimedShop) -> (Key, String) {
    let key = shop.issue(json!({"expires_at": day(10), "updates_until": day(10)}));
    (
        key,
        shop.add_item(json!({"valid_days": 10, "updates_days": 5})),
    )
}

fn an_order_that_renews_a_key_extends_it_once_and_issues_none(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (key, item) = renewable(&shop);
    let order = json!({"item_id": item, "renews": key.id});

    shop.sell("1", order.clone()).expect(201);
    let repeated = shop.sell("1", order).expect(200);

    assert_eq!(repeated["keys"], json!(shop.admin.all("/keys")));
    assert_eq!(shop.read(&key)["expires_at"], day(20));
    assert_eq!(shop.read(&key)["updates_until"], day(15));
}

fn refunding_a_renewal_takes_back_its_days_once(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (key, item) = renewable(&shop);
    shop.sell("1", json!({"item_id": item, "renews": key.id}))
        .expect(201);

    refund(&shop, &item, "1");
    refund(&shop, &item, "1");

    assert_eq!(shop.read(&key)["expires_at"], day(10));
    assert_eq!(shop.read(&key)["updates_until"], day(10));
}

fn a_renewal_that_can_extend_nothing_is_refused(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (key, item) = renewable(&shop);
    let foreign =
        shop.add_item(json!({"project_id": shop.add_project(json!({})), "valid_days": 1}));

    shop.sell("1", json!({"renews": key.id}))
        .expect_error(409, "valid_days");
    shop.sell("1", json!({"item_id": foreign, "renews": key.id}))
        .expect_error(422, "project");

    shop.act(&key, "revoke");
    shop.sell("1", json!({"item_id": item, "renews": key.id}))
        .expect_error(409, "revoked");
}

fn an_imported_order_id_under_another_address_is_a_conflict(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let file = "key,email,order_id\nOLD-KEY-0000-0001,Old@example.com,1001\n";
    shop.admin
        .send("POST", &format!("/items/{}/import", shop.item), file)
        .expect(200);

    shop.sell("1001", json!({}))
        .expect_error(409, "another e-mail address");

    let own = shop
        .sell("1001", json!({"email": "old@example.com"}))
        .expect(201);
    assert_eq!(own["keys"][0]["key"], "OLD-KEY-0000-0001");
}

fn refunding_the_first_order_leaves_a_later_period_that_is_paid(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = Key::of(&sell_period(&shop, "1", 10).json["keys"][0]);
    sell_period(&shop, "2", 20).expect(201);

    refund(&shop, &shop.item, "1");

    assert_eq!(shop.status(&key).decision(), "ok");
}

fn a_refund_does_not_bring_back_a_key_that_the_seller_revoked(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = Key::of(&sell_period(&shop, "1", 10).json["keys"][0]);
    shop.act(&key, "revoke");
    refund(&shop, &shop.item, "1");

    sell_period(&shop, "2", 20).expect(201);

    assert_eq!(db.count("licenses"), 1);
}

fn an_imported_order_starts_its_subscription(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let file = "key,order_id,expires_at\nOLD-KEY-0000-0001,1,2039-01-01\n";
    shop.admin
        .send("POST", &format!("/items/{}/import", shop.item), file)
        .expect(200);

    assert_eq!(
        sell_period(&shop, "1", 10).json["keys"][0]["expires_at"],
        day(10)
    );

    sell_period(&shop, "2", 20).expect(201);
    assert_eq!(db.count("licenses"), 1);
}
