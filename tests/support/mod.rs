//! What every test starts from.

mod api;
mod authenticator;
mod browser;
mod cheap_hash;
mod clock;
mod database;
mod everything;
mod forms;
mod mailbox;
mod paddle;
mod receiver;
mod relay;
mod released_adapter;
mod server;
mod shop;
mod slow_request;
mod small_disk;
pub(crate) mod stripe;
mod things;
pub(crate) mod tokens;

use aws_lc_rs::hmac;
pub(crate) use serde_json::{Value, json};
pub(crate) use testkit::{TestClock, at_once, eventually};

pub(crate) use self::api::{Api, Reply};
pub(crate) use self::authenticator::{Authenticator, Enrolled};
pub(crate) use self::browser::Browser;
pub(crate) use self::clock::TimedShop;
pub(crate) use self::database::{Database, names_in};
pub(crate) use self::everything::SECRET_KEY;
pub(crate) use self::forms::PASSWORD;
pub(crate) use self::mailbox::Mailbox;
pub(crate) use self::receiver::Receiver;
pub(crate) use self::relay::Relay;
pub(crate) use self::released_adapter::ReleasedAdapter;
pub(crate) use self::server::{
    KillOnDrop, Process, assert_has, binary, failure, keystile, on_database, with_password,
    without_proxies,
};
pub(crate) use self::shop::{Key, Shop, merged, percent_encoded};
pub(crate) use self::small_disk::SmallDisk;
pub(crate) use self::things::Things;

/// Runs each named function as two tests, each with a database of its own, with tables but no rows.
macro_rules! on_both_databases {
    ($($case:ident),+ $(,)?) => {
        on_each!(migrated_sqlite, migrated_postgres: $($case),+);
    };
}

/// As `on_both_databases`, for tests of a first start or an upgrade. The databases have no tables.
macro_rules! on_both_empty_databases {
    ($($case:ident),+ $(,)?) => {
        on_each!(sqlite, postgres: $($case),+);
    };
}

macro_rules! on_each {
    ($sqlite:ident, $postgres:ident: $($case:ident),+) => {$(
        mod $case {
            #[test]
            fn sqlite() {
                super::$case(&crate::support::Database::$sqlite());
            }

            #[test]
            fn postgres() {
                super::$case(&crate::support::Database::$postgres());
            }
        }
    )+};
}

/// The text of a JSON string.
#[track_caller]
pub(crate) fn text(value: &Value) -> String {
    value
        .as_str()
        .unwrap_or_else(|| panic!("{value} is no string"))
        .to_owned()
}

pub(crate) fn hex_hmac(secret: &str, text: &str) -> String {
    let key = hmac::Key::new(hmac::HMAC_SHA256, secret.as_bytes());
    let tag = hmac::sign(&key, text.as_bytes());
    tag.as_ref().iter().map(|it| format!("{it:02x}")).collect()
}
