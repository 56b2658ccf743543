//! The life of a license in an app, from first launch to uninstall.

use chrono::{DateTime, Utc};
use serde_json::json;

use super::Client;
use crate::cache::{CLOCK, KEY, TOKEN};
use crate::{Error, License, Outage, Refusal, State, clock, machine};

impl Client {
    /// Takes a seat with the key that the buyer entered. A key that fails leaves an earlier one be.
    pub fn activate(&self, key: &str) -> Result<State, Error> {
        self.verify(key.trim()).or_else(State::of_error)
    }

    /// Starts this machine's trial, or takes up the one that it has.
    pub fn start_trial(&self) -> Result<State, Error> {
        let path = format!("/items/{}/trial", self.item);
        let body = json!({"machine_id": self.machine, "label": self.label});

        match self.server.ask(&path, Some(body)) {
            Ok(reply) => self.activate(reply["key"].as_str().unwrap_or_default()),
            Err(error) => State::of_error(error),
        }
    }

    /// Answers at once from the cached token, without the network.
    pub fn check(&self) -> State {
        let Some(token) = self.cache.read(TOKEN) else {
            return if self.key().is_ok() {
                State::VerifyAgain
            } else {
                State::NotActivated
            };
        };

        match self.read_token(&token) {
            Some(license) => self.state_of(license),
            None => State::VerifyAgain,
        }
    }

    /// Renews the token once half its life is over, or if it is no good.
    pub fn refresh(&self) -> Result<State, Error> {
        let is_young = |license: &License| {
            let twice_halfway = license.verified_at.timestamp() + license.good_until.timestamp();
            self.now(license).is_some_and(|now| now * 2 < twice_halfway)
        };

        match self.check() {
            State::Licensed(license) if is_young(&license) => Ok(State::Licensed(license)),
            _ => self.heartbeat(),
        }
    }

    /// Renews the token now, and with it a floating seat. An online-only app calls this on every
    /// launch, and runs only on [`State::Licensed`].
    pub fn heartbeat(&self) -> Result<State, Error> {
        let Ok(key) = self.key() else {
            return Ok(self.check());
        };

        let state = self.verify(&key).or_else(State::of_error)?;
        let State::Unreachable(outage) = state else {
            return Ok(state);
        };

        match self.check() {
            State::Licensed(license) => Ok(State::Offline(license, outage)),
            State::VerifyAgain => Ok(State::Unreachable(outage)),
            other => Ok(other),
        }
    }

    /// Uses an air-gapped token from now on.
    pub fn load_token(&self, token: &str) -> Result<State, Error> {
        let token = token.trim_start_matches('\u{FEFF}').trim();
        let license = self.read_token(token).ok_or(Error::UnusableToken)?;

        let state = self.state_of(license);
        match state {
            State::VerifyAgain => return Err(Error::UnusableToken),
            State::Licensed(_) => {}
            unusable => return Ok(unusable),
        }

        self.cache.write(TOKEN, token)?;
        // Otherwise a refresh would swap it for a shorter one.
        self.cache.remove(KEY)?;
        Ok(state)
    }

    /// Frees the seat and clears the cache. After an outage nothing has changed, so try again.
    pub fn deactivate(&self) -> Result<(), Error> {
        if let Ok(key) = self.key() {
            let body = json!({"key": key, "machine_id": self.machine});
            match self.server.ask("/keys/deactivate", Some(body)) {
                Ok(_) => {}
                Err(Error::Refused(
                    Refusal::InvalidKey | Refusal::KeyRevoked | Refusal::ActivationNotFound,
                )) => {}
                Err(error) => return Err(error),
            }
        } else if self.check().license().is_some() {
            return Err(Refusal::ActivationLocked.into());
        }

        for name in [TOKEN, KEY, CLOCK] {
            self.cache.remove(name)?;
        }
        Ok(())
    }

    fn verify(&self, key: &str) -> Result<State, Error> {
        let nonce = machine::random()?;
        let body = json!({
            "key": key, "machine_fingerprint": self.machine, "label": self.label, "build_date": self.build_date,
            "item_id": self.item, "kid": self.public_key.kid, "nonce": nonce,
        });

        let reply = self.server.ask("/license/verify", Some(body));
        if matches!(reply, Err(Error::Refused(_))) && self.key().is_ok_and(|stored| stored == key) {
            self.cache.remove(TOKEN)?;
        }

        let token = reply?["token"].as_str().unwrap_or_default().to_owned();
        let license = self
            .read_token(&token)
            .filter(|license| license.nonce.as_ref() == Some(&nonce));
        let license = license.ok_or_else(|| {
            Outage::new("the answer holds no fresh token for this item and machine")
        })?;

        self.cache.write(KEY, key)?;
        self.cache.write(TOKEN, &token)?;
        clock::synchronise(
            &self.cache,
            self.local_time(),
            license.verified_at.timestamp(),
        )?;

        // A token that was made just now has expired only by a clock that is far ahead.
        match self.state_of(license) {
            State::VerifyAgain => Ok(State::ClockProblem),
            state => Ok(state),
        }
    }

    fn state_of(&self, license: License) -> State {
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

    fn read_token(&self, token: &str) -> Option<License> {
        self.public_key.verify(token, &self.item, &self.machine)
    }

    pub(super) fn key(&self) -> Result<String, Error> {
        self.cache
            .read(KEY)
            .filter(|key| !key.is_empty())
            .ok_or(Error::NoKey)
    }

    fn now(&self, license: &License) -> Option<i64> {
        clock::now(
            &self.cache,
            self.local_time(),
            license.verified_at.timestamp(),
        )
    }

    fn local_time(&self) -> i64 {
        DateTime::<Utc>::from((self.clock)()).timestamp()
    }
}
