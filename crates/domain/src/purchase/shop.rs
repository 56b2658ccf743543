//! The port through which a shop's requests come in.

use super::Notice;
use crate::Secret;
use crate::time::Time;

/// The name of the one shop that has a secret, a route and a claim page of its own.
pub const STRIPE: &str = "stripe";

/// Turns one shop's signed requests into the domain's words. It holds no rule, and does no I/O.
///
/// An error is a cause for the seller to read, such as "its order has no id".
pub trait Shop: Send + Sync {
    /// What it is called, and what a seller must know to connect it.
    fn profile(&self) -> ShopProfile;

    /// Refuses headers that no body could make good, such as a signature that is missing or stale.
    /// The body is read only after this.
    fn check_headers(&self, headers: &Headers, now: Time) -> Result<(), String>;

    /// Whether the request was signed with `secret`.
    fn is_signed(&self, headers: &Headers, body: &[u8], secret: &Secret) -> bool;

    /// Reads a body whose signature is good. A notice of no concern has no news, and is no error.
    fn translate(&self, body: &[u8]) -> Result<Notice, String>;
}

/// What a [`Shop`] says about itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShopProfile {
    /// In its URL, its secret's name and its ids. Lower-case letters and digits only.
    pub name: &'static str,
    /// What people call it.
    pub title: &'static str,
    /// The notices that a seller must ask it for.
    pub events: &'static [&'static str],
    /// Where a seller finds its secret.
    pub secret_hint: &'static str,
    /// How its ids of orders, payments and subscriptions start, if that gives the shop away. Such
    /// an id counts without the shop's name before it.
    pub id_prefixes: &'static [&'static str],
    /// How the ids that an item may list start. Empty allows any.
    pub sold_id_prefixes: &'static [&'static str],
}

impl ShopProfile {
    /// What follows a shop's name in [the name of its secret](Self::secret_name).
    pub const SECRET_SUFFIX: &str = "_webhook_secret";

    /// A profile with only its names.
    pub const fn new(name: &'static str, title: &'static str) -> Self {
        Self {
            name,
            title,
            events: &[],
            secret_hint: "",
            id_prefixes: &[],
            sold_id_prefixes: &[],
        }
    }

    /// The name of the project's setting that turns it on.
    pub fn secret_name(&self) -> String {
        format!("{}{}", self.name, Self::SECRET_SUFFIX)
    }
}

/// A request's headers.
#[derive(Debug, Clone, Default)]
pub struct Headers(Vec<(String, String)>);

impl Headers {
    /// The first value under this name, in any letter case.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self
            .0
            .iter()
            .find(|(it, _)| it.eq_ignore_ascii_case(name))?;
        Some(value)
    }
}

impl<Name: Into<String>, Value: Into<String>> FromIterator<(Name, Value)> for Headers {
    fn from_iter<Pairs: IntoIterator<Item = (Name, Value)>>(pairs: Pairs) -> Self {
        let owned = pairs
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()));
        Self(owned.collect())
    }
}
