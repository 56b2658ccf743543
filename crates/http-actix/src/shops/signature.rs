//! What the shops' signatures share: each is an HMAC-SHA256, and most cover a time.

use aws_lc_rs::constant_time::verify_slices_are_equal;
use aws_lc_rs::hmac;
use domain::purchase::Headers;
use domain::time::Time;

use crate::hex::hex;

const TOLERANCE_SECONDS: u64 = 300;

pub(super) fn hmac_of(key: &[u8], parts: &[&[u8]]) -> hmac::Tag {
    let mut context = hmac::Context::with_key(&hmac::Key::new(hmac::HMAC_SHA256, key));
    for part in parts {
        context.update(part);
    }
    context.sign()
}

pub(super) fn is_same(given: &str, expected: &str) -> bool {
    verify_slices_are_equal(given.as_bytes(), expected.as_bytes()).is_ok()
}

/// `time` is in Unix seconds.
pub(super) fn ensure_recent(time: &str, now: Time) -> Result<(), String> {
    let is_recent = time
        .parse::<i64>()
        .is_ok_and(|time| time.abs_diff(now.timestamp()) <= TOLERANCE_SECONDS);

    if !is_recent {
        return Err("the signature's time is more than 5 minutes from the server's clock".into());
    }
    Ok(())
}

/// A header with a time and one or more signatures in hex, over that time and the body.
pub(super) struct TimedHeader {
    pub(super) name: &'static str,
    pub(super) separator: char,
    pub(super) before_time: &'static str,
    pub(super) before_signature: &'static str,
    pub(super) between_time_and_body: &'static [u8],
}

impl TimedHeader {
    fn values<'a>(&self, headers: &'a Headers, prefix: &'a str) -> impl Iterator<Item = &'a str> {
        let parts = headers
            .get(self.name)
            .unwrap_or_default()
            .split(self.separator);
        parts.filter_map(move |part| part.trim().strip_prefix(prefix))
    }

    pub(super) fn check(&self, headers: &Headers, now: Time) -> Result<(), String> {
        match self.values(headers, self.before_time).next() {
            Some(time) => ensure_recent(time, now),
            None => Err(format!(
                "the {} header is missing, or has no time",
                self.name
            )),
        }
    }

    /// The key is the secret's whole text, not decoded.
    pub(super) fn signs(&self, headers: &Headers, body: &[u8], secret: &str) -> bool {
        let time = self
            .values(headers, self.before_time)
            .next()
            .unwrap_or_default();
        let signed = [time.as_bytes(), self.between_time_and_body, body];
        let expected = hex(hmac_of(secret.as_bytes(), &signed).as_ref());

        self.values(headers, self.before_signature)
            .any(|given| is_same(given, &expected))
    }
}
