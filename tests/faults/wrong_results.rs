//! Results that must stay right under races and damage.

use std::sync::Mutex;
use std::sync::mpsc;

use crate::support::*;

on_both_databases!(
    a_refund_that_races_an_import_revokes_the_key,
    a_sale_that_races_an_import_adds_no_key_after_it,
    a_verify_that_cannot_sign_takes_no_seat,
    an_air_gapped_token_that_cannot_be_signed_takes_no_seat,
    an_event_of_an_unknown_type_is_listed,
    an_event_with_unknown_data_is_listed,
    a_webhook_for_an_unknown_type_holds_up_nothing,
    a_late_410_from_a_former_url_turns_nothing_off,
    stripe_ids_too_long_to_store_are_refused,
);

/// Imports a key of order 1, and runs `racer` while that is being stored.
fn race_an_import(db: &Database, shop: &Shop, racer: impl Fn() -> Reply + Sync) {
    // SQLite's one writer leaves no such moment.
    if !db.is_sqlite() {
        db.execute(
            "CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql
                 AS 'BEGIN PERFORM pg_sleep(1); RETURN NEW; END';
             CREATE TRIGGER linger AFTER INSERT ON licenses FOR EACH ROW
                 WHEN (NEW.key = 'IMPORTED-KEY-1') EXECUTE FUNCTION linger()",
        );
    }
    let lingering =
        "pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    let is_being_stored =
        || db.count("licenses") > 0 || (!db.is_sqlite() && db.count(lingering) > 0);

    let path = format!("/items/{}/import", shop.item);
    let replies = at_once(2, |side| {
        if side == 0 {
            return shop
                .admin
                .send("POST", &path, "key,order_id\nIMPORTED-KEY-1,1\n");
        }
        eventually("the key is being stored", is_being_stored);
        racer()
    });
    assert!(
        replies.iter().all(|reply| reply.status < 300),
        "{replies:?}"
    );
}

fn a_refund_that_races_an_import_revokes_the_key(db: &Database) {
    let shop = Shop::open(db);
    let refund = json!({"item_id": shop.item, "order_id": "1"});

    race_an_import(db, &shop, || {
        shop.admin.post("/purchases/refund", refund.clone())
    });

    assert_eq!(shop.admin.all("/keys")[0]["status"], "revoked");
}

fn a_sale_that_races_an_import_adds_no_key_after_it(db: &Database) {
    let shop = Shop::open(db);

    race_an_import(db, &shop, || shop.sell("1", json!({})));

    assert_eq!(db.count("licenses"), 1);
}

fn a_verify_that_cannot_sign_takes_no_seat(db: &Database) {
    let shop = Shop::open(db);
    let keys = [shop.key(), shop.issue(json!({"lease_seconds": 60}))];
    db.execute("UPDATE signing_keys SET material = 'AAAA'");

    for key in &keys {
        assert_eq!(shop.verify(key, "a").status, 500);
    }

    assert_eq!(db.count("activations"), 0);
}

fn an_air_gapped_token_that_cannot_be_signed_takes_no_seat(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"offline_days": 30}));
    db.execute("UPDATE signing_keys SET material = 'AAAA'");

    shop.offline_token(&key, "a").expect(500);
    let fields = [("key", key.text.as_str()), ("machine_fingerprint", "b")];
    assert_eq!(
        shop.root.submit("/portal/offline-token", &fields).status,
        500
    );

    assert_eq!(db.count("activations"), 0);
}

fn an_event_of_an_unknown_type_is_listed(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.key();
    db.execute("UPDATE events SET kind = 'reseller.charged' WHERE kind = 'key.issued'");

    assert_eq!(shop.admin.all("/events")[0]["type"], "reseller.charged");
    let user = shop.user("ada@example.com", "viewer", None);
    assert!(user.get("/admin/events").text.contains("reseller.charged"));
}

fn an_event_with_unknown_data_is_listed(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.key();
    let data = json!({"name": "Ada", "change": -5, "by": {"id": 1}});
    db.execute(&format!(
        "UPDATE events SET data = '{data}' WHERE kind = 'key.issued'"
    ));

    let listed = &shop.admin.all("/events")[0]["data"];

    assert_eq!(
        *listed,
        json!({"name": "Ada", "change": "-5", "by": r#"{"id":1}"#})
    );
}

fn a_webhook_for_an_unknown_type_holds_up_nothing(db: &Database) {
    let shop = Shop::with_settings(db, &[Receiver::ALLOW]);
    let receiver = Receiver::start(|_| 200);
    let path = format!(
        "/webhooks/{}",
        text(&shop.add_webhook(&receiver, json!(null))["id"])
    );
    let types = json!(["key.issued", "reseller.charged"]);
    db.execute(&format!("UPDATE webhooks SET events = '{types}'"));

    shop.key();
    eventually("it is sent", || {
        db.count("deliveries WHERE state = 'succeeded'") == 1
    });
    db.execute("UPDATE deliveries SET event_kind = 'reseller.charged'");

    assert_eq!(shop.admin.all(&format!("{path}/deliveries")).len(), 1);
    assert_eq!(
        shop.admin
            .patch(&path, json!({"enabled": false}))
            .expect(200)["events"],
        types
    );
}

fn a_late_410_from_a_former_url_turns_nothing_off(db: &Database) {
    let (shop, clock) = Shop::timed_with(db, "--webhook-allow 127.0.0.1");
    let (tell_arrival, arrival) = mpsc::channel();
    let (allow_answer, may_answer) = mpsc::channel();
    let may_answer = Mutex::new(may_answer);
    let former = Receiver::start(move |_| {
        tell_arrival.send(()).unwrap();
        may_answer.lock().unwrap().recv().unwrap()
    });
    let present = Receiver::start(|_| 200);
    let webhook = shop.add_webhook(&former, json!(["key.issued"]));
    let path = format!("/webhooks/{}", text(&webhook["id"]));

    shop.key();
    arrival.recv().unwrap();
    shop.admin
        .patch(&path, json!({"url": present.url}))
        .expect(200);
    allow_answer.send(410).unwrap();
    eventually("the 410 is noted", || {
        db.count("deliveries WHERE last_status = 410") == 1
    });

    assert_eq!(shop.admin.get(&path).json["enabled"], true);
    clock.pass_seconds(6);
    present.wait_for(1);
}

fn stripe_ids_too_long_to_store_are_refused(db: &Database) {
    let (shop, _) = Shop::timed(db);
    // Varied, so that PostgreSQL cannot compress them to fit.
    let long_id = |seed: u32| -> String {
        let code = |n: u32| 0x2_0000 + (n + seed).wrapping_mul(2_654_435_761) % 0xA000;
        (0..500).filter_map(|n| char::from_u32(code(n))).collect()
    };
    let dispute = json!({"id": long_id(1), "payment_intent": long_id(1000), "status": "lost"});
    let event = stripe::event("charge.dispute.closed", dispute);

    let now = shop.server.context().now().timestamp();
    let reply = stripe::send(&shop.public, &shop.project, &event, stripe::SECRET, now);

    reply.expect_error(400, "id must be at most");
}
