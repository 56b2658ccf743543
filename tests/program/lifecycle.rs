//! Logging and stopping.

use std::io::{Read, Write};
use std::net::TcpStream;

use rustix::process::Signal;

use crate::support::*;

on_both_empty_databases!(sigterm_finishes_the_requests_in_flight);

fn sigterm_finishes_the_requests_in_flight(db: &Database) {
    let mut shop = Shop::open(db);
    let body = json!({"key": shop.key().text, "machine_id": "a"}).to_string();
    let address = shop.server.url.trim_start_matches("http://").to_owned();

    let mut connection = TcpStream::connect(&address).unwrap();
    let head = "POST /api/keys/validate HTTP/1.1\r\nHost: a\r\nExpect: 100-continue";
    write!(
        connection,
        "{head}\r\nContent-Length: {}\r\n\r\n",
        body.len()
    )
    .unwrap();

    let mut go_on = [0; 25];
    connection.read_exact(&mut go_on).unwrap();
    assert_eq!(&go_on, b"HTTP/1.1 100 Continue\r\n\r\n");

    shop.server.signal(Signal::TERM);
    eventually("new connections are refused", || {
        TcpStream::connect(&address).is_err()
    });

    connection.write_all(body.as_bytes()).unwrap();
    let mut reply = String::new();
    connection.read_to_string(&mut reply).unwrap();

    assert!(reply.contains(r#""activated":true"#), "{reply}");
    assert_eq!(shop.server.wait().code(), Some(0));
    assert_eq!(db.count("activations"), 1);
}

#[test]
fn logs_and_metrics_are_structured_and_hold_no_key_token_or_checkout_id() {
    let db = Database::sqlite();
    let shop = Shop::with_settings(
        &db,
        &[
            ("KEYSTILE_LOG_FORMAT", "json"),
            ("KEYSTILE_LOG_LEVEL", "trace"),
        ],
    );

    let key = shop.key();
    for route in Api::KEY_ROUTES {
        shop.public.use_key(route, &key.text, "a");
    }

    shop.public.get(&format!("/keys/{}/typo", key.text));
    shop.admin.get(&format!("/keys?q={}", key.text));

    let sale = stripe::checkout("a", &shop.item, json!({}));
    let now = chrono::Utc::now().timestamp();
    stripe::send(&shop.public, &shop.project, &sale, stripe::SECRET, now).expect(200);
    let checkout = stripe::checkout_id("a");
    let claimed = shop
        .root
        .get(&format!("/claim/{}?checkout={checkout}", shop.project));

    assert!(claimed.text.contains("Here is your license key"));

    let log = shop.server.log();
    let metrics = shop.root.with_token(&shop.token).get("/metrics").text;
    let lines: Vec<Value> = log.lines().map(|line| line.parse().unwrap()).collect();

    assert!(
        lines
            .iter()
            .any(|line| line["route"] == "/api/v1/keys/{key}/status"
                && line["spans"][0]["id"].is_string()
                && line["status"] == 200)
    );

    for expected in [
        r#"keystile_http_requests_total{route="/api/v1/keys/{key}/status",status="200",outcome="ok"} 1"#,
        r#"route="/api/v1/license/deactivate",status="200",outcome="activation_not_found"} 1"#,
        r#"keystile_http_request_duration_seconds_count{route="/api/v1/keys/validate"} 1"#,
        "keystile_db_queued_writes 0",
        "keystile_db_connections ",
    ] {
        assert!(metrics.contains(expected), "{expected} is not in {metrics}");
    }

    for secret in [&key.text, &shop.token, "eyJ", &checkout, stripe::SECRET] {
        assert!(!log.contains(secret));
        assert!(!metrics.contains(secret));
    }
}
