//! The life of a license in an app, from first launch to uninstall.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use chrono::{DateTime, NaiveDate, Utc};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::cache::{CLOCK, Cache, KEY, TOKEN};
use crate::server::Server;
use crate::token::PublicKey;
use crate::{Error, License, Outage, Refusal, State, clock, machine};

/// One app's license on this machine. Clones share the same files.
#[derive(Clone)]
pub struct Client {
    server: Server,
    item: String,
    public_key: PublicKey,
    cache: Cache,
    machine: String,
    label: Option<String>,
    build_date: Option<NaiveDate>,
    clock: Arc<dyn Fn() -> SystemTime + Send + Sync>,
}

/// A key's seats, for information only: it is not signed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct KeyStatus {
    pub activation_count: u32,
    /// `None` is unlimited.
    pub max_activations: Option<u32>,
}

/// How much of a quota is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Usage {
    pub uses: u64,
    /// `None` is unlimited.
    pub max_uses: Option<u64>,
}

impl Client {
    /// A client that keeps its files in `folder`. The item's project needs verification on.
    pub fn new(
        server_url: &str,
        item_id: &str,
        public_key_pem: &str,
        folder: impl Into<PathBuf>,
    ) -> Result<Self, Error> {
        let item = item_id.trim().to_ascii_lowercase();
        let cache = Cache(folder.into().join(format!("keystile-{item}")));
        Ok(Self {
            server: Server::new(server_url),
            public_key: PublicKey::from_pem(public_key_pem)?,
            machine: machine::id(&item, &cache)?,
            item,
            cache,
            label: None,
            build_date: None,
            clock: Arc::new(SystemTime::now),
        })
    }

    /// Gives the machine a name that the buyer will recognise.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Says when this version was built, for licenses with an update window.
    #[must_use]
    pub fn with_build_date(self, date: NaiveDate) -> Self {
        Self { build_date: Some(date), ..self }
    }

    /// Uses a machine id of your own.
    #[must_use]
    pub fn with_machine_id(self, id: impl Into<String>) -> Self {
        Self { machine: id.into(), ..self }
    }

