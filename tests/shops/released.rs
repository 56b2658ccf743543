//! What 0.1.0 stored, and what was written against it.

use domain::purchase::{self, Checkout, Fact, Order, PaymentNews};

use crate::support::stripe::*;
use crate::support::*;

on_both_empty_databases!(
    a_subscription_that_the_release_recorded_goes_on_renewing,
    an_invoice_that_the_release_recorded_counts_as_paid,
    a_key_that_the_release_revoked_for_stripe_is_replaced,
    the_releases_use_case_records_a_sale_and_its_facts,
    the_releases_use_case_finds_stripes_secret,
    the_releases_form_turns_stripe_off,
    an_adapter_of_the_release_follows_a_sale,
    an_adapter_of_the_release_follows_a_subscription,
    an_adapter_of_the_release_tells_of_an_unmatched_checkout_for_two_weeks,
    an_adapter_of_the_release_refuses_what_it_would_lose,
);

/// A server on the release's dump, and the key of the subscription `sub_a`, which is paid through January.
fn upgraded(db: &Database) -> (TimedShop, Key) {
    db.load_release("0.1.0");
    upgrade(db)
}

fn upgrade(db: &Database) -> (TimedShop, Key) {
    let (mut shop, _) = Shop::timed(db);
    let key = shop.keys_of("a").remove(0);
    shop.project = text(&key["project_id"]);
    (shop, Key::of(&key))
}

fn subscription(status: &str, time: &str) -> Value {
    let time = time.parse::<domain::time::Time>().unwrap().timestamp();
    let updated = event(
        "customer.subscription.updated",
        json!({"id": "sub_a", "status": status}),
    );
    merged(updated, json!({"created": time}))
}

fn a_subscription_that_the_release_recorded_goes_on_renewing(db: &Database) {
    let (shop, key) = upgraded(db);
    assert_eq!(shop.read(&key)["subscription_id"], "stripe:sub_a");

    shop.send_stripe_event(&invoice("a", 2, false)[0]);

    assert_eq!(shop.read(&key)["expires_at"], "2040-03-01T00:00:00Z");
}

fn an_invoice_that_the_release_recorded_counts_as_paid(db: &Database) {
    let (shop, key) = upgraded(db);
    shop.admin
        .post(&key.path("/renew"), json!({"days": 2}))
        .expect(200);

    shop.send_stripe_event(&subscription("past_due", "2040-02-01T01:00:00Z"));

    assert_eq!(shop.read(&key)["expires_at"], "2040-02-03T00:00:00Z");
}

fn a_key_that_the_release_revoked_for_stripe_is_replaced(db: &Database) {
    db.load_release("0.1.0");
    db.execute("UPDATE licenses SET revoked_at = created_at WHERE order_id LIKE 'cs_%'");
    db.execute(
        "UPDATE events SET kind = 'key.revoked' WHERE kind = 'key.renewed' AND actor = 'stripe'",
    );
    db.execute("INSERT INTO payment_facts SELECT 'pi_a1', 'dp_a1', 'dispute_lost', project_id, NULL FROM purchases WHERE from_stripe");
    let (shop, _) = upgrade(db);

    shop.send_stripe_event(&dispute("a1", "won"));

    let states: Vec<_> = shop
        .keys_of("a")
        .iter()
        .map(|key| text(&key["status"]))
        .collect();
    assert_eq!(states, ["active", "revoked"]);
}

fn the_releases_use_case_records_a_sale_and_its_facts(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let mut checkout = Checkout::new(Order::new(checkout_id("a")));
    checkout.named_item = Some(shop.item.clone());
    checkout.payment_id = Some("pi_1".into());
    let refund = Fact::Refunded {
        payment: "pi_1".into(),
    };

    for news in [
        PaymentNews::Checkout(checkout),
        PaymentNews::Facts(vec![refund]),
    ] {
        let project = shop.project.parse().unwrap();
        purchase::record_payment(shop.server.context(), project, news)
            .wait()
            .unwrap()
            .unwrap();
    }

    assert_eq!(shop.keys_of("a")[0]["status"], "revoked");
    assert_eq!(db.count("payment_facts WHERE kind = 'refunded'"), 1);
}

