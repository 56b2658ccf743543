//! Creating a database's tables and bringing them up to date.

use std::io::ErrorKind;
use std::path::Path;

use diesel::connection::{AnsiTransactionManager, SimpleConnection, TransactionManager};
use diesel_migrations::MigrationHarness;

use crate::connection::{Backend, Db, query};
use crate::location::Place;
use crate::postgres::{BEGIN_WRITE, Host};
use crate::private_file::{create_private_file, make_private};
use crate::sqlite::{Files, ensure_log_is_its_own};
use crate::versions::{POSTGRES, SQLITE, Schema};
use crate::{Location, Migrations, OpenError, OpenOptions, SecretKey};

const SEARCH_PATH_SOURCE: &str =
    "SELECT source AS name FROM pg_settings WHERE name = 'search_path'";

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

/// What further connections need.
pub(crate) struct Ready {
    /// Present if the database's secrets are encrypted.
    pub(crate) secret_key: Option<SecretKey>,
    pub(crate) host: Option<Host>,
}

/// Leaves the database at the current schema, or untouched.
pub(crate) fn prepare(location: &Location, options: &OpenOptions) -> Result<Ready, OpenError> {
    let mode = options.mode;
    let mut db = connect(location, mode)?;
    let _warning = db.warn_if_slow();
    if !db.is_sqlite() {
        begin_on_postgres(&mut db, options)?;
    }

    let schema = db.schema()?;
    let may_migrate =
        mode == OpenMode::Migrate || (mode == OpenMode::Create && schema == Schema::Empty);
    if !may_migrate {
        schema.ensure_current()?;
    }

    if may_migrate && !db.is_sqlite() {
        check_encoding(&mut db, &schema)?;
    }

    let has_all_extensions = db.has_applied_all(&options.migrations)?;
    let is_behind = may_migrate && (schema != Schema::Current || !has_all_extensions);

    let key = options.secret_key.as_ref();
    let is_encrypted = db.check_secret_key(key)?;
    if is_encrypted && key.is_none() && mode == OpenMode::Migrate {
        return Err(OpenError::NoSecretKey);
    }

    // Only a server's start encrypts, since a command may run beside a server that has no key.
    let (key, key_to_apply) = match mode {
        OpenMode::Migrate => (key, key),
        _ if is_encrypted => (key, None),
        _ => (None, None),
    };

    // A command such as `export` may read a file that it cannot write.
    if let Place::Sqlite(path) = &location.0
        && Files::of(path).read_only_part().is_none()
    {
        make_private(path);
        if is_behind && let Some(version) = db.own_versions()?.last() {
            // First, so that the backup is no new clear copy.
            if let Some(key) = key_to_apply {
                db.encrypt_secrets(key)?;
            }
            back_up_beside(&mut db, path, version)?;
        }
        db.use_write_ahead_log()?;
    }

    if is_behind {
        migrate(&mut db, &options.migrations)?;
    }
    if is_behind || !db.is_sqlite() {
        query!(db, |conn| AnsiTransactionManager::commit_transaction(conn))?;
    }

    if let Some(key) = key_to_apply {
        db.encrypt_secrets(key)?;
    }

    Ok(Ready {
        secret_key: key.cloned(),
        host: db.host,
    })
}

fn connect(location: &Location, mode: OpenMode) -> Result<Db, OpenError> {
    if let Place::Sqlite(path) = &location.0
        && mode != OpenMode::Existing
    {
        if let Some(part) = Files::of(path).read_only_part() {
            return Err(OpenError::NotWritable(part.to_owned()));
        }

        // No empty file is made beside a log.
        if !path.exists() {
            ensure_log_is_its_own(path)?;
        }

        if let Err(error) = create_private_file(path)
            && error.kind() != ErrorKind::AlreadyExists
        {
            return Err(error.into());
        }
    }

    Db::connect_to_existing(location)
}

/// Begins the transaction that looks at the schema and changes it. With nothing to change, it takes
/// no lock, so that one which was left held stops no start.
fn begin_on_postgres(db: &mut Db, options: &OpenOptions) -> Result<(), OpenError> {
    if options.mode != OpenMode::Existing && db.is_read_only() {
        return Err(OpenError::ReadOnly);
    }
    db.warn_if_read_only();

    query!(db, |conn| AnsiTransactionManager::begin_transaction_sql(
        conn,
        BEGIN_WRITE
    ))?;
    db.use_maintenance_limits()?;

    let is_current = match db.schema() {
        Ok(schema) => schema == Schema::Current,
        // Another node may have made the tables while they were being looked at.
        Err(OpenError::Foreign(_)) => false,
        Err(error) => return Err(error),
    };
    if is_current && db.has_applied_all(&options.migrations)? {
        return Ok(());
    }

    db.lock_for_migration()
}

/// A database that has data already must keep opening.
fn check_encoding(db: &mut Db, schema: &Schema) -> Result<(), OpenError> {
    let Some(encoding) = db.narrow_encoding()? else {
        return Ok(());
    };
    if *schema == Schema::Empty {
        return Err(OpenError::NarrowEncoding(encoding));
    }

    tracing::error!(
        encoding,
        "every request with a character that the database's encoding lacks will fail; move to a \
         UTF-8 database with `keystile copy --to URL`"
    );
    Ok(())
}

fn back_up_beside(db: &mut Db, path: &Path, version: &str) -> Result<(), OpenError> {
    let backup = Files::of(path).unused_backup_name(&format!("schema-{version}"));
    db.vacuum_into(&backup)?;

    tracing::info!(backup = %backup.display(), "backed up the database before migrating it");
    Ok(())
}

/// Applies every pending migration in one transaction, and leaves it open. If one fails, it ends
/// with the connection.
fn migrate(db: &mut Db, extensions: &[Migrations]) -> Result<(), OpenError> {
    if !db.own_versions()?.is_empty() {
        tracing::info!("migrating the database");
    }

    let is_path_unset = db.is_behind_pooler && db.names(SEARCH_PATH_SOURCE)? != ["session"];

    let applied = match &mut db.backend {
        Backend::Sqlite(conn) => {
            // Rebuilding a table drops the old one, which would delete every row that refers to it.
            conn.batch_execute("PRAGMA foreign_keys = OFF")?;
            AnsiTransactionManager::begin_transaction_sql(conn, "BEGIN IMMEDIATE")?;
            conn.run_pending_migrations(SQLITE).map(drop)
        }
        Backend::Postgres(conn) => conn.run_pending_migrations(POSTGRES).map(drop),
    };
    applied.map_err(|error| OpenError::Migration(error.to_string()))?;

    // diesel sets the search path again after each migration, in a session that others will get.
    if is_path_unset {
        db.execute("RESET search_path")?;
    }

    for migrations in extensions {
        db.apply(migrations)?;
    }
    if db.is_sqlite()
        && !extensions.is_empty()
        && let Some(broken) = db.first_broken_reference()?
    {
        return Err(OpenError::Migration(broken));
    }
    Ok(())
}
