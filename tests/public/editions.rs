//! Apps that accept the keys of several items.

use crate::support::*;

on_both_databases!(
    a_key_must_be_of_one_of_the_listed_items,
    an_empty_list_of_items_is_refused,
);

fn a_key_must_be_of_one_of_the_listed_items(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let other = shop.add_item(json!({}));

    for (members, decision) in [
        (json!({"item_ids": [other]}), "item_mismatch"),
        (json!({"item_ids": [other, shop.item]}), "ok"),
        (json!({"item_ids": [other], "item_id": shop.item}), "ok"),
    ] {
        let body = merged(
            json!({"key": key.text, "machine_id": "a", "machine_fingerprint": "a"}),
            members,
        );

        for route in ["/keys/validate", "/license/verify"] {
            assert_eq!(
                shop.public.post(route, body.clone()).decision(),
                decision,
                "{body}"
            );
        }
    }
}

fn an_empty_list_of_items_is_refused(db: &Database) {
    let shop = Shop::open(db);
    let body = json!({"key": shop.key().text, "machine_id": "a", "item_ids": []});

    shop.public
        .post("/keys/validate", body)
        .expect_error(400, "item_ids");
}
