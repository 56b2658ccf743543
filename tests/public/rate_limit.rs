//! Allowances by address, and CORS.

use crate::support::*;

const STATUS: &str = "/api/v1/keys/none/status";

fn limited(db: &Database, more: &[(&str, &str)]) -> Shop {
    let limit = [
        ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1"),
        ("KEYSTILE_RATE_LIMIT_BURST", "3"),
    ];
    Shop::with_settings(db, &[&limit, more].concat())
}

/// Asks until refused. A slow machine may earn a request or two more on the way.
fn exhaust(api: &Api) -> Reply {
    (0..50)
        .map(|_| api.get(STATUS))
        .find(|reply| reply.status == 429)
        .expect("the limit bites")
}

fn preflight(browser: &Api, path: &str) -> Reply {
    browser
        .with_header("Access-Control-Request-Method", "POST")
        .with_header("Access-Control-Request-Headers", "content-type")
        .send("OPTIONS", path, "")
}

#[test]
fn both_prefixes_share_one_allowance() {
    let db = Database::sqlite();
    let shop = limited(&db, &[]);
    let browser = shop.root.with_header("Origin", "https://app.example");

    let first = browser.get("/api/keys/none/status");
    assert_eq!(first.header("x-ratelimit-limit"), Some("3"));
    assert_eq!(first.header("x-ratelimit-remaining"), Some("2"));

    exhaust(&browser);

    let later = browser.get("/api/keys/none/status");
    assert_ne!(later.header("x-ratelimit-remaining"), Some("2"));
}

#[test]
fn a_429_carries_cors_and_retry_headers() {
    let db = Database::sqlite();
    let shop = limited(&db, &[]);
    let browser = shop.root.with_header("Origin", "https://app.example");

    let refused = exhaust(&browser);

    assert_eq!(refused.header("access-control-allow-origin"), Some("*"));
    let exposed = refused.header("access-control-expose-headers").unwrap();
    for name in ["x-ratelimit-limit", "x-ratelimit-remaining", "retry-after"] {
        assert!(exposed.contains(name), "{name}");
    }

    assert_eq!(refused.header("retry-after"), Some("1"));
    assert_eq!(refused.header("x-ratelimit-remaining"), Some("0"));
    refused.expect_error(429, "too many requests");
}

#[test]
fn an_empty_allowance_blocks_only_public_routes_and_only_for_a_while() {
    let db = Database::sqlite();
    let shop = limited(&db, &[]);

    exhaust(&shop.root);

    for path in ["/healthz", "/readyz"] {
        assert_eq!(shop.root.get(path).status, 200);
    }
    shop.admin.get("/projects").expect(200);
    eventually("the allowance returns", || {
        shop.root.get(STATUS).status == 404
    });
}

#[test]
fn clients_behind_a_trusted_proxy_have_their_own_allowances() {
    let db = Database::sqlite();
    let shop = limited(
        &db,
        &[
            ("KEYSTILE_TRUSTED_PROXIES", "127.0.0.1, 10.0.0.0/8"),
            ("KEYSTILE_RATE_LIMIT_EXEMPT", "198.51.100.0/24"),
        ],
    );
    let from = |forwarded: &str| shop.root.with_header("X-Forwarded-For", forwarded);
    let is_fresh =
        |forwarded| from(forwarded).get(STATUS).header("x-ratelimit-remaining") == Some("2");

    exhaust(&from("192.0.2.1"));
    assert!(is_fresh("192.0.2.2"));
    assert!(!is_fresh("192.0.2.3, ::ffff:192.0.2.1, 10.1.1.1"));

    exhaust(&from("2001:db8::1"));
    assert!(!is_fresh("2001:db8::2"));
    assert!(is_fresh("2001:db8:0:1::1"));

    for _ in 0..10 {
        assert_eq!(from("198.51.100.7").get(STATUS).status, 404);
    }

    assert!(!shop.server.log().contains("X-Forwarded-For"));
}

#[test]
fn the_header_of_anyone_else_is_ignored_with_one_warning() {
    let db = Database::sqlite();
    let shop = limited(&db, &[]);
    let from = |n| {
        shop.root
            .with_header("X-Forwarded-For", &format!("192.0.2.{n}"))
    };

    assert!((0..50).any(|n| from(n).get(STATUS).status == 429));
    assert_eq!(
        shop.server.log().matches("sharing one allowance").count(),
        1
    );
}

#[test]
fn the_largest_limit_works() {
    let db = Database::sqlite();
    let shop = limited(
        &db,
        &[
            ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1000000"),
            ("KEYSTILE_RATE_LIMIT_BURST", "1000000"),
        ],
    );

    assert_eq!(
        shop.root.get(STATUS).header("x-ratelimit-remaining"),
        Some("999999")
    );
}

#[test]
fn public_routes_allow_any_origin() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let browser = shop.root.with_header("Origin", "https://app.example");

    let allowed = preflight(&browser, "/api/keys/validate");
    assert_eq!(allowed.status, 200);
    assert_eq!(
        allowed.header("access-control-allow-headers"),
        Some("content-type")
    );

    for reply in [
        allowed,
        browser.post("/api/v1/keys/validate", json!({})),
        browser.get("/api/v1/keys/validate"),
        browser.get("/api/v1/typo"),
    ] {
        assert_eq!(
            reply.header("access-control-allow-origin"),
            Some("*"),
            "{reply:?}"
        );
    }
}

#[test]
fn admin_routes_allow_no_origin() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let browser = shop.root.with_header("Origin", "https://app.example");

    for reply in [
        preflight(&browser, "/api/v1/admin/keys"),
        browser.with_token(&shop.token).get("/api/v1/admin/keys"),
    ] {
        assert_eq!(reply.header("access-control-allow-origin"), None);
    }
}
