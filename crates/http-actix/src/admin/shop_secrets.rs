//! A project's `SHOP_webhook_secret` members. A team may add shops, so their names are not fixed.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use domain::Context;
use domain::catalog::ProjectSettings;
use domain::purchase::ShopProfile;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::error::ApiError;

const SUFFIX: &str = ShopProfile::SECRET_SUFFIX;

/// A request's secrets, and its other members as a `T`.
pub(crate) struct WithSecrets<T> {
    pub(super) secrets: Secrets,
    pub(super) rest: T,
}

/// Each is a shop's name, and its secret or `None` to turn it off.
pub(super) struct Secrets(BTreeMap<String, Option<String>>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for WithSecrets<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(BodyVisitor(PhantomData))
    }
}

struct BodyVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for BodyVisitor<T> {
    type Value = WithSecrets<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, all: A) -> Result<Self::Value, A::Error> {
        let mut secrets = Secrets(BTreeMap::new());
        let others = OtherMembers {
            all,
            secrets: &mut secrets,
        };

        let rest = T::deserialize(MapAccessDeserializer::new(others))?;
        Ok(WithSecrets { secrets, rest })
    }
}

/// Passes on every member but the secrets, which it collects.
struct OtherMembers<'a, A> {
    all: A,
    secrets: &'a mut Secrets,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for OtherMembers<'_, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        while let Some(name) = self.all.next_key::<String>()? {
            let Some(shop) = name.strip_suffix(SUFFIX) else {
                return seed.deserialize(name.into_deserializer()).map(Some);
            };

            let secret = self.all.next_value()?;
            if self.secrets.0.insert(shop.to_owned(), secret).is_some() {
                return Err(de::Error::custom(format!("duplicate field `{name}`")));
            }
        }

        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.all.next_value_seed(seed)
    }
}

impl Secrets {
    pub(super) fn ensure_known(&self, cx: &Context) -> Result<(), ApiError> {
        let known: Vec<_> = cx.shop_profiles().map(|shop| shop.name).collect();

        match self.0.keys().find(|shop| !known.contains(&shop.as_str())) {
            Some(shop) => {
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
