//! A user's authenticator app. It shares no code with the server's.

use aws_lc_rs::hmac;
use domain::time::Time;

use super::{Api, PASSWORD, Reply};

pub(crate) struct Authenticator {
    pub(crate) seed: String,
}

impl Authenticator {
    pub(crate) fn code_at(&self, time: Time) -> String {
        let alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
        let five_bits = |c| format!("{:05b}", alphabet.find(c).unwrap());
        let bits: String = self.seed.chars().map(five_bits).collect();
        let byte = |index: usize| u8::from_str_radix(&bits[index * 8..][..8], 2).unwrap();
        let seed: Vec<u8> = (0..bits.len() / 8).map(byte).collect();

        let key = hmac::Key::new(hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, &seed);
        let tag = hmac::sign(&key, &(time.timestamp() / 30).to_be_bytes());
        let offset = usize::from(tag.as_ref()[19] & 0xF);
        let number = u32::from_be_bytes(tag.as_ref()[offset..][..4].try_into().unwrap());
        format!("{:06}", (number & 0x7FFF_FFFF) % 1_000_000)
    }
}

/// A user who has turned their second factor on.
pub(crate) struct Enrolled {
    pub(crate) user: Api,
    pub(crate) app: Authenticator,
    pub(crate) recovery_codes: Vec<String>,
}

impl Api {
    pub(crate) fn enrol(&self, now: Time) -> Enrolled {
        let app = Authenticator {
            seed: self.get("/admin/team/second-factor").hidden("seed"),
        };
        let code = app.code_at(now);
        let fields = [
            ("seed", &*app.seed),
            ("code", &code),
            ("current_password", PASSWORD),
        ];
        let reply = self.submit("/admin/team/second-factor", &fields);
        Enrolled {
            user: self.with_login(&reply),
            app,
            recovery_codes: reply.recovery_codes(),
        }
    }

    /// Gives [`PASSWORD`], and then `code`.
    pub(crate) fn try_sign_in_with_code(&self, email: &str, code: &str) -> Reply {
        let challenge = self.try_sign_in(email, PASSWORD).hidden("challenge");
        self.submit(
            "/admin/sign-in/code",
            &[("challenge", &challenge), ("code", code)],
        )
    }
}

impl Reply {
    pub(crate) fn recovery_codes(&self) -> Vec<String> {
        let codes = self
            .text
            .split("<code>")
            .nth(1)
            .unwrap()
            .split('<')
            .next()
            .unwrap();
        codes.lines().map(str::to_owned).collect()
    }
}
