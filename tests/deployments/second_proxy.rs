//! A proxy that stands before the trusted one, and is not trusted itself.

use crate::support::*;

/// How often the server warns after requests with these values of `X-Forwarded-For`.
fn warnings_after(headers: impl IntoIterator<Item = String>) -> usize {
    let db = Database::sqlite();
    let server = Process::start(
        &db,
        &[
            ("KEYSTILE_TRUSTED_PROXIES", "127.0.0.1"),
            ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1000"),
        ],
    );

    for header in headers {
        let api = Api::new(&server.url).with_header("X-Forwarded-For", &header);
        api.get("/api/v1/keys/A/status").expect(404);
    }
    server.log().matches("looks like another proxy").count()
}

#[test]
fn a_private_address_behind_the_trusted_proxy_draws_one_warning() {
    assert_eq!(
        warnings_after((0..3).map(|n| format!("192.0.2.{n}, 10.0.0.5"))),
        1
    );
}

#[test]
fn public_addresses_that_always_forward_draw_one_warning() {
    assert_eq!(
        warnings_after((0..40).map(|n| format!("192.0.2.{n}, 198.51.100.{n}"))),
        1
    );
}

#[test]
fn buyers_draw_no_warning_though_some_have_a_proxy_of_their_own() {
    let headers = ["192.0.2.1", "10.1.1.1, 198.51.100.7", "127.0.0.1"];

    assert_eq!(
        warnings_after((0..90).map(|n| headers[n % 3].to_owned())),
        0
    );
}
