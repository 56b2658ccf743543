//! Keys that came from elsewhere, and that shops reach by their ids.

use super::seller::{Seller, in_every_shop};
use super::story::{PRO, Story};
use super::vendors::lemon_squeezy::LemonSqueezy;
use super::vendors::paddle::Paddle;
use super::vendors::stripe::Stripe;
use super::vendors::{Status, date};
use crate::support::*;

on_both_databases!(
    an_imported_subscriber_renews,
    an_imported_subscriber_upgrades,
    an_imported_subscriber_who_falls_behind_gains_nothing,
    an_imported_subscribers_first_renewal_refills_the_quota,
    seats_that_were_imported_scaled_are_not_scaled_again,
    an_imported_sale_is_refunded_by_either_id,
    an_import_catches_up_with_what_the_shop_has_said,
    a_key_that_is_issued_for_a_refunded_payment_is_revoked,
    a_key_catches_up_when_it_is_given_its_subscription,
    a_key_that_is_parted_from_its_subscription_follows_it_no_more,
    a_sale_that_arrives_after_its_key_makes_no_second,
    a_bare_number_is_no_shops_id,
    an_import_warns_of_ids_that_no_shop_will_match,
    an_order_is_not_the_subscription_with_the_same_number,
    two_shops_may_use_the_same_id,
    an_export_has_a_keys_ids,
    a_sale_takes_its_key_as_its_own_after_that_has_moved,
);

/// Imports one key for the story's buyer, with further `columns`.
fn import(seller: &Seller, story: &Story, columns: &[(&str, &str)]) -> Value {
    let buyer = story.buyer();
    let mut headings = "key,email".to_owned();
    let mut cells = format!(
        "OLD-KEY-{}-{},{buyer}",
        story.vendor.name(),
        story.deal.number
    );
    for (heading, cell) in columns {
        headings += &format!(",{heading}");
        cells += &format!(",{cell}");
    }

    let path = format!("/items/{}/import", seller.basic);
    seller
        .admin
        .send("POST", &path, format!("{headings}\n{cells}\n"))
        .expect(200)
}

fn import_subscriber(seller: &Seller, story: &Story) {
    let (subscription, _) = story.vendor.imported_ids(&story.deal);
    import(
        seller,
        story,
        &[
            ("subscription_id", &subscription),
            ("expires_at", &date(30)),
        ],
    );
}

fn an_imported_subscriber_renews(db: &Database) {
    in_every_shop(db, |seller, story| {
        import_subscriber(seller, story);

        seller.follow(story.renew(30));

        seller.assert_key(story, json!({"expires_at": date(60), "grace_days": 3}));
    });
}

fn an_imported_subscriber_upgrades(db: &Database) {
    in_every_shop(db, |seller, story| {
        import_subscriber(seller, story);

        seller.follow(story.on(10).change(|deal| deal.plan = PRO));

        seller.assert_key(story, json!({"item_id": seller.pro}));
    });
}

fn an_imported_subscriber_who_falls_behind_gains_nothing(db: &Database) {
    in_every_shop(db, |seller, story| {
        import_subscriber(seller, story);

        seller.follow(story.fall_behind());

        seller.assert_key(story, json!({"expires_at": date(30)}));
    });
}

fn an_imported_subscribers_first_renewal_refills_the_quota(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"max_uses": 10, "refill_uses": true}));
        import_subscriber(seller, story);
        seller.edit_key(story, json!({"uses": 10}));

        seller.follow(story.on(10).turn(Status::Active));
        seller.assert_key(story, json!({"uses": 10}));

        seller.follow(story.renew(30));
        seller.assert_key(story, json!({"uses": 0}));
    });
}

fn seats_that_were_imported_scaled_are_not_scaled_again(db: &Database) {
    in_every_shop(db, |seller, story| {
        import_subscriber(seller, story);
        seller.edit_key(story, json!({"max_activations": 12}));

        seller.follow(story.change(|deal| deal.quantity = 4));

        seller.assert_key(story, json!({"max_activations": 12}));
    });
}

fn an_imported_sale_is_refunded_by_either_id(db: &Database) {
    in_every_shop(db, |seller, story| {
        for column in ["payment_id", "order_id"] {
            let mut story = Story::new(story.vendor);
            let (_, payment) = story.vendor.imported_ids(&story.deal);
            import(seller, &story, &[(column, &payment)]);

            seller.follow(story.refund());

            seller.assert_key(&story, json!({"status": "revoked"}));
        }
    });
}

