//! Which tables and migrations a database has. Finding out changes nothing.

use diesel::migration::MigrationSource;
use diesel::prelude::*;
use diesel::sql_types::Text;
use diesel::sqlite::Sqlite;
use diesel_migrations::{EmbeddedMigrations, embed_migrations};

use crate::OpenError;
use crate::connection::{Backend, Db};

pub(crate) const SQLITE: EmbeddedMigrations = embed_migrations!("../../migrations/sqlite");
pub(crate) const POSTGRES: EmbeddedMigrations = embed_migrations!("../../migrations/postgres");

pub(crate) const VERSIONS_TABLE: &str = "__diesel_schema_migrations";

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Schema {
    Empty,
    Older,
    Current,
}

impl Schema {
    pub(crate) fn ensure_current(&self) -> Result<(), OpenError> {
        match self {
            Self::Empty => Err(OpenError::Missing),
            Self::Older => Err(OpenError::Older),
            Self::Current => Ok(()),
        }
    }
}

#[derive(QueryableByName)]
struct Name {
    #[diesel(sql_type = Text)]
    name: String,
}

/// diesel's own command names a migration by its date and time, so its versions are longer.
fn is_keystiles(version: &str) -> bool {
    version.len() == 4
}

impl Db {
    /// Reads the schema's version. diesel's own way would write to the database.
    pub(crate) fn schema(&mut self) -> Result<Schema, OpenError> {
        if !self.is_sqlite() {
            self.ensure_no_hidden_tables()?;
        }

        let migrations = MigrationSource::<Sqlite>::migrations(&SQLITE)
            .map_err(|error| OpenError::Migration(error.to_string()))?;
        let known: Vec<_> = migrations
            .iter()
            .map(|it| it.name().version().to_string())
            .collect();
        let applied = self.own_versions()?;

        let has_known_version = applied.iter().any(|version| known.contains(version));
        if !has_known_version {
            for table in self.table_names()? {
                if table != VERSIONS_TABLE {
                    return Err(OpenError::Foreign(table));
                }
            }
        }

        if let Some(version) = applied.iter().rfind(|version| !known.contains(version)) {
            return Err(OpenError::Newer(version.clone()));
        }

        if applied.is_empty() {
            Ok(Schema::Empty)
        } else if applied.len() < known.len() {
            Ok(Schema::Older)
        } else {
            Ok(Schema::Current)
        }
    }

    /// The versions of Keystile's that were applied, oldest first.
    pub(crate) fn own_versions(&mut self) -> QueryResult<Vec<String>> {
        let mut versions = self.diesel_versions()?;
        versions.retain(|version| is_keystiles(version));
        Ok(versions)
    }

    /// The versions that someone else has applied with diesel.
    pub(crate) fn others_diesel_versions(&mut self) -> QueryResult<Vec<String>> {
        let mut versions = self.diesel_versions()?;
        versions.retain(|version| !is_keystiles(version));
        Ok(versions)
    }

    fn diesel_versions(&mut self) -> QueryResult<Vec<String>> {
        if !self.has_table(VERSIONS_TABLE)? {
            return Ok(Vec::new());
        }

        let sql = format!("SELECT version AS name FROM {VERSIONS_TABLE} ORDER BY 1");
        self.names(&sql)
    }

    pub(crate) fn has_table(&mut self, name: &str) -> QueryResult<bool> {
        Ok(self.table_names()?.iter().any(|table| table == name))
    }

    /// `table` goes into the statement as it is, so the caller quotes it.
    pub(crate) fn has_rows(&mut self, table: &str) -> QueryResult<bool> {
        let first = self.names(&format!("SELECT 'row' AS name FROM {table} LIMIT 1"))?;
        Ok(!first.is_empty())
    }

    /// Leaves out the tables of extensions such as PostGIS, which are no sign of another program.
    pub(crate) fn table_names(&mut self) -> QueryResult<Vec<String>> {
        let sql = if self.is_sqlite() {
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'"
        } else {
            "SELECT relname::text AS name FROM pg_class
             WHERE relkind = 'r' AND relnamespace = to_regnamespace(quote_ident(current_schema()))
                AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')"
        };
        self.names(sql)
    }

    /// The rows of a query for one text column called `name`.
    pub(crate) fn names(&mut self, sql: &str) -> QueryResult<Vec<String>> {
        let rows: Vec<Name> = match &mut self.backend {
            Backend::Sqlite(conn) => diesel::sql_query(sql).load(conn)?,
            Backend::Postgres(conn) => diesel::sql_query(sql).load(conn)?,
        };
        Ok(rows.into_iter().map(|row| row.name).collect())
    }
}
