//! Each shop's signature over one body, made at one time.

use domain::purchase::{Headers, Shop};
use domain::time::Time;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::lemon_squeezy::LemonSqueezy;
use super::paddle::Paddle;
use super::polar::Polar;
use super::stripe::Stripe;

const BODY: &[u8] = b"{}";
const SIGNED_AT: i64 = 1_700_000_000;

/// Computed by the official `stripe` package.
const STRIPE: &str = "v1=35495024f4ef3f94e5a93e22221544c4b75e9a42300cd965ab81cb85cd994e91";
/// Accepted by `isSignatureValid` of `@paddle/paddle-node-sdk` 3.10.
const PADDLE: &str = "h1=203666d2820478a334bb9c0e6f8c22e594a173a26984831e57df013b08465890";
/// Accepted by `validateEvent` of `@polar-sh/sdk` 0.49.
const POLAR: &str = "v1,XHyVtrKNKMSs+CzZ3htZDMcDeVG6rv2isKMvP7x0agc=";
/// Computed by `standardwebhooks` 1.4, which decodes the secret.
const POLAR_DECODED: &str = "v1,9Ctmpz7mljbUKck1EBPvQBbqVfi6VktSukT8ojidVcY=";
/// Computed by Node's `crypto`, since Lemon Squeezy's package has no such function.
const LEMON_SQUEEZY: &str = "2f59040b63b7200598444239da2c9a4f3abc5c434259b23126d72514dab8cd09";

struct Request {
    shop: &'static dyn Shop,
    secret: &'static str,
    headers: Vec<(&'static str, String)>,
}

impl Request {
    fn is_good(&self, body: &[u8], now: i64) -> bool {
        let headers = Headers::from_iter(self.headers.clone());
        let now = Time::from_timestamp(now, 0).unwrap();

        self.shop.check_headers(&headers, now).is_ok()
            && self
                .shop
                .is_signed(&headers, body, &self.secret.to_owned().into())
    }
}

fn stripe(time: i64, rest: &str) -> Request {
    Request {
        shop: &Stripe,
        secret: "whsec_test",
        headers: vec![("stripe-signature", format!("t={time},{rest}"))],
    }
}

fn paddle(time: i64, rest: &str) -> Request {
    Request {
        shop: &Paddle,
        secret: "pdl_ntfset_test",
        headers: vec![("paddle-signature", format!("ts={time};{rest}"))],
    }
}

fn polar(time: i64, signatures: &str) -> Request {
    Request {
        shop: &Polar,
        secret: "whsec_dGVzdC1zZWNyZXQ=",
        headers: vec![
            ("webhook-id", "msg_1".into()),
            ("webhook-timestamp", time.to_string()),
            ("webhook-signature", signatures.into()),
        ],
    }
}

fn lemon_squeezy(signature: &str) -> Request {
    Request {
        shop: &LemonSqueezy,
        secret: "test-secret",
        headers: vec![("x-signature", signature.into())],
    }
}

/// Each has its good signature among others.
fn timed_requests(time: i64) -> Vec<Request> {
    vec![
        stripe(time, &format!("v1=00,{STRIPE},v0=11")),
        paddle(time, &format!("{PADDLE};h1=00")),
        polar(time, &format!("v1,AA== {POLAR}")),
        polar(time, POLAR_DECODED),
    ]
}

#[test]
fn a_signature_holds_for_its_own_body_only() {
    for request in timed_requests(SIGNED_AT)
        .into_iter()
        .chain([lemon_squeezy(LEMON_SQUEEZY)])
    {
        assert!(request.is_good(BODY, SIGNED_AT), "{:?}", request.headers);
        assert!(!request.is_good(b"{} ", SIGNED_AT), "{:?}", request.headers);
    }
}

#[test]
fn a_signature_holds_for_five_minutes_either_way() {
    for request in timed_requests(SIGNED_AT) {
        for (seconds, is_good) in [(300, true), (-300, true), (301, false), (-301, false)] {
            assert_eq!(request.is_good(BODY, SIGNED_AT + seconds), is_good);
        }
    }
}

#[test]
fn the_earliest_time_is_refused() {
    for request in timed_requests(i64::MIN) {
        assert!(!request.is_good(BODY, SIGNED_AT));
    }
}

#[test]
fn a_signature_of_another_scheme_is_not_read() {
    assert!(!stripe(SIGNED_AT, &STRIPE.replace("v1=", "v0=")).is_good(BODY, SIGNED_AT));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_made_up_signature_verifies_at_a_good_time(
        rest in "((t|ts|v1|v0|h1|)[=,]?(-?[0-9]{0,22}|[0-9a-f]{64}|\\PC{0,5})[,; ]?){0,5}",
        body: Vec<u8>,
    ) {
        for request in [stripe(SIGNED_AT, &rest), paddle(SIGNED_AT, &rest), polar(SIGNED_AT, &rest), lemon_squeezy(&rest)] {
            prop_assert!(!request.is_good(&body, SIGNED_AT));
        }
    }

    #[test]
    fn no_part_of_a_good_signature_verifies(length in 0..STRIPE.len()) {
        let start_of = |signature: &'static str| &signature[..length.min(signature.len() - 1)];

        for request in [
            stripe(SIGNED_AT, start_of(STRIPE)),
            paddle(SIGNED_AT, start_of(PADDLE)),
            polar(SIGNED_AT, start_of(POLAR)),
            lemon_squeezy(start_of(LEMON_SQUEEZY)),
        ] {
            prop_assert!(!request.is_good(BODY, SIGNED_AT));
        }
    }

    #[test]
    fn a_signature_holds_for_its_own_time_only(seconds_later in 1..300_i64) {
        let time = SIGNED_AT + seconds_later;

        for request in timed_requests(time) {
            prop_assert!(!request.is_good(BODY, time));
        }
    }
}