fn an_import_catches_up_with_what_the_shop_has_said(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.renew(30));

        import_subscriber(seller, story);

        seller.assert_key(story, json!({"expires_at": date(60)}));
    });
}

fn a_key_that_is_issued_for_a_refunded_payment_is_revoked(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.refund());
        let (_, payment) = story.vendor.imported_ids(&story.deal);

        let key = json!({"item_id": seller.basic, "payment_id": payment});
        let issued = seller.admin.post("/keys", key).expect(201);

        assert_eq!(issued["data"][0]["status"], "revoked");
    });
}

fn a_key_catches_up_when_it_is_given_its_subscription(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.issue(
            json!({"item_id": seller.basic, "email": story.buyer(), "expires_at": date(30)}),
        );
        seller.follow(story.renew(30));
        let (subscription, _) = story.vendor.imported_ids(&story.deal);

        seller.edit_key(story, json!({"subscription_id": subscription}));

        seller.assert_key(
            story,
            json!({"expires_at": date(60), "subscription_id": subscription}),
        );
    });
}

fn a_key_that_is_parted_from_its_subscription_follows_it_no_more(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        seller.edit_key(story, json!({"subscription_id": null}));

        seller.follow(story.on(10).turn(Status::Ended));

        seller.assert_key(story, json!({"status": "active", "subscription_id": null}));
    });
}

fn a_sale_that_arrives_after_its_key_makes_no_second(db: &Database) {
    in_every_shop(db, |seller, story| {
        import_subscriber(seller, story);

        // Only its subscription ties a Lemon Squeezy order to such a key.
        seller.follow(story.turn(Status::Active).subscribe());

        seller.assert_key(story, json!({"expires_at": date(30)}));
    });
}

fn a_bare_number_is_no_shops_id(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&LemonSqueezy);
    let number = story.deal.number.to_string();
    import(
        &seller,
        &story,
        &[
            ("order_id", &number),
            ("payment_id", &number),
            ("subscription_id", &number),
        ],
    );

    seller.follow(story.refund().turn(Status::Ended));

    seller.assert_key(&story, json!({"status": "active", "expires_at": null}));
}

fn an_import_warns_of_ids_that_no_shop_will_match(db: &Database) {
    let seller = Seller::open(db);

    let report = import(
        &seller,
        &Story::new(&LemonSqueezy),
        &[("subscription_id", "41")],
    );

    assert_has(&report["warnings"].to_string(), "lemonsqueezy:41");
}

fn an_order_is_not_the_subscription_with_the_same_number(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&LemonSqueezy);
    let (id, _) = story.vendor.imported_ids(&story.deal);
    import(&seller, &story, &[("order_id", &id)]);

    let mut ended = story.turn(Status::Ended).notices.remove(0).1;
    ended["data"]["attributes"]["order_id"] = json!(7);
    seller.send(story.vendor, &ended).expect(200);

    seller.assert_key(&story, json!({"expires_at": null}));
}

fn two_shops_may_use_the_same_id(db: &Database) {
    let seller = Seller::open(db);
    let mut at_stripe = Story::new(&Stripe);
    let mut at_paddle = Story::new(&Paddle);
    at_paddle.deal.number = at_stripe.deal.number;
    seller.follow(at_stripe.subscribe());

    seller.follow(at_paddle.subscribe().on(10).turn(Status::Ended));

    seller.assert_key(&at_stripe, json!({"status": "active"}));
    seller.assert_key(&at_paddle, json!({"status": "expired"}));
}

fn an_export_has_a_keys_ids(db: &Database) {
    let seller = Seller::open(db);
    seller.issue(json!({"subscription_id": "sub_1", "payment_id": "pi_1", "test": true}));

    let export = seller
        .admin
        .get(&format!("/items/{}/export.csv", seller.item))
        .text;

    let [titles, cells] = [0, 1].map(|line| export.lines().nth(line).unwrap().split(','));
    let row: Vec<_> = titles.zip(cells).collect();
    for cell in [
        ("subscription_id", "sub_1"),
        ("payment_id", "pi_1"),
        ("test", "true"),
    ] {
        assert!(row.contains(&cell), "{export}");
    }
}

fn a_sale_takes_its_key_as_its_own_after_that_has_moved(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Paddle);
    import_subscriber(&seller, &story);
    let sale = std::mem::take(&mut story.subscribe().notices);
    seller.follow(story.change(|deal| deal.plan = PRO));

    story.notices = sale;
    seller.follow(&mut story);

    seller.assert_key(&story, json!({"item_id": seller.pro}));
}
