//! Going from one secret key to another, or from or to none.
//!
//! This works on the schema of any release. So an upgrade can encrypt before it makes its backup,
//! and that backup can be decrypted for the older version.

use diesel::prelude::*;
use diesel::sql_types::{Binary, Text};
use domain::storage::Locks;

use super::{ALL_COLUMNS, KeyRow, PLACE_OF_PROOF, SecretColumn, SecretKey, fits, key_lock};
use crate::column::Id;
use crate::connection::{Db, query};
use crate::schema::secret_key;
use crate::versions::Schema;
use crate::{Location, OpenError};

/// As the migration makes it.
const CREATE_TABLE: &str = "CREATE TABLE IF NOT EXISTS secret_key (
    proof TEXT PRIMARY KEY NOT NULL,
    is_scrubbed BOOLEAN NOT NULL
)";

#[derive(QueryableByName)]
struct StoredSecret {
    #[diesel(sql_type = Binary)]
    id: Id,
    #[diesel(sql_type = Text)]
    name: String,
    #[diesel(sql_type = Text)]
    value: String,
}

/// Stores every secret under the key `new`, or clear. If it is cut short, either all or none of
/// them have changed, and running it again finishes it.
pub fn change_secret_key(
    location: &Location,
    old: Option<&SecretKey>,
    new: Option<&SecretKey>,
) -> Result<(), OpenError> {
    let mut db = Db::connect_to_existing(location)?;
    let schema = db.within_read_limits(Db::schema)?;
    if schema? == Schema::Empty {
        return Err(OpenError::Missing);
    }

    db.change_key(old, new)?;
    db.scrub_if_due()
}

impl Db {
    /// Whether the secrets are encrypted. If they are, any key that is `given` must be theirs.
    pub(crate) fn check_secret_key(
        &mut self,
        given: Option<&SecretKey>,
    ) -> Result<bool, OpenError> {
        let Some(row) = self.key_row_of_any_schema()? else {
            return Ok(false);
        };

        if given.is_some() && !fits(given, Some(&row)) {
            return Err(OpenError::WrongSecretKey);
        }

        Ok(true)
    }

    /// Encrypts the secrets, unless that has been done.
    pub(crate) fn encrypt_secrets(&mut self, key: &SecretKey) -> Result<(), OpenError> {
        let is_encrypted = self.within_read_limits(|db| db.check_secret_key(Some(key)))?;
        if !is_encrypted? {
            self.change_key(None, Some(key))?;
            tracing::info!("secrets are now stored encrypted; earlier backups hold them clear");
        }

        // The secrets are safe to use meanwhile, so this is no reason to keep buyers out.
        if let Err(error) = self.scrub_if_due() {
            tracing::warn!(%error, "the next start will try again");
        }
        Ok(())
    }

    pub(super) fn key_row_of_any_schema(&mut self) -> Result<Option<KeyRow>, OpenError> {
        if !self.has_table("secret_key")? {
            return Ok(None);
        }

        Ok(self.key_row()?)
    }

    fn change_key(
        &mut self,
        old: Option<&SecretKey>,
        new: Option<&SecretKey>,
    ) -> Result<(), OpenError> {
        if self.is_sqlite() {
            self.execute("BEGIN IMMEDIATE")?;
        } else {
            self.begin_postgres_write()?;
        }

        let changed = self.change_key_in_transaction(old, new);
        let ended = match changed {
            Ok(()) => self.execute("COMMIT"),
            Err(_) => self.execute("ROLLBACK"),
        };

        changed?;
        Ok(ended?)
    }

    fn change_key_in_transaction(
        &mut self,
        old: Option<&SecretKey>,
        new: Option<&SecretKey>,
    ) -> Result<(), OpenError> {
        self.lock(key_lock())?;
        let row = self.key_row_of_any_schema()?;
        if fits(new, row.as_ref()) {
            return Ok(());
        }

        // A key that is set for the next start has encrypted nothing yet.
        let old = if row.is_some() { old } else { None };
        if !fits(old, row.as_ref()) {
            return match old {
                Some(_) => Err(OpenError::WrongSecretKey),
                None => Err(OpenError::NoSecretKey),
            };
        }

        let tables = self.table_names()?;
        for column in ALL_COLUMNS {
            if tables.iter().any(|table| table == column.table) {
                self.change_column(column, old, new)?;
            }
        }

        self.execute(CREATE_TABLE)?;
        query!(self, |conn| diesel::delete(secret_key::table).execute(conn))?;
        if let Some(new) = new {
            let row = KeyRow {
                proof: new.encrypt(PLACE_OF_PROOF, "")?,
                is_scrubbed: false,
            };

            let insert = diesel::insert_into(secret_key::table).values(row);
            query!(self, |conn| insert.execute(conn))?;
        }
        Ok(())
    }

    fn change_column(
        &mut self,
        secrets: &SecretColumn,
        old: Option<&SecretKey>,
        new: Option<&SecretKey>,
    ) -> Result<(), OpenError> {
        let SecretColumn {
            table,
            column,
            id_column,
            name,
        } = secrets;
        let select = format!(
            "SELECT {id_column} AS id, {name} AS name, {column} AS value FROM {table}
             WHERE {column} IS NOT NULL"
        );
        let update =
            format!("UPDATE {table} SET {column} = $1 WHERE {id_column} = $2 AND {name} = $3");

        let select = diesel::sql_query(&select);
        for stored in query!(self, |conn| select.load::<StoredSecret>(conn))? {
            let cell = secrets.named(stored.id, &stored.name);
            let clear = cell.decrypt(old, stored.value)?;
            let value = cell.encrypt(new, &clear)?;

            let update = diesel::sql_query(&update)
                .bind::<Text, _>(value)
                .bind::<Binary, _>(stored.id)
                .bind::<Text, _>(&stored.name);
            query!(self, |conn| update.execute(conn))?;
        }
        Ok(())
    }
}
