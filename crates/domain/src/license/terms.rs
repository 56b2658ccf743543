//! What a license allows, and the offer on an item that it is copied from.

use crate::Invalid;
use crate::check::{self, LARGEST_COUNT};
use crate::event::changed_fields;

/// What one license allows. An absent term sets no limit.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Terms {
    /// How many machines may hold a seat at once.
    pub max_activations: Option<u32>,
}

impl Terms {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check::within("max_activations", self.max_activations, 0..=LARGEST_COUNT)
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_fields!(before, self; max_activations)
    }
}

/// The terms that an item gives to each new key.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    pub max_activations: Option<u32>,
}

impl Default for Offer {
    fn default() -> Self {
        Self { max_activations: Some(3) }
    }
}

impl Offer {
    pub(crate) fn terms(&self) -> Terms {
        Terms { max_activations: self.max_activations }
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        self.terms().check()
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        changed_fields!(before, self; max_activations)
    }
}
