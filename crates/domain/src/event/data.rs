//! The facts that an event carries.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::time::{self, Time};

/// Named facts about a change.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct EventData(BTreeMap<String, Detail>);

impl EventData {
    /// The fact called `name`.
    pub fn get(&self, name: &str) -> Option<&Detail> {
        self.0.get(name)
    }

    /// Every fact, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Detail)> {
        self.0.iter().map(|(name, detail)| (name.as_str(), detail))
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut Detail)> {
        self.0
            .iter_mut()
            .map(|(name, detail)| (name.as_str(), detail))
    }

    /// Unsets each fact that `is_wanted` picks, and says whether there was one.
    pub(crate) fn unset_where(&mut self, is_wanted: impl Fn(&str, &Detail) -> bool) -> bool {
        let mut has_changed = false;
        for (name, detail) in self.iter_mut() {
            if is_wanted(name, detail) {
                *detail = Detail::Unset;
                has_changed = true;
            }
        }
        has_changed
    }

    pub(super) fn text_mut(&mut self, name: &str) -> Option<&mut String> {
        match self.0.get_mut(name)? {
            Detail::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn set(&mut self, name: &str, detail: Detail) {
        self.0.insert(name.to_owned(), detail);
    }
}

/// One fact.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Detail {
    /// No value.
    Unset,
    /// Yes or no.
    Flag(bool),
    /// A count or an amount.
    Number(u64),
    /// A name, an id, or a time in RFC 3339.
    Text(String),
    /// Names, such as those of the fields that changed.
    List(Vec<String>),
}

impl From<bool> for Detail {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<u64> for Detail {
    fn from(number: u64) -> Self {
        Self::Number(number)
    }
}

impl From<u32> for Detail {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl From<String> for Detail {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&String> for Detail {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<&str> for Detail {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Time> for Detail {
    fn from(moment: Time) -> Self {
        Self::Text(time::format(moment))
    }
}

impl From<Vec<&str>> for Detail {
    fn from(names: Vec<&str>) -> Self {
        Self::List(names.into_iter().map(str::to_owned).collect())
    }
}

impl<T: Into<Detail>> From<Option<T>> for Detail {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}
