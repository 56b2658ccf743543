//! What a stranger can cost is bounded.

use std::io::Write;
use std::net::{SocketAddr, TcpStream};
use std::time::{Duration, Instant};

use crate::support::*;

on_both_databases!(
    relabelling_a_trial_stores_no_event,
    a_trial_that_keeps_leaving_its_seat_stores_few_events,
    a_trial_without_a_quota_stores_few_usage_events,
    the_demo_mails_nobody,
);

fn start_trial(shop: &TimedShop) -> (String, Key) {
    let route = format!("/items/{}/trial", shop.add_item(json!({"trial_days": 7})));
    shop.public.post(&route, json!({"machine_id": "a"}));
    (route, Key::of(&shop.admin.all("/keys")[0]))
}

fn relabelling_a_trial_stores_no_event(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (route, trial) = start_trial(&shop);
    let events = db.count("events");

    shop.public
        .post(&route, json!({"machine_id": "a", "label": "first"}));
    shop.public.post(
        "/keys/validate",
        json!({"key": trial.text, "machine_id": "a", "label": "2"}),
    );

    assert_eq!(db.count("events"), events);
    assert_eq!(shop.seats(&trial)[0]["label"], "2");
}

fn a_trial_that_keeps_leaving_its_seat_stores_few_events(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (_, trial) = start_trial(&shop);

    for _ in 0..30 {
        assert_eq!(shop.deactivate(&trial, "a").decision(), "ok");
        assert_eq!(shop.validate(&trial, "a").decision(), "ok");
    }

    assert_eq!(shop.history(&trial).len(), 50);
    let seats = db.values("SELECT CAST(sum(seats) AS TEXT) AS value FROM daily_totals");
    assert_eq!(seats, ["1"]);
}

fn a_trial_without_a_quota_stores_few_usage_events(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (_, trial) = start_trial(&shop);

    for _ in 0..60 {
        shop.public
            .post("/keys/usage", json!({"key": trial.text, "amount": 1}))
            .expect(200);
    }

    assert_eq!(shop.history(&trial).len(), 50);
    assert_eq!(shop.read(&trial)["uses"], 60);
}

fn the_demo_mails_nobody(db: &Database) {
    let command = format!("serve --demo {}", Mailbox::start(0).flags());
    Process::spawn(&mut keystile(db, &command)).printed("curl ");

    assert!(db.count("purchases") > 0);
    assert_eq!(db.count("deliveries"), 0);
}

#[test]
fn a_stripe_body_that_cannot_be_good_is_not_waited_for() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    let status_for = |project: &str| {
        shop.public
            .begin("POST", &format!("/stripe/{project}"), "{}")
            .reply()
            .0
    };

    assert_eq!(status_for(&uuid::Uuid::nil().to_string()), 404);
    assert_eq!(status_for(&shop.project), 400);
}

#[test]
#[cfg(target_os = "linux")]
fn stripe_bodies_are_not_held_in_memory_before_their_signature_is_checked() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let signature = format!("t={},v1={}", chrono::Utc::now().timestamp(), "0".repeat(64));
    let stranger = shop.public.with_header("Stripe-Signature", &signature);
    let (path, body) = (format!("/stripe/{}", shop.project), "x".repeat(2 << 20));
    let before = shop.server.private_kib();

    let requests = at_once(24, |_| stranger.begin("POST", &path, &body));

    let growth = shop.server.private_kib().saturating_sub(before);
    assert!(growth < 24 * 1024, "48 MiB of bodies took {growth} KiB");
    for request in requests {
        assert_eq!(request.finish().0, 400);
    }
}

#[test]
fn a_large_stripe_event_is_still_received() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);

    shop.send_stripe_event(&stripe::checkout(
        "a",
        &shop.item,
        json!({"padding": "x".repeat(1 << 20)}),
    ));

    assert_eq!(shop.keys_of("a").len(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_client_that_never_reads_is_dropped_within_30_seconds() {
    let db = Database::sqlite();
    let server = Process::start(&db, &[]);
    let address: SocketAddr = server.url.trim_start_matches("http://").parse().unwrap();
    let open_sockets = || {
        let files = std::fs::read_dir(format!("/proc/{}/fd", server.pid()))
            .unwrap()
            .flatten();
        let targets = files.filter_map(|file| std::fs::read_link(file.path()).ok());
        targets
            .filter(|target| target.to_string_lossy().starts_with("socket:"))
            .count()
    };
    Api::new(&server.url).get("/docs/swagger-ui-bundle.js");
    std::thread::sleep(Duration::from_millis(500));
    let when_idle = open_sockets();

    // More than the kernel's buffers take.
    let requests = "GET /docs/swagger-ui-bundle.js HTTP/1.1\r\nHost: a\r\n\r\n".repeat(12);
    let mut connection = TcpStream::connect(address).unwrap();
    connection.write_all(requests.as_bytes()).unwrap();
    let started = Instant::now();

    eventually("the server has the connection", || {
        open_sockets() > when_idle
    });
    eventually("the server drops it", || open_sockets() <= when_idle);
    assert!(started.elapsed() < Duration::from_secs(30));
}

#[test]
fn a_strangers_long_text_is_not_echoed() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    let quotes = "\"".repeat(60_000);

    for (path, field) in [("/admin/sign-in", "email"), ("/portal", "key")] {
        let page = shop.root.send("POST", path, format!("{field}={quotes}"));
        assert_eq!(page.status, 422);
        assert!(
            page.text.len() < 30_000,
            "{path} answers with {} bytes",
            page.text.len()
        );
    }
    let usage = json!({"key": "a", "amount": "\u{7f}".repeat(60_000)});
    assert!(shop.public.post("/keys/usage", usage).text.len() < 1000);
}

#[test]
fn a_strangers_form_is_no_larger_than_a_public_body() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);

    let request = shop
        .root
        .begin("POST", "/admin/sign-in", &"x".repeat(65 << 10));

    assert_eq!(request.reply().0, 413);
}

#[test]
fn sign_ins_beyond_the_queue_for_hashing_get_a_503() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    shop.user("ada@example.com", "admin", None);

    let replies = at_once(150, |n| {
        shop.root
            .try_sign_in(&format!("{n}@example.com"), "a guess")
    });

    let refused = replies
        .iter()
        .find(|reply| reply.status == 503)
        .expect("some are refused");
    assert!(refused.header("retry-after").is_some());
    assert!(
        replies
            .iter()
            .all(|reply| [422, 503].contains(&reply.status))
    );
    assert_eq!(
        shop.root.try_sign_in("ada@example.com", PASSWORD).status,
        303
    );
}
