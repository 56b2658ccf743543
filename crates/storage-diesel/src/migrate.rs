//! Creating a database's tables and bringing them up to date.

use std::io::ErrorKind;
use std::path::Path;

use diesel::migration::MigrationSource;
use diesel::prelude::*;
use diesel::sql_types::Text;
use diesel::sqlite::Sqlite;
use diesel_migrations::{EmbeddedMigrations, MigrationHarness, embed_migrations};

use crate::connection::{Backend, Db};
use crate::location::Place;
use crate::private_file::{create_private_file, make_private};
use crate::{Location, OpenError, OpenOptions, SecretKey};

const SQLITE: EmbeddedMigrations = embed_migrations!("../../migrations/sqlite");
const POSTGRES: EmbeddedMigrations = embed_migrations!("../../migrations/postgres");

const VERSIONS_TABLE: &str = "__diesel_schema_migrations";

/// diesel takes no lock to migrate, and nodes may start together. The number spells "keystile".
const POSTGRES_LOCK: &str = "SET lock_timeout = 0; SELECT pg_advisory_lock(7738725075900673125)";

/// How much opening a database may change it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpenMode {
    /// Not at all. One that is missing or empty is refused, as is an older one.
    Existing,
    /// One that is missing or empty is set up. An older one is refused: a server may still use it.
    Create,
    /// An older one is migrated too, after a SQLite file is backed up beside itself.
    Migrate,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Schema {
    Empty,
    /// Holds the latest version that was applied.
    Older(String),
    Current,
}

#[derive(QueryableByName)]
struct Name {
    #[diesel(sql_type = Text)]
    name: String,
}

/// Leaves the database at the current schema, or untouched. Returns the key of its secrets.
pub(crate) fn prepare(
    location: &Location,
    options: &OpenOptions,
) -> Result<Option<SecretKey>, OpenError> {
    let mode = options.mode;
    if let Place::Sqlite(path) = &location.0 {
        if mode == OpenMode::Existing && !path.exists() {
            return Err(OpenError::Missing);
        }
        create_private_file(path).or_else(|error| match error.kind() {
            ErrorKind::AlreadyExists => Ok(()),
            _ => Err(error),
        })?;
    }
    let mut db = Db::connect(location)?;
    if !db.is_sqlite() {
        db.execute(POSTGRES_LOCK)?;
    }
    let schema = db.schema()?;
    match schema {
        Schema::Empty if mode == OpenMode::Existing => return Err(OpenError::Missing),
        Schema::Older(_) if mode != OpenMode::Migrate => return Err(OpenError::Older),
        _ => {}
    }

    let key = options.secret_key.as_ref();
    let is_encrypted = db.check_secret_key(key)?;
    if is_encrypted && key.is_none() && mode == OpenMode::Migrate {
        return Err(OpenError::NoSecretKey);
    }

    // Only a server's start encrypts, since a command may run beside a server that has no key.
    let key = key.filter(|_| is_encrypted || mode == OpenMode::Migrate);
    let key_to_apply = key.filter(|_| mode == OpenMode::Migrate);

    if let Place::Sqlite(path) = &location.0 {
        make_private(path);
        if let Schema::Older(version) = &schema {
            // First, so that the backup is no new clear copy.
            if let Some(key) = key_to_apply {
                db.encrypt_secrets(key)?;
            }
            back_up_beside(&mut db, path, version)?;
        }
        db.use_write_ahead_log()?;
    }

    if schema != Schema::Current {
        db.migrate()?;
    }
    if let Some(key) = key_to_apply {
        db.encrypt_secrets(key)?;
    }
    Ok(key.cloned())
}

fn back_up_beside(db: &mut Db, path: &Path, version: &str) -> Result<(), OpenError> {
    let name_at = |second| format!("{}.schema-{version}.{second}.bak", path.display());
    let mut second = chrono::Utc::now().timestamp();
    while Path::new(&name_at(second)).exists() {
        second += 1;
    }

    let backup = name_at(second);
    db.vacuum_into(Path::new(&backup))?;
    tracing::info!(backup, "backed up the database before migrating it");
    Ok(())
}

impl Db {
    /// Reads the schema's version. diesel's own way would write to the database.
    pub(crate) fn schema(&mut self) -> Result<Schema, OpenError> {
        let tables = self.table_names()?;
        let applied = if tables.iter().any(|table| table == VERSIONS_TABLE) {
            self.names(&format!("SELECT version AS name FROM {VERSIONS_TABLE} ORDER BY 1"))?
        } else {
            Vec::new()
        };
        let migrations =
            MigrationSource::<Sqlite>::migrations(&SQLITE).map_err(migration_failed)?;
        let known: Vec<_> = migrations.iter().map(|it| it.name().version().to_string()).collect();
        if !applied.iter().any(|version| known.contains(version))
            && let Some(table) = tables.iter().find(|table| *table != VERSIONS_TABLE)
        {
            return Err(OpenError::Foreign(table.clone()));
        }
        if let Some(version) = applied.iter().rfind(|version| !known.contains(version)) {
            return Err(OpenError::Newer(version.clone()));
        }
        Ok(match applied.last() {
            None => Schema::Empty,
            Some(latest) if applied.len() < known.len() => Schema::Older(latest.clone()),
            Some(_) => Schema::Current,
        })
    }

    /// Leaves out the tables of extensions such as PostGIS, which are no sign of another program.
    pub(crate) fn table_names(&mut self) -> QueryResult<Vec<String>> {
        self.names(if self.is_sqlite() {
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%'"
        } else {
            "SELECT relname::text AS name FROM pg_class
             WHERE relkind = 'r' AND relnamespace = to_regnamespace(quote_ident(current_schema()))
               AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')"
        })
    }

    pub(crate) fn names(&mut self, sql: &str) -> QueryResult<Vec<String>> {
        let rows: Vec<Name> = match &mut self.backend {
            Backend::Sqlite(conn) => diesel::sql_query(sql).load(conn)?,
            Backend::Postgres(conn) => diesel::sql_query(sql).load(conn)?,
        };
        Ok(rows.into_iter().map(|row| row.name).collect())
    }

    /// Applies every pending migration in one transaction.
    fn migrate(&mut self) -> Result<(), OpenError> {
        match &mut self.backend {
            Backend::Sqlite(conn) => {
                conn.immediate_transaction(|conn| conn.run_pending_migrations(SQLITE).map(drop))
            }
            Backend::Postgres(conn) => {
                conn.transaction(|conn| conn.run_pending_migrations(POSTGRES).map(drop))
            }
        }
        .map_err(migration_failed)
    }
}

fn migration_failed(error: Box<dyn std::error::Error + Send + Sync>) -> OpenError {
    OpenError::Migration(error.to_string())
}
