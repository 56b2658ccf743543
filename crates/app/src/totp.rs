//! One-time codes as every authenticator app makes them: SHA-1, six digits, steps of 30 seconds.

use domain::access::Totp;
use domain::time::Time;
use domain::{Fault, Secret};
use totp_rs::Builder;

const ISSUER: &str = "Keystile";

/// A code of the step before or after counts too, for slow typing and clocks that differ.
const STEPS_BESIDE: u16 = 1;

pub(crate) struct Rfc6238;

fn generator(seed: &Secret, account: &str) -> Result<totp_rs::Totp, Fault> {
    let bytes = totp_rs::Secret::try_from_base32(seed.expose()).map_err(Fault::internal)?;
    Builder::new()
        .with_secret(bytes)
        .with_skew(STEPS_BESIDE)
        .with_issuer(Some(ISSUER))
        // In a link, a colon sets the issuer apart.
        .with_account_name(account.replace(':', " "))
        .build()
        .map_err(Fault::internal)
}

impl Totp for Rfc6238 {
    fn seed(&self, random: [u8; 20]) -> Secret {
        totp_rs::Secret::new_stack(random).to_base32().into()
    }

    fn link(&self, seed: &Secret, account: &str) -> Result<Secret, Fault> {
        let generator = generator(seed, account)?;
        let url = generator.to_url().map_err(Fault::internal)?;
        Ok(url.into())
    }

    fn step_of(&self, seed: &Secret, code: &str, now: Time) -> Option<u64> {
        let generator = generator(seed, ISSUER).ok()?;
        let seconds = now.timestamp().try_into().ok()?;
        generator.check(code, seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step_of(code: &str, seconds: i64) -> Option<u64> {
        let seed = Rfc6238.seed(*b"12345678901234567890");
        Rfc6238.step_of(&seed, code, Time::from_timestamp(seconds, 0).unwrap())
    }

    /// The SHA-1 rows of RFC 6238, appendix B. A code is the last six of their eight digits.
    #[test]
    fn the_codes_are_those_of_rfc_6238() {
        for (seconds, step, eight_digits) in [
            (59, 0x1, "94287082"),
            (1_111_111_109, 0x23523EC, "07081804"),
            (1_111_111_111, 0x23523ED, "14050471"),
            (1_234_567_890, 0x273EF07, "89005924"),
            (2_000_000_000, 0x3F940AA, "69279037"),
            (20_000_000_000, 0x27BC86AA, "65353130"),
        ] {
            assert_eq!(step_of(&eight_digits[2..], seconds), Some(step));
        }
    }

    #[test]
    fn a_code_is_good_for_one_step_on_either_side() {
        let steps_away = [-2, -1, 0, 1, 2];

        let good = steps_away.map(|steps| step_of("005924", 1_234_567_890 + 30 * steps).is_some());

        assert_eq!(good, [false, true, true, true, false]);
    }

    #[test]
    fn a_short_seed_has_no_link() {
        let seed = "GEZDGNBV".to_owned().into();

        assert!(Rfc6238.link(&seed, "ada@example.com").is_err());
    }
}
