//! Terms as members of the API's objects.

use std::fmt;
use std::marker::PhantomData;

use domain::Invalid;
use domain::license::TermSet;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

/// Every term, for a reply.
pub(crate) struct AllTerms(Vec<(&'static str, Value)>);

impl AllTerms {
    pub(crate) fn of(terms: &impl TermSet) -> Self {
        Self(terms.values())
    }
}

impl Serialize for AllTerms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A request that may set terms.
pub(crate) trait BodyWithTerms {
    type Terms: TermSet;

    /// For the message about a member that is unknown.
    const OTHER_MEMBERS: &str;
}

/// The terms that a request sets. It takes every member that is left, and refuses an unknown one.
pub(crate) struct TermChanges<Body> {
    /// In the terms' own order, since an idempotent request is stored as a digest of this.
    given: AllTerms,
    body: PhantomData<fn(Body)>,
}

impl<Body: BodyWithTerms> TermChanges<Body> {
    pub(crate) fn apply(self, terms: &mut Body::Terms) -> Result<(), Invalid> {
        for (name, value) in self.given.0 {
            terms.set(name, value)?;
        }
        Ok(())
    }
}

impl<Body> Serialize for TermChanges<Body> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.given.serialize(serializer)
    }
}

impl<'de, Body: BodyWithTerms> Deserialize<'de> for TermChanges<Body> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self {
            given: AllTerms(Vec::new()),
            body: PhantomData,
        })
    }
}

impl<'de, Body: BodyWithTerms> Visitor<'de> for TermChanges<Body> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<Members: MapAccess<'de>>(
        mut self,
        mut members: Members,
    ) -> Result<Self, Members::Error> {
        let names: Vec<_> = Body::Terms::kinds()
            .into_iter()
            .map(|(name, _)| name)
            .collect();
        let given = &mut self.given.0;

        while let Some((member, value)) = members.next_entry::<String, Value>()? {
            let Some(&name) = names.iter().find(|name| **name == member) else {
                let (others, terms) = (Body::OTHER_MEMBERS, names.join(", "));
                return Err(de::Error::custom(format!(
                    "unknown field `{member}`, expected one of {others}, {terms}"
                )));
            };
            if given.iter().any(|(earlier, _)| *earlier == name) {
                return Err(de::Error::duplicate_field(name));
            }

            Body::Terms::default()
                .set(name, value.clone())
                .map_err(de::Error::custom)?;
            given.push((name, value));
        }

        given.sort_by_key(|(name, _)| names.iter().position(|known| known == name));
        Ok(self)
    }
}