    /// Waits this long for the server, in place of 10 seconds.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.server.timeout = timeout;
        self
    }

    /// Tells the time by `clock`, for tests.
    #[must_use]
    pub fn with_clock(self, clock: impl Fn() -> SystemTime + Send + Sync + 'static) -> Self {
        Self { clock: Arc::new(clock), ..self }
    }

    /// The id to show a buyer who needs an air-gapped token.
    pub fn machine_id(&self) -> &str {
        &self.machine
    }

    /// The id of the public key, to show beside it.
    pub fn kid(&self) -> &str {
        &self.public_key.kid
    }

    /// Takes a seat with the key that the buyer entered. A key that fails leaves an earlier one be.
    pub fn activate(&self, key: &str) -> Result<State, Error> {
        match self.verify(key.trim()) {
            Err(Error::Outage(outage)) => Ok(State::Unreachable(outage)),
            Err(Error::Refused(refusal)) => Ok(State::Refused(refusal)),
            other => other,
        }
    }

    /// Starts this machine's trial, or takes up the one that it has.
    pub fn start_trial(&self) -> Result<State, Error> {
        let body = json!({"machine_id": self.machine, "label": self.label});
        match self.server.ask(&format!("/items/{}/trial", self.item), Some(body)) {
            Ok(reply) => self.activate(reply["key"].as_str().unwrap_or_default()),
            Err(Error::Outage(outage)) => Ok(State::Unreachable(outage)),
            Err(Error::Refused(refusal)) => Ok(State::Refused(refusal)),
            Err(other) => Err(other),
        }
    }

    /// Answers at once from the cached token, without the network.
    pub fn check(&self) -> State {
        let Some(token) = self.cache.read(TOKEN) else {
            return if self.key().is_ok() { State::VerifyAgain } else { State::NotActivated };
        };
        self.read_token(&token).map_or(State::VerifyAgain, |license| self.judge(license))
    }

    /// Renews the token once half its life is over, or if it is no good.
    pub fn refresh(&self) -> Result<State, Error> {
        let is_young = |it: &License| {
            self.now(it)
                .is_some_and(|now| now * 2 < it.verified_at.timestamp() + it.good_until.timestamp())
        };
        match self.check() {
            State::Licensed(license) if is_young(&license) => Ok(State::Licensed(license)),
            _ => self.heartbeat(),
        }
    }

    /// Renews the token now, and with it a floating seat. An online-only app calls this on every
    /// launch, and runs only on [`State::Licensed`].
    pub fn heartbeat(&self) -> Result<State, Error> {
        let Ok(key) = self.key() else { return Ok(self.check()) };
        match self.verify(&key) {
            Err(Error::Refused(refusal)) => Ok(State::Refused(refusal)),
            Err(Error::Outage(outage)) => Ok(match self.check() {
                State::Licensed(license) => State::Offline(license, outage),
                State::VerifyAgain => State::Unreachable(outage),
                other => other,
            }),
            other => other,
        }
    }

    /// Uses an air-gapped token from now on.
    pub fn load_token(&self, token: &str) -> Result<State, Error> {
        let token = token.trim_start_matches('\u{FEFF}').trim();
        let state = self.judge(self.read_token(token).ok_or(Error::UnusableToken)?);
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
            match self
                .server
                .ask("/keys/deactivate", Some(json!({"key": key, "machine_id": self.machine})))
            {
                Ok(_)
                | Err(Error::Refused(
                    Refusal::InvalidKey | Refusal::KeyRevoked | Refusal::ActivationNotFound,
                )) => {}
                Err(error) => return Err(error),
            }
        } else if self.check().license().is_some() {
            return Err(Refusal::ActivationLocked.into());
        }
        Ok([TOKEN, KEY, CLOCK].into_iter().try_for_each(|name| self.cache.remove(name))?)
    }

    /// Counts `amount` against the quota. Repeat it under the same `request_id` after an outage.
    pub fn record_usage(&self, amount: u64, request_id: &str) -> Result<Usage, Error> {
        let body = json!({"key": self.key()?, "amount": amount, "request_id": request_id});
        match self.server.ask("/keys/usage", Some(body)) {
            Err(Error::Refused(refusal)) if refusal != Refusal::UsageLimitReached => {
                self.cache.remove(TOKEN)?;
                Err(refusal.into())
            }
            reply => parse(&reply?),
        }
    }

    /// Asks how many seats are in use. It licenses nothing, and changes nothing.
    pub fn status(&self) -> Result<KeyStatus, Error> {
        let path = format!("/keys/{}/status", utf8_percent_encode(&self.key()?, NON_ALPHANUMERIC));
        parse(&self.server.ask(&path, None)?["license"])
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
        let license =
            self.read_token(&token).filter(|license| license.nonce.as_ref() == Some(&nonce));
        let license = license.ok_or_else(|| {
            Outage::new("the answer holds no fresh token for this item and machine")
        })?;
        self.cache.write(KEY, key)?;
        self.cache.write(TOKEN, &token)?;
        clock::synchronise(&self.cache, self.local_time(), license.verified_at.timestamp())?;
        // A token that was made just now has expired only by a clock that is far ahead.
        Ok(match self.judge(license) {
            State::VerifyAgain => State::ClockProblem,
            state => state,
        })
    }

    fn judge(&self, license: License) -> State {
        let is_too_new = self
            .build_date
            .zip(license.updates_until)
            .is_some_and(|(built, until)| built > until.date_naive());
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

    fn key(&self) -> Result<String, Error> {
        self.cache.read(KEY).filter(|key| !key.is_empty()).ok_or(Error::NoKey)
    }

    fn now(&self, license: &License) -> Option<i64> {
        clock::now(&self.cache, self.local_time(), license.verified_at.timestamp())
    }

    fn local_time(&self) -> i64 {
        DateTime::<Utc>::from((self.clock)()).timestamp()
    }
}

fn parse<T: for<'a> Deserialize<'a>>(reply: &Value) -> Result<T, Error> {
    Ok(T::deserialize(reply).map_err(Outage::new)?)
}
