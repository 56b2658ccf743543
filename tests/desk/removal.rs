//! Removing and archiving items and projects.

use crate::support::stripe;

use crate::support::*;

on_both_databases!(
    a_real_key_keeps_its_item_and_project_even_when_revoked,
    an_item_goes_with_its_test_keys_and_sales,
    the_overview_counts_no_removed_key,
    an_item_stays_while_a_moved_key_needs_its_sale,
    a_project_goes_with_all_that_is_its_own,
    a_project_stays_while_a_user_is_confined_to_it,
    an_archived_item_is_no_choice_and_still_sells,
    a_key_that_has_moved_out_of_a_deleted_item_still_follows_its_money,
    an_item_stays_while_it_has_a_real_sale,
    what_is_deleted_leaves_nothing_personal_in_the_events,
);

fn delete_item(shop: &TimedShop) -> Reply {
    shop.admin.delete(&format!("/items/{}", shop.item))
}

fn delete_project(shop: &TimedShop) -> Reply {
    shop.admin.delete(&format!("/projects/{}", shop.project))
}

/// Sells a key in test mode, and uses it.
fn sell_a_test_key(shop: &TimedShop) -> Key {
    shop.send_stripe_event(&stripe::checkout(
        "a",
        &shop.item,
        json!({"livemode": false}),
    ));
    let key = Key::of(&shop.admin.all("/keys")[0]);

    shop.validate(&key, "a");
    shop.public.post(
        "/keys/usage",
        json!({"key": key.text, "amount": 1, "request_id": "job"}),
    );
    Key::of(&shop.act(&key, "rotate"))
}

fn a_real_key_keeps_its_item_and_project_even_when_revoked(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.act(&shop.key(), "revoke");
    shop.issue(json!({"test": true}));

    delete_item(&shop).expect_error(409, "keys");
    delete_project(&shop).expect_error(409, "keys");

    assert_eq!(db.count("licenses"), 2);
}

fn an_item_goes_with_its_test_keys_and_sales(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = sell_a_test_key(&shop);

    assert_eq!(delete_item(&shop).status, 204);

    assert_eq!(shop.validate(&key, "a").decision(), "invalid_key");
    assert_eq!(shop.admin.all("/purchases").len(), 0);
    assert_eq!(db.count("last_seen"), 0);
    assert_eq!(shop.admin.all("/events?type=item.deleted").len(), 1);
}

fn the_overview_counts_no_removed_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    sell_a_test_key(&shop);
    shop.issue(json!({"item_id": shop.add_item(json!({}))}));

    delete_item(&shop);

    let actor = domain::access::Actor::operator("tests");
    let overview = domain::overview::overview(shop.server.context(), actor)
        .wait()
        .unwrap()
        .unwrap();
    assert_eq!((overview.keys, overview.seats_in_use), (1, 0));
}

fn an_item_stays_while_a_moved_key_needs_its_sale(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = Key::of(&shop.sell("1", json!({})).json["keys"][0]);
    shop.admin
        .post(
            &key.path("/move"),
            json!({"item_id": shop.add_item(json!({}))}),
        )
        .expect(200);

    delete_item(&shop).expect_error(409, "moved");
}

fn a_project_goes_with_all_that_is_its_own(db: &Database) {
    let (shop, _) = Shop::timed(db);
    sell_a_test_key(&shop);
    shop.send_stripe_event(&stripe::invoice("a", 1, false)[0]);
    shop.send_stripe_event(&stripe::checkout("b", "no such item", json!({})));
    shop.admin
        .send(
            "PUT",
            &format!("/projects/{}/logo", shop.project),
            "RIFF0000WEBP",
        )
        .expect(200);
    let webhook = json!({"project_id": shop.project, "url": "https://hooks.invalid", "events": ["key.moved"]});
    let webhook = text(&shop.admin.post("/webhooks", webhook).expect(201)["id"]);
    shop.admin
        .post(&format!("/webhooks/{webhook}/rotate"), json!({}))
        .expect(200);
    let confined = shop.admin_as("admin", Some(&shop.project));

    assert_eq!(delete_project(&shop).status, 204);

    let mut tables = db.tables();
    tables.retain(|table| db.count(table) > 0);
    tables.sort();
    assert_eq!(tables, ["api_tokens", "events"]);
    assert_eq!(confined.get("/keys").status, 401);
}

fn a_project_stays_while_a_user_is_confined_to_it(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user("ada@example.com", "viewer", Some(&shop.project));

    delete_project(&shop).expect_error(409, "ada@example.com");
}

fn an_archived_item_is_no_choice_and_still_sells(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.add_item(json!({}));
    let owner = shop.owner();

    let item = shop
        .admin
        .patch(&format!("/items/{}", shop.item), json!({"archived": true}));

    assert_eq!(item.expect(200)["archived"], true);
    assert!(!owner.get("/admin/keys/new").text.contains(&shop.item));
    shop.sell("1", json!({})).expect(201);
}

fn a_key_that_has_moved_out_of_a_deleted_item_still_follows_its_money(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let file = "key,order_id,payment_id\nMOVED-KEY-1,1,pi_1\n";
    shop.admin
        .send("POST", &format!("/items/{}/import", shop.item), file)
        .expect(200);
    let key = Key::of(&shop.admin.all("/keys")[0]);
    shop.admin
        .post(
            &key.path("/move"),
            json!({"item_id": shop.add_item(json!({}))}),
        )
        .expect(200);
    assert_eq!(delete_item(&shop).status, 204);

    for (kind, created) in [("charge.refunded", 1), ("refund.failed", 2)] {
        let object = json!({"payment_intent": "pi_1", "refunded": true});
        shop.send_stripe_event(
            &json!({"type": kind, "created": created, "data": {"object": object}}),
        );
    }

    assert_eq!(shop.admin.all("/keys?status=active").len(), 1);
}

fn an_item_stays_while_it_has_a_real_sale(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"item_id": shop.add_item(json!({})), "expires_at": "2041-01-01"}));
    shop.admin
        .patch(&format!("/items/{}", shop.item), json!({"valid_days": 365}))
        .expect(200);
    shop.sell("1", json!({"renews": key.id})).expect(201);

    delete_item(&shop).expect_error(409, "sales");
}

fn what_is_deleted_leaves_nothing_personal_in_the_events(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"test": true}));
    shop.public.post(
        "/keys/validate",
        json!({"key": key.text, "machine_id": "a", "label": "tess"}),
    );
    shop.admin
        .post(&key.path("/revoke"), json!({"reason": "tess asked"}))
        .expect(200);
    let buyer = json!({"customer_details": {"email": "tess@example.com"}});
    shop.send_stripe_event(&stripe::checkout("b", "no such item", buyer));

    assert_eq!(delete_project(&shop).status, 204);

    assert_eq!(db.count("events WHERE data LIKE '%tess%'"), 0);
}
