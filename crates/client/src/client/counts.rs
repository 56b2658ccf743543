//! A key's counts of seats and uses, which only the server knows.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Client;
use crate::cache::TOKEN;
use crate::{Error, Outage, Refusal};

/// A key's seats, for information only: it is not signed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct KeyStatus {
    /// The seats in use.
    pub activation_count: u32,
    /// `None` is unlimited.
    pub max_activations: Option<u32>,
}

/// How much of a quota is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Usage {
    /// How much has been used.
    pub uses: u64,
    /// `None` is unlimited.
    pub max_uses: Option<u64>,
}

impl Client {
    /// Counts `amount` against the quota. Repeat it under the same `request_id` after an outage.
    pub fn record_usage(&self, amount: u64, request_id: &str) -> Result<Usage, Error> {
        let body = json!({"key": self.key().ok_or(Error::NoKey)?, "amount": amount, "request_id": request_id});
        let reply = self.server.ask("/keys/usage", Some(body));

        if let Err(Error::Refused(refusal)) = &reply
            && *refusal != Refusal::UsageLimitReached
        {
            self.cache.remove(TOKEN);
        }

        parse(&reply?)
    }

    /// Asks how many seats are in use. It licenses nothing, and changes nothing.
    pub fn status(&self) -> Result<KeyStatus, Error> {
        let key = self.key().ok_or(Error::NoKey)?;
        let encoded_key = utf8_percent_encode(&key, NON_ALPHANUMERIC);
        let path = format!("/keys/{encoded_key}/status");

        let reply = self.server.ask(&path, None)?;
        parse(&reply["license"])
    }
}

pub(super) fn parse<T: for<'a> Deserialize<'a>>(reply: &Value) -> Result<T, Error> {
    Ok(T::deserialize(reply).map_err(Outage::new)?)
}
