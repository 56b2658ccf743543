//! Stripe's checkouts.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    one_checkout_makes_one_key,
    lists_hide_checkout_ids_and_the_stripe_secret,
    only_a_paid_or_free_checkout_gets_a_key,
    a_delayed_payment_gets_its_key_when_it_succeeds,
    an_event_of_another_type_is_accepted,
    a_payment_link_belongs_to_one_item,
    a_bad_signature_changes_nothing,
    a_checkout_for_an_unknown_item_is_reported,
);

fn one_checkout_makes_one_key(db: &Database) {
    let (mut shop, clock) = Shop::timed(db);
    let sale = checkout("a", &shop.item, json!({}));

    at_once(10, |_| shop.send_stripe_event(&sale));
    shop.restart_at(db, &clock);
    shop.send_stripe_event(&sale);
    shop.send_stripe_event(&checkout("a", &shop.add_item(json!({})), json!({})));

    let keys = shop.admin.all("/keys");
    assert_eq!(keys.len(), 1);
    assert_eq!(keys[0]["email"], "ada@example.com");
    assert_eq!(keys[0]["order_id"], checkout_id("a"));
}

fn lists_hide_checkout_ids_and_the_stripe_secret(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.send_stripe_event(&checkout("a", &shop.item, json!({})));
    let viewer = shop.admin_as("viewer", None);

    for reply in [
        shop.admin.get("/events"),
        viewer.get("/keys"),
        viewer.get("/purchases"),
    ] {
        assert!(reply.text.contains("cs_****wxyz"));
        assert!(!reply.text.contains(&checkout_id("a")));
    }

    assert!(!shop.admin.get("/projects").text.contains(SECRET));
}

fn only_a_paid_or_free_checkout_gets_a_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let without_keys = shop.add_item(json!({"keys_enabled": false}));
    let linked = shop.add_item(json!({"stripe_payment_link": "plink_1"}));

    for (sale, members, keys) in [
        (
            "free",
            json!({"payment_status": "no_payment_required", "amount_total": 0, "payment_intent": null}),
            1,
        ),
        ("unpaid", json!({"payment_status": "unpaid"}), 0),
        (
            "setup",
            json!({"mode": "setup", "payment_status": "no_payment_required"}),
            0,
        ),
        (
            "off",
            json!({"metadata": {"keystile_item": without_keys}}),
            0,
        ),
        (
            "link",
            json!({"metadata": {}, "payment_link": "plink_1"}),
            1,
        ),
        (
            "odd",
            json!({"customer_details": {"email": "no address", "name": "\0".to_owned() + &"n".repeat(999)}}),
            1,
        ),
    ] {
        shop.send_stripe_event(&checkout(sale, &shop.item, members));
        assert_eq!(shop.keys_of(sale).len(), keys, "{sale}");
    }

    assert_eq!(shop.keys_of("link")[0]["item_id"], linked);
}

fn a_delayed_payment_gets_its_key_when_it_succeeds(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.send_stripe_event(&checkout(
        "unpaid",
        &shop.item,
        json!({"payment_status": "unpaid"}),
    ));

    shop.send_stripe_event(&merged(
        checkout("unpaid", &shop.item, json!({})),
        json!({"type": "checkout.session.async_payment_succeeded"}),
    ));

    assert_eq!(shop.keys_of("unpaid").len(), 1);
}

fn an_event_of_another_type_is_accepted(db: &Database) {
    let (shop, _) = Shop::timed(db);

    shop.send_stripe_event(&event("customer.created", json!({})));
}

fn a_payment_link_belongs_to_one_item(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let link = json!({"stripe_payment_link": "plink_1"});
    shop.add_item(link.clone());

    let reply = shop.admin.patch(&format!("/items/{}", shop.item), link);

    reply.expect_error(409, "another item");
}

fn a_bad_signature_changes_nothing(db: &Database) {
    let shop = Shop::with_settings(
        db,
        &[
            ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1"),
            ("KEYSTILE_RATE_LIMIT_BURST", "1"),
        ],
    );
    let without_stripe = shop.add_project(json!({}));
    let sale = checkout("a", &shop.item, json!({}));
    let now = chrono::Utc::now().timestamp();
    let events = db.count("events");

    send(&shop.public, &shop.project, &sale, "whsec_other", now).expect_error(400, "signature");
    send(&shop.public, &shop.project, &sale, SECRET, now - 400).expect_error(400, "time");
    send(&shop.public, &shop.project, &json!([]), SECRET, now).expect_error(400, "malformed");
    shop.public
        .post(&format!("/stripe/{}", shop.project), sale.clone())
        .expect_error(400, "Stripe-Signature");
    send(&shop.public, &without_stripe, &sale, "", now).expect_error(404, "secret");

    assert_eq!(db.count("events"), events);

    send(&shop.public, &shop.project, &sale, SECRET, now).expect(200);
    assert_eq!(db.count("licenses"), 1);
}

fn a_checkout_for_an_unknown_item_is_reported(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let other_project = shop.add_project(json!({"stripe_webhook_secret": "whsec_other"}));
    let foreign =
        shop.add_item(json!({"project_id": other_project, "stripe_payment_link": "plink_1"}));
    let by_link = checkout("c", "no id", json!({"payment_link": "plink_1"}));

    for _ in 0..2 {
        shop.send_stripe_event(&checkout("a", &foreign, json!({})));
        shop.send_stripe_event(&checkout("b", "synth", json!({})));
        shop.send_stripe_event(&by_link);
    }

    let reported = shop.admin.all("/events?type=purchase.unmatched");
    assert_eq!(db.count("licenses"), 0);
    assert_eq!(reported.len(), 3);
    assert_eq!(reported[1]["data"]["keystile_item"], "synth");

    shop.admin
        .patch(
            &format!("/items/{}", shop.item),
            json!({"stripe_payment_link": "plink_1"}),
        )
        .expect(200);

    shop.send_stripe_event(&by_link);
    send(
        &shop.public,
        &other_project,
        &refund("c", true),
        "whsec_other",
        shop.server.context().now().timestamp(),
    )
    .expect(200);
    shop.send_stripe_event(&dispute("c", "won"));

    assert_eq!(shop.keys_of("c")[0]["status"], "active");
}
