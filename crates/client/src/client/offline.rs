//! What the client can tell without the network.

use chrono::{DateTime, Utc};

use super::Client;
use crate::cache::TOKEN;
use crate::{Error, License, Refusal, State, clock};

impl Client {
    /// Answers at once from the cached token, without the network.
    pub fn check(&self) -> State {
        match self.cached_license() {
            Some(license) => self.state_of(license),
            None if self.key().is_some() || self.cache.read(TOKEN).is_some() => State::VerifyAgain,
            None => State::NotActivated,
        }
    }

    /// Uses an air-gapped token from now on.
    pub fn load_token(&self, token: &str) -> Result<State, Error> {
        // Mail programs break long lines.
        let token = &token.replace(|c: char| c.is_whitespace() || c == '\u{FEFF}', "");
        let license = self.read_token(token).ok_or(Error::UnusableToken)?;

        // Only a token that is new here may correct the clock, or setting that back would revive an old one.
        let is_new = self
            .cached_license()
            .is_none_or(|cached| cached != license && cached.verified_at <= license.verified_at);
        if is_new {
            let (made_at, ends_at) = (
                license.verified_at.timestamp(),
                license.good_until.timestamp(),
            );
            clock::trust_again(&self.cache, self.local_time(), made_at, ends_at);
        }

        let state = self.state_of(license);
        match state {
            State::VerifyAgain => return Err(Error::UnusableToken),
            State::Licensed(_) => {}
            unusable => return Ok(unusable),
        }

        self.cache.write(TOKEN, token);
        // Otherwise a refresh would swap it for a shorter one.
        self.change_key(None);
        Ok(state)
    }

    pub(super) fn state_of(&self, license: License) -> State {
        let is_too_new = match (self.build_date, license.updates_until) {
            (Some(built), Some(until)) => built > until.date_naive(),
            _ => false,
        };

        match self.now(&license) {
            None => State::ClockProblem,
            Some(now) if now >= license.good_until.timestamp() => State::VerifyAgain,
            Some(_) if is_too_new => State::Refused(Refusal::UpdatesExpired),
            Some(_) => State::Licensed(license),
        }
    }

    pub(super) fn has_unexpired_token(&self) -> bool {
        !matches!(self.check(), State::NotActivated | State::VerifyAgain)
    }

    fn cached_license(&self) -> Option<License> {
        self.read_token(&self.cache.read(TOKEN)?)
    }

    pub(super) fn read_token(&self, token: &str) -> Option<License> {
        self.public_key.verify(token, &self.items, &self.machine)
    }

    pub(super) fn now(&self, license: &License) -> Option<i64> {
        clock::now(
            &self.cache,
            self.local_time(),
            license.verified_at.timestamp(),
        )
    }

    pub(super) fn local_time(&self) -> i64 {
        DateTime::<Utc>::from((self.clock)()).timestamp()
    }
}