fn stripe_secret(shop: &TimedShop) -> Option<String> {
    let found = purchase::stripe_secret(shop.server.context(), shop.project.parse().unwrap());
    let secret = found.wait().unwrap().ok()?;
    Some(secret.expose().to_owned())
}

fn the_releases_use_case_finds_stripes_secret(db: &Database) {
    let (shop, _) = Shop::timed(db);

    assert_eq!(stripe_secret(&shop).unwrap(), SECRET);
}

fn the_releases_form_turns_stripe_off(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let path = format!("/admin/projects/{}/stripe", shop.project);

    let reply = shop.owner().submit(&path, &[("off", "1")]);

    assert_eq!(reply.status, 303);
    assert_eq!(stripe_secret(&shop), None);
}

fn on_released_adapter(db: &Database) -> (TimedShop, std::sync::Arc<TestClock>) {
    let clock = TestClock::new();
    let parts = app::Keystile::new()
        .with_clock(clock.clone())
        .with_storage(ReleasedAdapter::on(db));
    (Shop::in_process(db, parts, ""), clock)
}

fn an_adapter_of_the_release_follows_a_sale(db: &Database) {
    let (shop, _) = on_released_adapter(db);
    shop.send_stripe_event(&merged(
        checkout("a", &shop.item, json!({})),
        json!({"livemode": false}),
    ));

    for (event, status) in [
        (dispute("a", "needs_response"), "suspended"),
        (dispute("a", "won"), "active"),
        (refund("a", true), "revoked"),
    ] {
        shop.send_stripe_event(&event);

        assert_eq!(shop.keys_of("a")[0]["status"], status);
    }
}

fn an_adapter_of_the_release_follows_a_subscription(db: &Database) {
    let (shop, _) = on_released_adapter(db);
    shop.send_stripe_event(&subscription_checkout("a", &shop.item));

    for event in [invoice("a", 1, false), invoice("a", 2, true)].concat() {
        shop.send_stripe_event(&event);
    }
    assert_eq!(shop.keys_of("a")[0]["expires_at"], "2040-03-01T00:00:00Z");

    shop.send_stripe_event(&refund("a2", true));
    assert_eq!(shop.keys_of("a")[0]["expires_at"], "2040-02-01T00:00:00Z");
    assert_eq!(db.count("licenses WHERE subscription_id IS NOT NULL"), 0);
}

fn an_adapter_of_the_release_tells_of_an_unmatched_checkout_for_two_weeks(db: &Database) {
    let (shop, clock) = on_released_adapter(db);
    let is_told = |email| {
        shop.user(email, "viewer", None)
            .get("/admin")
            .text
            .contains("got no key")
    };
    shop.send_stripe_event(&checkout("a", "no such item", json!({})));

    clock.pass_days(13);
    assert!(is_told("during@example.com"));

    clock.pass_days(1);
    assert!(!is_told("after@example.com"));
}

fn an_adapter_of_the_release_refuses_what_it_would_lose(db: &Database) {
    let (shop, _) = on_released_adapter(db);
    let key = shop.key();
    let item = format!("/items/{}", shop.item);
    let now = shop.server.context().now().timestamp();
    let ended = subscription("canceled", "2040-01-01T00:00:00Z");

    for reply in [
        shop.admin.post(
            "/keys",
            json!({"item_id": shop.item, "subscription_id": "sub_1"}),
        ),
        shop.admin.patch(&key.path(""), json!({"test": true})),
        shop.admin.post(
            &key.path("/move"),
            json!({"item_id": shop.add_item(json!({}))}),
        ),
        shop.admin
            .patch(&item, json!({"shop_ids": ["paddle:pri_1"]})),
        shop.admin.patch(&item, json!({"refill_uses": true})),
        shop.admin.send(
            "POST",
            &format!("{item}/import"),
            "key,payment_id\nOLD-KEY-0000-0001,pi_1\n",
        ),
        shop.admin.patch(
            &format!("/projects/{}", shop.project),
            json!({"polar_webhook_secret": "a"}),
        ),
        shop.sell("1", json!({"subscription_id": "41"})),
        send(&shop.public, &shop.project, &ended, SECRET, now),
    ] {
        reply.expect_error(409, "BillingRepository");
    }
}
