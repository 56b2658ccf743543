//! Outgoing webhooks.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::support::*;

on_both_databases!(
    a_webhook_verifies_and_is_retried_under_one_id,
    a_failing_receiver_is_given_up_and_pruned,
    a_crash_loses_nothing_and_a_slow_receiver_holds_up_nobody,
);

/// The reference library holds timestamps against the real time, so the clock starts there.
fn shop_at_present(db: &Database) -> (TimedShop, Arc<TestClock>) {
    let clock = TestClock::new();
    clock.set(&domain::time::format(chrono::Utc::now()));
    (
        Shop::in_process(
            db,
            app::Keystile::new().with_clock(clock.clone()),
            "--webhook-allow 127.0.0.1",
        ),
        clock,
    )
}

/// The webhook's latest delivery, once that many attempts at it are settled.
fn settled<S>(shop: &Shop<S>, webhook: &Value, attempts: u32) -> Value {
    let latest = || {
        shop.admin
            .get(&format!("/webhooks/{}/deliveries", text(&webhook["id"])))
            .json["data"][0]
            .clone()
    };

    let time = |value: &Value| {
        value
            .as_str()
            .map(|it| it.parse::<domain::time::Time>().unwrap())
    };

    let is_leased = |it: &Value| match (time(&it["next_attempt_at"]), time(&it["last_attempt_at"]))
    {
        (Some(next), Some(last)) => (next - last).num_seconds() == 45,
        _ => false,
    };

    eventually("an attempt is settled", || {
        let delivery = latest();
        delivery["attempts"] == attempts && !is_leased(&delivery)
    });
    latest()
}

fn a_webhook_verifies_and_is_retried_under_one_id(db: &Database) {
    let (shop, clock) = shop_at_present(db);
    let receiver = Receiver::start(|earlier| if earlier == 0 { 500 } else { 204 });
    let webhook = shop.add_webhook(&receiver, json!(["key.revoked"]));

    let foreign_item = shop.add_item(json!({"project_id": shop.add_project(json!({}))}));
    shop.act(&shop.issue(json!({"item_id": foreign_item})), "revoke");
    let key = shop.key();
    shop.act(&key, "revoke");

    let failed = settled(&shop, &webhook, 1);
    assert_eq!(failed["status"], "pending");
    assert_eq!(failed["last_status"], 500);

    clock.pass_seconds(6);
    assert_eq!(settled(&shop, &webhook, 2)["status"], "succeeded");

    let replay = format!(
        "/webhooks/{}/deliveries/{}/replay",
        text(&webhook["id"]),
        text(&failed["id"])
    );
    shop.admin.post(&replay, json!({})).expect(200);

    let requests = receiver.wait_for(3);
    for request in &requests {
        let library = standardwebhooks::Webhook::new(&text(&webhook["secret"])).unwrap();
        library
            .verify(request.body.as_bytes(), &request.headers)
            .unwrap();
        let body: Value = request.body.parse().unwrap();

        assert_eq!(body["type"], "key.revoked");
        assert_eq!(body["data"]["key_id"], key.id);
        assert_eq!(request.headers["webhook-id"], text(&failed["id"]));
    }

    assert_ne!(
        requests[0].headers["webhook-timestamp"],
        requests[1].headers["webhook-timestamp"]
    );
    assert!(!shop.admin.get("/webhooks").text.contains("whsec_"));
    assert_eq!(db.count("deliveries"), 1);
}

