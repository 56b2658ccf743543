//! Mail to buyers.

use crate::support::*;

on_both_databases!(a_buyer_gets_one_mail_even_after_a_failure);

fn a_buyer_gets_one_mail_even_after_a_failure(db: &Database) {
    let mailbox = Mailbox::start(1);
    let (shop, clock) = Shop::timed_with(db, &mailbox.flags());
    let item = shop.add_item(json!({"name": "Synthé\r\nX-Item: 1"}));
    let sale =
        json!({"item_id": item, "quantity": 2, "name": "Ada\r\nBcc: eve@example.com\r\n.\r\n"});

    let keys = shop.sell("1", sale.clone()).expect(201)["keys"].clone();
    shop.sell("1", sale).expect(200);

    shop.admin
        .post(
            "/purchases/refund",
            json!({"item_id": shop.item, "order_id": "2"}),
        )
        .expect(200);
    shop.sell("2", json!({})).expect(201);

    eventually("the first attempt has failed", || {
        db.count("deliveries WHERE last_error IS NOT NULL") == 1
    });
    clock.pass_seconds(6);

    let letter = &mailbox.wait_for(1)[0];
    assert_eq!(letter.recipients, ["ada@example.com"]);
    assert_eq!(
        letter.parsed().subject(),
        Some("Your license keys for Synthé X-Item: 1")
    );
    assert!(letter.parsed().header("Bcc").is_none());
    assert!(letter.parsed().header("X-Item").is_none());

    for part in [
        &text(&keys[0]["key"]),
        &text(&keys[1]["key"]),
        "Synthé",
        "http://keys.seller.example/portal",
    ] {
        assert!(letter.text().contains(part), "{}", letter.text());
    }

    assert_eq!(db.count("deliveries"), 1);
}
