//! Purchases and refunds over the admin API.

use crate::support::*;

on_both_databases!(
    one_sale_makes_its_keys_once,
    one_order_can_buy_two_items,
    a_free_sale_gets_a_key,
    an_item_with_keys_off_sells_without_a_key,
    a_sale_with_a_bad_member_is_refused,
    a_refund_revokes_whenever_it_arrives,
);

fn one_sale_makes_its_keys_once(db: &Database) {
    let mut shop = Shop::open(db);
    let sale = json!({"quantity": 2, "name": "Ada", "amount_cents": 900, "currency": "eur"});

    let mut replies = at_once(10, |_| shop.sell("1001", sale.clone()));
    shop.restart(db);
    replies.push(shop.sell("1001", json!({})));

    assert_eq!(
        replies.iter().filter(|reply| reply.status == 201).count(),
        1
    );
    assert!(
        replies
            .iter()
            .all(|reply| reply.json == merged(replies[0].json.clone(), sale.clone()))
    );
    assert_eq!(shop.admin.all("/purchases"), [replies[0].json.clone()]);

    let key = &replies[0].json["keys"][1];
    assert_eq!(key["order_id"], "1001");
    assert_eq!(key["email"], "ada@example.com");
    assert_eq!(key["max_activations"], 3);
    assert_eq!(db.count("licenses"), 2);
    assert_eq!(db.count("events WHERE kind = 'purchase.completed'"), 1);
    assert_eq!(db.count("deliveries"), 0);
}

fn one_order_can_buy_two_items(db: &Database) {
    let shop = Shop::open(db);
    shop.sell("1001", json!({})).expect(201);

    shop.sell("1001", json!({"item_id": shop.add_item(json!({}))}))
        .expect(201);
}

fn a_free_sale_gets_a_key(db: &Database) {
    let shop = Shop::open(db);

    let free = shop.sell("1", json!({"amount_cents": 0})).expect(201);

    assert_eq!(
        shop.validate(&Key::of(&free["keys"][0]), "a").decision(),
        "ok"
    );
}

fn an_item_with_keys_off_sells_without_a_key(db: &Database) {
    let shop = Shop::open(db);
    let item = shop.add_item(json!({"keys_enabled": false}));

    let purchase = shop.sell("2", json!({"item_id": item})).expect(201);

    assert_eq!(purchase["keys"], json!([]));
}

fn a_sale_with_a_bad_member_is_refused(db: &Database) {
    let shop = Shop::open(db);

    for (member, value) in [
        ("quantity", json!(0)),
        ("email", json!("ada")),
        ("order_id", json!(" ")),
    ] {
        shop.sell("3", json!({member: value}))
            .expect_error(422, member);
    }
}

fn a_refund_revokes_whenever_it_arrives(db: &Database) {
    let shop = Shop::open(db);
    let refund = |order: &str| {
        shop.admin
            .post(
                "/purchases/refund",
                json!({"item_id": shop.item, "order_id": order}),
            )
            .expect(200)
    };

    let other_item = shop
        .sell("late", json!({"item_id": shop.add_item(json!({}))}))
        .json;
    shop.sell("late", json!({}));
    assert_eq!(refund("late")["keys"][0]["status"], "revoked");
    assert_eq!(refund("early")["keys"], json!([]));

    at_once(20, |n| {
        if n % 2 == 0 {
            drop(refund(&(n / 2).to_string()));
        } else {
            drop(shop.sell(&(n / 2).to_string(), json!({})));
        }
    });

    for order in [
        "late", "early", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9",
    ] {
        let purchase = shop.sell(order, json!({})).json;
        assert!(purchase["refunded_at"].is_string(), "{purchase}");
        assert_eq!(purchase["keys"][0]["status"], "revoked", "{purchase}");

        refund(order);
    }

    assert_eq!(db.count("events WHERE kind = 'purchase.refunded'"), 12);
    assert_eq!(
        shop.status(&Key::of(&other_item["keys"][0])).decision(),
        "ok"
    );
}