fn a_failing_receiver_is_given_up_and_pruned(db: &Database) {
    let (shop, clock) = shop_at_present(db);
    let redirecting = Receiver::start(|_| 307);
    let gone = Receiver::start(|_| 410);
    let [failing, ended] =
        [&redirecting, &gone].map(|receiver| shop.add_webhook(receiver, json!(["key.issued"])));

    shop.key();
    for attempt in 1..=10 {
        assert_eq!(
            settled(&shop, &failing, attempt)["status"],
            if attempt < 10 { "pending" } else { "failed" }
        );

        settled(&shop, &ended, 1);
        clock.pass_days(2);
    }

    assert_eq!(redirecting.requests().len(), 10);
    assert_eq!(gone.requests().len(), 1);
    assert_eq!(
        shop.admin
            .get(&format!("/webhooks/{}", text(&ended["id"])))
            .json["enabled"],
        false
    );

    shop.key();
    settled(&shop, &failing, 1);

    for (days, left) in [(0, 3), (31, 1)] {
        clock.pass_days(days);
        domain::housekeeping::tidy(shop.server.context()).unwrap();
        assert_eq!(db.count("deliveries"), left);
    }
}

fn a_crash_loses_nothing_and_a_slow_receiver_holds_up_nobody(db: &Database) {
    let mut shop = Shop::with_settings(db, &[Receiver::ALLOW]);
    let second_node = (!db.is_sqlite()).then(|| Process::start(db, &[Receiver::ALLOW]));
    let stuck = Receiver::start(|_| 0);
    let quick = Receiver::start(|_| 200);

    shop.add_webhook(&stuck, json!(["key.issued"]));
    shop.add_webhook(&quick, json!(["key.issued"]));

    shop.admin
        .post("/keys", json!({"item_id": shop.item, "count": 40}))
        .expect(201);
    let ids = |receiver: &Receiver| {
        receiver
            .requests()
            .iter()
            .map(|it| it.headers["webhook-id"].clone())
            .collect::<Vec<_>>()
    };

    eventually("the quick receiver has all", || {
        db.count("deliveries WHERE state = 'succeeded'") == 40
    });
    assert_eq!(ids(&quick).len(), 40);
    assert_eq!(BTreeSet::from_iter(ids(&quick)).len(), 40);

    stuck.wait_for(1);
    shop.server.signal(rustix::process::Signal::KILL);
    shop.server.wait();
    drop(second_node);

    let mended = Receiver::start(|_| 200);
    db.execute(&format!("UPDATE webhooks SET url = '{}'", mended.url));
    let (_later, clock) = shop_at_present(db);
    clock.pass_seconds(60);
    mended.wait_for(40);

    assert!(ids(&stuck).iter().all(|id| ids(&mended).contains(id)));
}

#[test]
fn a_private_target_is_refused_when_it_is_added() {
    let db = Database::sqlite();
    let receiver = Receiver::start(|_| 200);
    let shop = Shop::open(&db);
    let port = receiver.url.rsplit(':').next().unwrap();
    let add = |url: String| {
        shop.admin
            .post("/webhooks", json!({"project_id": shop.project, "url": url}))
    };

    for host in [
        "127.0.0.1",
        "localhost",
        "2130706433",
        "[::1]",
        "[::ffff:127.0.0.1]",
        "a@127.1",
    ] {
        add(format!("http://{host}:{port}/")).expect_error(422, "KEYSTILE_WEBHOOK_ALLOW");
    }

    add("file:///hook".into()).expect_error(422, "url");

    assert!(receiver.requests().is_empty());
}

#[test]
fn a_private_target_is_refused_when_it_is_connected_to() {
    let db = Database::sqlite();
    let receiver = Receiver::start(|_| 200);
    let shop = Shop::open(&db);
    let port = receiver.url.rsplit(':').next().unwrap();

    let mut lenient = Shop::with_settings(&db, &[Receiver::ALLOW]);
    let webhook = lenient
        .admin
        .post(
            "/webhooks",
            json!({"project_id": shop.project, "url": format!("http://localhost:{port}/s3cret")}),
        )
        .expect(201);
    lenient.server.terminate();

    shop.key();

    assert!(text(&settled(&shop, &webhook, 1)["last_error"]).contains("KEYSTILE_WEBHOOK_ALLOW"));
    assert!(receiver.requests().is_empty());
    assert!(
        !shop
            .admin_as("support", None)
            .get("/webhooks")
            .text
            .contains("s3cret")
    );
}
