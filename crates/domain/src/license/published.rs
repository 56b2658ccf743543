//! The terms that apps are told about, alike in replies and in tokens.

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{TermSet, Terms};

/// A license's terms under their own names, each only if the license has it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PublishedTerms(Vec<(&'static str, Value)>);

impl From<&Terms> for PublishedTerms {
    fn from(terms: &Terms) -> Self {
        let mut values = terms.values();
        values.retain(|(name, value)| match *name {
            // A reply always has it, and a token never.
            "max_activations" => false,
            "uses" => terms.max_uses.is_some(),
            _ => is_set(value),
        });
        Self(values)
    }
}

fn is_set(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => false,
        Value::Array(names) => !names.is_empty(),
        _ => true,
    }
}

impl Serialize for PublishedTerms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
