//! Writing to SQLite: one writer, which commits all waiting jobs with one disk sync.

use std::time::{Duration, Instant};

use diesel::QueryResult;
use domain::Fault;
use domain::storage::Verdict;

use super::lane::Lane;
use super::queue::Queue;
use super::task::{Task, finish_all};
use crate::connection::Db;
use crate::sqlite::Files;
use crate::{OpenError, OpenMode};

/// How long a commit goes on gathering jobs, which is how long its first job waits for the others.
const LONGEST_GATHERING: Duration = Duration::from_millis(20);

const LONGEST_WAIT_FOR_LOCK: Duration = Duration::from_secs(3);

/// A long log lets a checkpoint copy a busy page once for many changes to it.
const WRITER_SESSION: &str = "
    PRAGMA busy_timeout = 0;
    PRAGMA cache_size = -12288;
    PRAGMA wal_autocheckpoint = 40000;
    PRAGMA journal_size_limit = 268435456;";

/// Without a long reader the log stays below this.
const USUAL_LOG_BYTES: u64 = 300 << 20;

/// Warns once each time that the log outgrows its usual size.
struct LogWatch {
    files: Files,
    looked_at: Instant,
    is_large: bool,
}

impl LogWatch {
    fn look(&mut self) {
        if self.looked_at.elapsed() < Duration::from_secs(1) {
            return;
        }
        self.looked_at = Instant::now();

        let bytes = self.files.log_bytes();
        if bytes > USUAL_LOG_BYTES && !self.is_large {
            tracing::warn!(
                mebibytes = bytes >> 20,
                "the write-ahead log grows for as long as a backup or another program keeps \
                 reading the database; if the disk fills, writes will fail"
            );
        }
        self.is_large = bytes > USUAL_LOG_BYTES;
    }
}

pub(super) fn writer(mut db: Db, files: Files, mode: OpenMode) -> Result<Lane, OpenError> {
    // On the connection that stays open, since the last one to close removes the log.
    let is_server = mode == OpenMode::Migrate;
    if is_server && let Err(error) = db.stamp() {
        tracing::warn!(%error, "could not tie the write-ahead log to the database's file");
    }

    db.execute(WRITER_SESSION)?;
    let mut log = LogWatch {
        files,
        looked_at: Instant::now(),
        is_large: false,
    };

    let work = move |queue: Queue| {
        while let Some(first) = queue.next() {
            let mut batch = vec![first];
            let stored = commit_together(&mut db, &mut batch, &queue).map_err(|error| {
                // SQLite may have rolled back by itself, in which case this fails harmlessly.
                let _ = db.execute("ROLLBACK");
                Fault::unavailable(error)
            });

            finish_all(batch, &stored);
            log.look();
        }

        // People copy a stopped server's file alone, and the process may end before every reader has closed.
        if is_server {
            let _ = db.execute("PRAGMA busy_timeout = 500");
            let _ = db.empty_log();
        }
    };

    Ok(Lane::start("write", [work])?)
}

/// Runs the batch's one task, and adds to it those that arrive meanwhile. Each has a savepoint, so
/// that undoing one spares the rest.
fn commit_together(db: &mut Db, batch: &mut Vec<Task>, queue: &Queue) -> QueryResult<()> {
    begin(db)?;
    let started = Instant::now();

    while let Some(task) = batch.last_mut() {
        db.execute_prepared("SAVEPOINT job")?;
        match task.run_as_write(db) {
            Verdict::Keep => db.execute_prepared("RELEASE job")?,
            Verdict::Undo => db.execute("ROLLBACK TO job; RELEASE job")?,
        }

        if started.elapsed() >= LONGEST_GATHERING {
            break;
        }

        match queue.next_if_ready() {
            Some(next) => batch.push(next),
            None => break,
        }
    }

    db.execute("COMMIT")
}

/// Takes the write lock at once: a plain BEGIN would fail later if another process wrote first.
///
/// SQLite's own waiting backs off to ten tries a second, and would miss the short gaps between an
/// import's commits.
fn begin(db: &mut Db) -> QueryResult<()> {
    let started = Instant::now();
    loop {
        match db.execute("BEGIN IMMEDIATE") {
            Err(error)
                if error.to_string().contains("locked")
                    && started.elapsed() < LONGEST_WAIT_FOR_LOCK =>
            {
                std::thread::sleep(Duration::from_micros(200));
            }
            result => return result,
        }
    }
}
