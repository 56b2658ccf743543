//! The `Stripe-Signature` header: `t=TIME,v1=HEX`, where `v1` may repeat.

use aws_lc_rs::constant_time::verify_slices_are_equal;
use aws_lc_rs::hmac;

const TOLERANCE_SECONDS: u64 = 300;

/// A signature that is checked as its body arrives.
pub(super) struct SignatureCheck<'a> {
    header: &'a str,
    hmac: hmac::Context,
}

impl<'a> SignatureCheck<'a> {
    /// Refuses a header that no body could make good.
    pub(super) fn begin(header: &'a str, secret: &str, now: i64) -> Result<Self, &'static str> {
        let time = values(header, "t=")
            .next()
            .ok_or("the Stripe-Signature header is missing, or has no time")?;
        let is_recent = time
            .parse::<i64>()
            .is_ok_and(|time| time.abs_diff(now) <= TOLERANCE_SECONDS);
        if !is_recent {
            return Err("the signature's time is more than 5 minutes from the server's clock");
        }

        // Unlike Standard Webhooks, Stripe keys the HMAC with the whole `whsec_…` text.
        let key = hmac::Key::new(hmac::HMAC_SHA256, secret.as_bytes());
        let mut hmac = hmac::Context::with_key(&key);
        hmac.update(time.as_bytes());
        hmac.update(b".");
        Ok(Self { header, hmac })
    }

    pub(super) fn update(&mut self, chunk: &[u8]) {
        self.hmac.update(chunk);
    }

    pub(super) fn finish(self) -> Result<(), &'static str> {
        let tag = self.hmac.sign();
        let expected: String = tag
            .as_ref()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();

        for given in values(self.header, "v1=") {
            if verify_slices_are_equal(given.as_bytes(), expected.as_bytes()).is_ok() {
                return Ok(());
            }
        }
        Err("the signature does not match the project's stripe_webhook_secret")
    }
}

fn values<'a>(header: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    header
        .split(',')
        .filter_map(move |part| part.trim().strip_prefix(name))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::SignatureCheck;

    fn verify(header: &str, body: &[u8], secret: &str, now: i64) -> Result<(), &'static str> {
        let mut check = SignatureCheck::begin(header, secret, now)?;
        body.chunks(1).for_each(|chunk| check.update(chunk));
        check.finish()
    }

    /// Computed by the official `stripe` package for Python.
    const SIGNED: &str = "v1=35495024f4ef3f94e5a93e22221544c4b75e9a42300cd965ab81cb85cd994e91";

    #[test]
    fn one_good_signature_among_several_is_enough_for_five_minutes() {
        let header = format!("t=1700000000,v1=00,{SIGNED},v0=11");
        for (now, is_good) in [
            (1_700_000_300, true),
            (1_699_999_700, true),
            (1_700_000_301, false),
            (i64::MIN, false),
        ] {
            assert_eq!(verify(&header, b"{}", "whsec_test", now).is_ok(), is_good);
        }

        assert!(verify(&header, b"{} ", "whsec_test", 1_700_000_000).is_err());

        let without_v1 = header.replace("v1=", "v0=");
        assert!(verify(&without_v1, b"{}", "whsec_test", 1_700_000_000).is_err());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn no_made_up_signature_verifies_at_a_good_time(
            rest in "((t|v1|v0|)=?(-?[0-9]{0,22}|[0-9a-f]{64}|\\PC{0,5}),?){0,5}",
            body: Vec<u8>,
        ) {
            let header = format!("t=1700000000,{rest}");

            let refusal = verify(&header, &body, "whsec_test", 1_700_000_000).unwrap_err();

            prop_assert!(refusal.contains("does not match"));
        }

        #[test]
        fn no_part_of_a_good_signature_verifies(length in 3..SIGNED.len()) {
            let header = format!("t=1700000000,{}", &SIGNED[..length]);

            let result = verify(&header, b"{}", "whsec_test", 1_700_000_000);

            prop_assert!(result.is_err());
        }

        #[test]
        fn a_signature_holds_for_its_own_time_only(seconds_later in 1..300_i64) {
            let time = 1_700_000_000 + seconds_later;

            let result = verify(&format!("t={time},{SIGNED}"), b"{}", "whsec_test", time);

            prop_assert!(result.is_err());
        }
    }
}
