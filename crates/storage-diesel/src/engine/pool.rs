//! Pooled connections, and reads on them.

use std::time::Duration;

use domain::Fault;
use r2d2::{ManageConnection, NopErrorHandler, PooledConnection};

use super::task::{Batch, Task, finish_all};
use crate::connection::{Db, Remembered};
use crate::postgres::Host;
use crate::{Location, OpenError, SecretKey};

const LONGEST_WAIT: Duration = Duration::from_secs(2);

/// Mapped pages are the system's cache, which all readers share and none copies.
const SQLITE_MAPPED: &str = "PRAGMA mmap_size = 2000000000";

#[derive(Clone)]
pub(super) struct Pool(r2d2::Pool<Manager>);

/// All that a new connection needs.
#[derive(Clone)]
pub(super) struct Connector {
    pub(super) location: Location,
    /// On PostgreSQL, the one host that connections go to.
    pub(super) host: Option<Host>,
    pub(super) secret_key: Option<SecretKey>,
}

impl Connector {
    pub(super) fn to(&self, host: &Host) -> Self {
        Self {
            host: Some(host.clone()),
            ..self.clone()
        }
    }

    pub(super) fn connect(&self) -> Result<Db, OpenError> {
        let connected = match &self.host {
            Some(host) => host.connect(),
            None => Db::connect(&self.location),
        };

        let mut db = connected.map_err(|error| self.location.hide_password_in(error))?;
        db.secret_key = self.secret_key.clone();
        Ok(db)
    }
}

pub(super) struct Manager {
    connector: Connector,
    is_mapped: bool,
}

pub(super) type Pooled = PooledConnection<Manager>;

impl Pool {
    /// `is_mapped` lets SQLite map its file, which a scan would make resident as a whole.
    pub(super) fn new(connector: &Connector, size: u32, is_mapped: bool) -> Self {
        let builder = r2d2::Pool::builder()
            .max_size(size)
            .min_idle(Some(1))
            .max_lifetime(None)
            .connection_timeout(LONGEST_WAIT)
            // A test would double every lookup's round trips. `with_live_connection` retries instead.
            .test_on_check_out(false)
            .error_handler(Box::new(NopErrorHandler));

        let manager = Manager {
            connector: connector.clone(),
            is_mapped,
        };
        Self(builder.build_unchecked(manager))
    }

    pub(super) fn counts(&self) -> (u32, u32) {
        let state = self.0.state();
        (state.connections, state.idle_connections)
    }

    /// Hands the tasks back if a query of theirs has failed, since behind a pooler that fails the rest too.
    pub(super) fn read(&self, batch: Batch) -> Vec<Task> {
        let is_shared = matches!(batch, Batch::Shared(_));
        let mut tasks = batch.into_tasks();

        let (mut read, mut has_failed) = (Ok(()), false);
        let connection = self.with_live_connection(|db| {
            let ran = db.within_read_limits(|db| {
                if is_shared {
                    read_together(db, &mut tasks);
                } else {
                    tasks.iter_mut().for_each(|task| _ = task.run(db));
                }
            });
            has_failed = db.has_failed;
            db.has_failed |= ran.is_err();
            read = ran.map_err(Fault::unavailable);
        });

        let read = connection.map(drop).and(read);
        if is_shared && has_failed && read.is_ok() {
            return tasks;
        }
        finish_all(tasks, &read);
        Vec::new()
    }

    /// Runs `step` again whenever its connection turns out to have died, as all idle ones have
    /// after PostgreSQL restarts.
    pub(super) fn with_live_connection(
        &self,
        mut step: impl FnMut(&mut Db),
    ) -> Result<Pooled, Fault> {
        for _ in 0..=self.0.max_size() {
            let mut db = self.0.get().map_err(Fault::unavailable)?;
            step(&mut db);
            if db.is_alive() {
                return Ok(db);
            }
        }

        Err(Fault::unavailable("the database keeps closing connections"))
    }
}

/// It reads ahead after the last of the tasks was submitted, so none sees stale data.
fn read_together(db: &mut Db, tasks: &mut [Task]) {
    let subjects = tasks.iter().map(|task| task.subject().cloned()).collect();
    let Ok(found) = db.read_ahead(subjects) else {
        return;
    };

    db.remembered = Some(Remembered::default());
    for (task, read_ahead) in tasks.iter_mut().zip(found) {
        db.read_ahead = read_ahead;
        task.run(db);
    }

    db.read_ahead = None;
    db.remembered = None;
}

impl Db {
    /// Asks the database only if a query has failed. A dead connection stays marked for the pool.
    pub(super) fn is_alive(&mut self) -> bool {
        if self.has_failed {
            self.has_failed = self.execute("SELECT 1").is_err();
        }
        !self.has_failed
    }
}

impl ManageConnection for Manager {
    type Connection = Db;
    type Error = OpenError;

    fn connect(&self) -> Result<Db, OpenError> {
        let mut db = self.connector.connect()?;
        if db.is_sqlite() {
            db.execute("PRAGMA query_only = ON")?;
            db.execute(if self.is_mapped { SQLITE_MAPPED } else { "" })?;
        }
        Ok(db)
    }

    fn is_valid(&self, db: &mut Db) -> Result<(), OpenError> {
        Ok(db.execute("SELECT 1")?)
    }

    fn has_broken(&self, db: &mut Db) -> bool {
        db.has_failed
    }
}
