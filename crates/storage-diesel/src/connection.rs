//! One connection to either database.

use std::collections::BTreeMap;

use diesel::connection::SimpleConnection;
use diesel::{PgConnection, QueryResult, RunQueryDsl, SqliteConnection};
use domain::Fault;
use domain::catalog::ProjectId;
use domain::outbox::Webhook;
use domain::signing::Signing;

use crate::error::fault;
use crate::location::Place;
use crate::postgres::Host;
use crate::prepared::Prepared;
use crate::repositories::{ReadAhead, SharedWrite};
use crate::{Location, OpenError, SecretKey, postgres, sqlite};

/// A connection, on which every repository is implemented.
pub(crate) struct Db {
    pub(crate) backend: Backend,
    /// Whether each transaction may run in another of PostgreSQL's sessions.
    pub(crate) is_behind_pooler: bool,
    /// On PostgreSQL, what the connection led to.
    pub(crate) host: Option<Host>,
    /// Present if the database's secrets are encrypted.
    pub(crate) secret_key: Option<SecretKey>,
    /// Whether the running job is a write.
    pub(crate) is_writing: bool,
    /// Whether a query has failed since this was last cleared.
    pub(crate) has_failed: bool,
    /// Why the running job must be undone, whatever it says itself.
    pub(crate) undo_reason: Option<UndoReason>,
    /// Present while jobs run as one batch.
    pub(crate) remembered: Option<Remembered>,
    /// What was read for the running job.
    pub(crate) read_ahead: Option<ReadAhead>,
    /// Present while the running job shares its transaction on PostgreSQL.
    pub(crate) shared_write: Option<SharedWrite>,
}

/// What one job of a batch has read, and none changes. It was read after all were submitted, so it is
/// fresh for each.
#[derive(Default)]
pub(crate) struct Remembered {
    pub(crate) signings: BTreeMap<(ProjectId, Option<String>), Signing>,
    pub(crate) webhooks: BTreeMap<ProjectId, Vec<Webhook>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UndoReason {
    /// The job was told so, and may end with that answer.
    TakenKey,
    FailedStatement,
}

pub(crate) enum Backend {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

/// Compiles one query for both databases, or one for each, and runs it on the one at hand.
///
/// Unlike diesel's `MultiConnection`, this keeps upserts, row locks and statements that are
/// prepared once by their type.
macro_rules! query {
    ($db:expr, |$conn:ident| $query:expr) => {
        query!($db, sqlite: |$conn| $query, postgres: |$conn| $query)
    };
    (
        $db:expr,
        sqlite: |$sqlite:pat_param| $on_sqlite:expr,
        postgres: |$postgres:pat_param| $on_postgres:expr $(,)?
    ) => {
        match $db.before_statement() {
            Err(fault) => Err(fault),
            Ok(()) => {
                let result = match &mut $db.backend {
                    $crate::connection::Backend::Sqlite($sqlite) => $on_sqlite,
                    $crate::connection::Backend::Postgres($postgres) => $on_postgres,
                };
                $db.checked(result)
            }
        }
    };
}

/// Inserts a slice of rows in the way that is quickest on each database.
macro_rules! insert_rows {
    ($conn:ident: sqlite, $table:expr, $rows:expr) => {
        $rows.iter().try_for_each(|row| diesel::insert_into($table).values(row).execute($conn).map(drop))
    };
    ($conn:ident: postgres, $table:expr, $rows:expr) => {
        // A statement takes at most 65,535 values.
        $rows.chunks(1000).try_for_each(|rows| match rows {
            [row] => diesel::insert_into($table).values(row).execute($conn).map(drop),
            rows => diesel::insert_into($table).values(rows).execute($conn).map(drop),
        })
    };
    ($db:expr, $table:expr, $rows:expr) => {
        $crate::connection::query!($db,
            sqlite: |conn| insert_rows!(conn: sqlite, $table, $rows),
            postgres: |conn| insert_rows!(conn: postgres, $table, $rows),
        )
    };
}

pub(crate) use {insert_rows, query};

impl Db {
    pub(crate) fn new(backend: Backend) -> Self {
        Self {
            backend,
            is_behind_pooler: false,
            host: None,
            secret_key: None,
            is_writing: false,
            has_failed: false,
            undo_reason: None,
            remembered: None,
            read_ahead: None,
            shared_write: None,
        }
    }

    /// Connects without changing anything that is stored.
    pub(crate) fn connect(location: &Location) -> Result<Self, OpenError> {
        match &location.0 {
            Place::Sqlite(path) => sqlite::connect(path),
            Place::Postgres(url) => {
                let found = postgres::find_host(&postgres::Url::new(url), None);
                let (_, db) = found.map_err(|error| location.hide_password_in(error))?;
                Ok(db)
            }
        }
    }

    /// Whether it led to a standby, or to a primary that takes no writes.
    pub(crate) fn is_read_only(&self) -> bool {
        self.host
            .as_ref()
            .is_some_and(|host| !host.state.is_writable)
    }

    pub(crate) fn warn_if_read_only(&self) {
        if self.is_read_only() {
            tracing::warn!("the database is a standby or read-only, and may be behind");
        }
    }

    /// The first connection of a command. It makes no SQLite file, and applies no stale log.
    pub(crate) fn connect_to_existing(location: &Location) -> Result<Self, OpenError> {
        if let Place::Sqlite(path) = &location.0 {
            if !path.exists() {
                return Err(OpenError::Missing);
            }
            sqlite::ensure_log_is_its_own(path)?;
        }

        Self::connect(location)
    }

    pub(crate) fn is_sqlite(&self) -> bool {
        matches!(self.backend, Backend::Sqlite(_))
    }

    pub(crate) fn execute(&mut self, sql: &str) -> QueryResult<()> {
        match &mut self.backend {
            Backend::Sqlite(conn) => conn.batch_execute(sql),
            Backend::Postgres(conn) => conn.batch_execute(sql),
        }
    }

    /// As `execute`, for one statement that runs too often to be parsed each time.
    pub(crate) fn execute_prepared(&mut self, sql: &'static str) -> QueryResult<()> {
        match &mut self.backend {
            Backend::Sqlite(conn) => Prepared(sql, &[]).execute(conn).map(drop),
            Backend::Postgres(conn) => Prepared(sql, &[]).execute(conn).map(drop),
        }
    }

    pub(crate) fn checked<T>(&mut self, result: QueryResult<T>) -> Result<T, Fault> {
        if result.is_err() {
            self.has_failed = true;
            self.undo_reason = Some(UndoReason::FailedStatement);
        }
        result.map_err(fault)
    }

    pub(crate) fn before_statement(&mut self) -> Result<(), Fault> {
        self.ensure_no_taken_key()?;
        self.send_held_back()
    }

    /// PostgreSQL would refuse every further statement, so SQLite does too.
    pub(crate) fn ensure_no_taken_key(&mut self) -> Result<(), Fault> {
        if self.undo_reason == Some(UndoReason::TakenKey) {
            self.undo_reason = Some(UndoReason::FailedStatement);
            return Err(Fault::internal("a job went on after KeyTaken"));
        }
        Ok(())
    }
}
