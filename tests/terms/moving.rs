//! Moving a key to another item.

use crate::support::*;

on_both_databases!(
    a_moved_key_takes_the_items_terms_and_keeps_its_own_history,
    seats_start_to_float_on_a_floating_item,
    moving_a_key_to_its_own_item_changes_nothing,
    a_move_is_refused_with_its_cause,
    a_moved_key_stays_with_its_order,
);

fn move_to(shop: &Shop, key: &Key, item: &str) -> Reply {
    shop.admin
        .post(&key.path("/move"), json!({"item_id": item}))
}

fn a_moved_key_takes_the_items_terms_and_keeps_its_own_history(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"expires_at": "2099-01-01", "updates_until": "2098-01-01", "uses": 2, "offline_days": 1}));
    shop.validate(&key, "a");
    let before = shop.read(&key);
    let terms = json!({"max_activations": 5, "entitlements": ["pro"], "max_uses": 9, "grace_days": 2, "offline_days": null});
    let pro = shop.add_item(merged(
        terms.clone(),
        json!({"valid_days": 1, "updates_days": 1}),
    ));

    let moved = move_to(&shop, &key, &pro).expect(200);

    assert_eq!(
        moved,
        merged(merged(before, terms), json!({"item_id": pro}))
    );
    assert_eq!(shop.read(&key), moved);
    assert_eq!(shop.history(&key).last().unwrap(), "key.moved");
}

fn seats_start_to_float_on_a_floating_item(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.key();
    shop.validate(&key, "a");
    let floating = shop.add_item(json!({"lease_seconds": 60}));

    shop.admin
        .post(&key.path("/move"), json!({"item_id": floating}))
        .expect(200);
    clock.pass_seconds(61);

    assert_eq!(shop.read(&key)["activation_count"], 0);
}

fn moving_a_key_to_its_own_item_changes_nothing(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_activations": 9}));

    let moved = move_to(&shop, &key, &shop.item).expect(200);

    assert_eq!(moved["max_activations"], 9);
    assert_eq!(shop.history(&key), ["key.issued"]);
}

fn a_move_is_refused_with_its_cause(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let foreign = shop.add_item(json!({"project_id": shop.add_project(json!({}))}));

    move_to(&shop, &key, &foreign).expect_error(422, "project");
    move_to(&shop, &key, &shop.add_item(json!({"keys_enabled": false})))
        .expect_error(409, "keys_enabled");

    shop.act(&key, "revoke");
    move_to(&shop, &key, &shop.add_item(json!({}))).expect_error(409, "revoked");
}

fn a_moved_key_stays_with_its_order(db: &Database) {
    let shop = Shop::open(db);
    let key = Key::of(&shop.sell("1", json!({})).json["keys"][0]);
    move_to(&shop, &key, &shop.add_item(json!({}))).expect(200);

    assert_eq!(
        shop.sell("1", json!({})).expect(200)["keys"][0]["id"],
        key.id
    );

    let refund = json!({"item_id": shop.item, "order_id": "1"});
    shop.admin.post("/purchases/refund", refund).expect(200);
    assert_eq!(shop.status(&key).decision(), "key_revoked");
}
