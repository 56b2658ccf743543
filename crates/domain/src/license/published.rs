//! The terms that apps are told about, alike in replies and in tokens.

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{TermSet, Terms};

/// A license's terms under their own names, each only if the license has it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PublishedTerms(Vec<(&'static str, Value)>);

impl From<&Terms> for PublishedTerms {
    fn from(terms: &Terms) -> Self {
        let mut values = Vec::new();
        for term in terms.clone().terms_mut() {
            let is_published = match term.name() {
                // A reply always has it, and a token never.
                "max_activations" => false,
                "uses" => terms.max_uses.is_some(),
                _ => term.is_set(),
            };
            if is_published {
                values.push((term.name(), term.get()));
            }
        }
        Self(values)
    }
}

impl Serialize for PublishedTerms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
