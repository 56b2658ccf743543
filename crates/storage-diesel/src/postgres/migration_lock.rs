//! Waiting for locks at a start. diesel takes none to migrate, and nodes may start together.

use std::time::{Duration, Instant};

use crossbeam_channel::{RecvTimeoutError, Sender};
use diesel::QueryResult;

use super::session::MAINTENANCE_LOCK_SECONDS;
use crate::OpenError;
use crate::connection::Db;

/// It spells "keystile". 0.1.0 takes the same lock.
const LOCK: i64 = 7_738_725_075_900_673_125;

const PAUSE: Duration = Duration::from_millis(50);

impl Db {
    /// Warns in two seconds, unless the result is dropped first. Any statement may wait for a lock.
    pub(crate) fn warn_if_slow(&self) -> Sender<()> {
        let (guard, dropped) = crossbeam_channel::bounded(0);

        let warn = move || {
            if dropped.recv_timeout(Duration::from_secs(2)) == Err(RecvTimeoutError::Timeout) {
                tracing::warn!(
                    "still opening the database; if another session holds a lock that is needed, \
                     pg_locks shows it, and the wait ends after {MAINTENANCE_LOCK_SECONDS} seconds"
                );
            }
        };
        if !self.is_sqlite() {
            let _ = std::thread::Builder::new().spawn(warn);
        }
        guard
    }

    /// Holds the lock to the end of the running transaction.
    pub(crate) fn lock_for_migration(&mut self) -> Result<(), OpenError> {
        if self.try_migration_lock()? {
            return Ok(());
        }

        let holder = self.migration_lock_holder()?.unwrap_or_default();
        tracing::warn!(
            holder,
            "waiting for the migration lock, for {MAINTENANCE_LOCK_SECONDS} seconds at most"
        );

        let started = Instant::now();
        while started.elapsed().as_secs() < MAINTENANCE_LOCK_SECONDS {
            std::thread::sleep(PAUSE);
            if self.try_migration_lock()? {
                return Ok(());
            }
        }

        Err(OpenError::MigrationLocked(self.migration_lock_holder()?))
    }

    fn try_migration_lock(&mut self) -> QueryResult<bool> {
        let attempt = format!("SELECT pg_try_advisory_xact_lock({LOCK})::text AS name");
        Ok(self.names(&attempt)? == ["true"])
    }

    fn migration_lock_holder(&mut self) -> QueryResult<Option<String>> {
        let mut holders = self.names(&format!(
            "SELECT pid::text AS name FROM pg_locks JOIN pg_database ON pg_database.oid = database
             WHERE datname = current_database() AND locktype = 'advisory' AND granted
                AND (classid::bigint << 32 | objid::bigint) = {LOCK}"
        ))?;
        Ok(holders.pop())
    }
}
