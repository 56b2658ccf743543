//! Secrets at rest.
//!
//! Either the `secret_key` table has a row and every secret is encrypted with that key, or it has
//! none and every secret is clear. One transaction goes from one such state to another.

mod change;
mod key;
mod scrub;

use diesel::prelude::*;
use domain::storage::Locks;
use domain::{Digest, Fault, Secret};

pub use self::change::change_secret_key;
pub use self::key::SecretKey;
use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::secret_key;

/// A column that holds secrets, and the columns that name one of its rows.
pub(crate) struct SecretColumn {
    table: &'static str,
    column: &'static str,
    id_column: &'static str,
    /// An SQL expression for the rest of the row's primary key.
    name: &'static str,
}

pub(crate) const SIGNING_KEY: SecretColumn = SecretColumn {
    table: "signing_keys",
    column: "material",
    id_column: "project_id",
    name: "kid",
};
pub(crate) const STRIPE_SECRET: SecretColumn = SecretColumn {
    table: "projects",
    column: "stripe_webhook_secret",
    id_column: "id",
    name: "''",
};
pub(crate) const SHOP_SECRET: SecretColumn = SecretColumn {
    table: "shop_secrets",
    column: "secret",
    id_column: "project_id",
    name: "shop",
};
pub(crate) const WEBHOOK_SECRET: SecretColumn = SecretColumn {
    table: "webhooks",
    column: "secret",
    id_column: "id",
    name: "''",
};
pub(crate) const FORMER_WEBHOOK_SECRET: SecretColumn = SecretColumn {
    table: "former_webhook_secrets",
    column: "secret",
    id_column: "webhook_id",
    name: "name",
};
pub(crate) const TOTP_SEED: SecretColumn = SecretColumn {
    table: "second_factors",
    column: "seed",
    id_column: "user_id",
    name: "''",
};

const ALL_COLUMNS: [&SecretColumn; 6] = [
    &SIGNING_KEY,
    &STRIPE_SECRET,
    &SHOP_SECRET,
    &WEBHOOK_SECRET,
    &FORMER_WEBHOOK_SECRET,
    &TOTP_SEED,
];

/// Where one secret is stored.
pub(crate) struct Cell<'a> {
    column: &'a SecretColumn,
    id: Id,
    name: &'a str,
}

impl SecretColumn {
    pub(crate) fn of(&self, id: Id) -> Cell<'_> {
        self.named(id, "")
    }

    pub(crate) fn named<'a>(&'a self, id: Id, name: &'a str) -> Cell<'a> {
        Cell {
            column: self,
            id,
            name,
        }
    }
}

impl Cell<'_> {
    /// What a value is bound to, so that it cannot be moved to a row that someone may read.
    fn place(&self) -> Vec<u8> {
        let SecretColumn { table, column, .. } = self.column;
        let id = self.id.typed::<uuid::Uuid>();
        [
            table.as_bytes(),
            b".",
            column.as_bytes(),
            b"\0",
            id.as_bytes(),
            self.name.as_bytes(),
        ]
        .concat()
    }

    fn encrypt(&self, key: Option<&SecretKey>, clear: &str) -> Result<String, Fault> {
        match key {
            Some(key) => key.encrypt(&self.place(), clear),
            None => Ok(clear.to_owned()),
        }
    }

    fn decrypt(&self, key: Option<&SecretKey>, stored: String) -> Result<String, Fault> {
        let clear = match key {
            Some(key) => key.decrypt(&self.place(), &stored),
            None if key::is_encrypted(&stored) => None,
            None => Some(stored),
        };

        clear.ok_or_else(|| {
            let SecretColumn { table, column, .. } = self.column;
            let id = self.id.typed::<uuid::Uuid>();
            Fault::internal(format!(
                "{table}.{column} of {id} cannot be decrypted: it is damaged, or this process \
                 lacks the present KEYSTILE_SECRET_KEY"
            ))
        })
    }
}

/// The one row of `secret_key`.
#[derive(Queryable, Insertable)]
#[diesel(table_name = secret_key, treat_none_as_default_value = false)]
struct KeyRow {
    /// Nothing, encrypted. Only the right key decrypts it.
    proof: String,
    /// Whether SQLite's files are known to hold no earlier form of any secret.
    is_scrubbed: bool,
}

const PLACE_OF_PROOF: &[u8] = b"secret_key.proof";

/// Whether `key` is the one that `row` is of. No key fits a database that has none.
fn fits(key: Option<&SecretKey>, row: Option<&KeyRow>) -> bool {
    match (key, row) {
        (Some(key), Some(row)) => key.decrypt(PLACE_OF_PROOF, &row.proof).is_some(),
        (None, None) => true,
        _ => false,
    }
}

/// Writes of secrets share this lock, and a change of key takes it alone.
fn key_lock() -> Digest {
    Digest::of(&["secret key"])
}

impl Db {
    /// The form in which a secret is to be stored.
    pub(crate) fn seal(&mut self, cell: Cell<'_>, secret: &Secret) -> Result<String, Fault> {
        // The key may have been changed under a running server. What it stored would be lost.
        self.lock_shared(key_lock())?;
        let row = self.key_row()?;
        if !fits(self.secret_key.as_ref(), row.as_ref()) {
            return Err(Fault::internal(
                "this process lacks the present KEYSTILE_SECRET_KEY",
            ));
        }

        cell.encrypt(self.secret_key.as_ref(), secret.expose())
    }

    /// The secret that a stored value holds.
    pub(crate) fn unseal(&self, cell: Cell<'_>, stored: String) -> Result<Secret, Fault> {
        cell.decrypt(self.secret_key.as_ref(), stored)
            .map(Secret::from)
    }

    fn key_row(&mut self) -> Result<Option<KeyRow>, Fault> {
        query!(self, |conn| secret_key::table.first(conn).optional())
    }
}
