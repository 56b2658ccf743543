//! A connection to a SQLite file.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::Duration;

use diesel::prelude::*;
use diesel::sql_types::Integer;
use domain::Fault;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};

use super::files::{Files, is_read_only};
use crate::OpenError;
use crate::connection::{Backend, Db, query};

const SETTINGS: &str = "
    PRAGMA busy_timeout = 3000;
    PRAGMA synchronous = FULL;
    PRAGMA foreign_keys = ON;
    PRAGMA temp_store = MEMORY;";

/// Reads the file alone, takes no lock, and makes no other file.
pub(super) const FILE_ALONE: &str = "immutable=1";

/// Reads through the log, but never moves it into the file.
pub(super) const WITH_LOG: &str = "mode=ro";

pub(crate) fn connect(path: &Path) -> Result<Db, OpenError> {
    let files = Files::of(path);

    // To read a file that is marked as having a log, SQLite would first make one, as read-only.
    let is_read_only = is_read_only(files.folder()) || is_read_only(&files.database);
    if is_read_only && !files.has_log() && !files.index.exists() {
        return connect_with(path, FILE_ALONE);
    }
    connect_with(path, "")
}

/// For a backup, which nothing else writes to.
pub(crate) fn connect_read_only(path: &Path) -> Result<Db, OpenError> {
    let options = if Files::of(path).has_log() {
        WITH_LOG
    } else {
        FILE_ALONE
    };
    connect_with(path, options)
}

/// `options` are those of SQLite's `file:` URIs.
pub(super) fn connect_with(path: &Path, options: &str) -> Result<Db, OpenError> {
    let path = percent_encode(path.as_os_str().as_bytes(), NON_ALPHANUMERIC);
    let conn = SqliteConnection::establish(&format!("file:{path}?{options}"))?;

    let mut db = Db::new(Backend::Sqlite(conn));
    db.execute(SETTINGS)?;
    Ok(db)
}

#[derive(QueryableByName)]
struct Checkpoint {
    #[diesel(sql_type = Integer)]
    busy: i32,
}

impl Db {
    /// Lets readers work beside the writer. The switch ignores the busy timeout, so it is retried.
    pub(crate) fn use_write_ahead_log(&mut self) -> QueryResult<()> {
        for _ in 0..50 {
            if self.execute("PRAGMA journal_mode = WAL").is_ok() {
                return Ok(());
            }

            std::thread::sleep(Duration::from_millis(50));
        }

        self.execute("PRAGMA journal_mode = WAL")
    }

    /// Moves all of the log into the file. Says no if a reader is in the way.
    pub(crate) fn empty_log(&mut self) -> Result<bool, Fault> {
        let checkpoint = diesel::sql_query("PRAGMA wal_checkpoint(TRUNCATE)");
        let Checkpoint { busy } = query!(self, |conn| checkpoint.get_result(conn))?;
        Ok(busy == 0)
    }

    /// Reads the whole database, and describes the first thing that is wrong with it.
    pub(crate) fn first_damage(&mut self) -> QueryResult<Option<String>> {
        let mut damage = self.names(
            "SELECT integrity_check AS name FROM pragma_integrity_check WHERE integrity_check <> 'ok' LIMIT 1",
        )?;
        Ok(damage.pop())
    }

    pub(crate) fn first_broken_reference(&mut self) -> QueryResult<Option<String>> {
        let table = self
            .names(r#"SELECT "table" AS name FROM pragma_foreign_key_check LIMIT 1"#)?
            .pop();
        Ok(table.map(|table| format!("a row of `{table}` refers to one that is missing")))
    }
}
