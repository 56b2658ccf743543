//! A project's `SHOP_webhook_secret` members. A team may add shops, so their names are not fixed.

use domain::Context;
use domain::catalog::ProjectSettings;
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use crate::error::ApiError;

const SUFFIX: &str = "_webhook_secret";

/// A request's secrets, and its other members as a `T`.
pub(crate) struct WithSecrets<T> {
    pub(super) secrets: Secrets,
    pub(super) rest: T,
}

/// Each is a shop's name, and its secret or `None` to turn it off.
pub(super) struct Secrets(Vec<(String, Option<String>)>);

impl<'de, T: DeserializeOwned> Deserialize<'de> for WithSecrets<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut secrets = Vec::new();
        let mut rest = Map::new();

        for (name, value) in Map::deserialize(deserializer)? {
            match (name.strip_suffix(SUFFIX), value) {
                (None, value) => drop(rest.insert(name, value)),
                (Some(shop), Value::Null) => secrets.push((shop.to_owned(), None)),
                (Some(shop), Value::String(secret)) => {
                    secrets.push((shop.to_owned(), Some(secret)))
                }
                (Some(_), _) => {
                    return Err(de::Error::custom(format!("{name}: expected text or null")));
                }
            }
        }

        let rest =
            serde_path_to_error::deserialize(Value::Object(rest)).map_err(de::Error::custom)?;
        Ok(Self {
            secrets: Secrets(secrets),
            rest,
        })
    }
}

impl Secrets {
    pub(super) fn ensure_known(&self, cx: &Context) -> Result<(), ApiError> {
        let known: Vec<_> = cx.shop_profiles().map(|shop| shop.name).collect();

        match self
            .0
            .iter()
            .find(|(shop, _)| !known.contains(&shop.as_str()))
        {
            Some((shop, _)) => {
                let shop: String = shop.chars().take(50).collect();
                let shops = known.join(", ");
                Err(ApiError::unprocessable(format!(
                    "unknown field `{shop}{SUFFIX}`: the shops are {shops}"
                )))
            }
            None => Ok(()),
        }
    }

    pub(super) fn apply(self, settings: &mut ProjectSettings) {
        for (shop, secret) in self.0 {
            settings.set_shop_secret(&shop, secret.map(Into::into));
        }
    }
}
