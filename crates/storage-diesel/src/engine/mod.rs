//! Runs jobs: on which thread, on which connection, in which transaction.

mod failover;
mod key_lines;
mod lane;
mod lanes;
mod lookup_batcher;
mod pool;
mod postgres;
mod queue;
mod sightings;
mod sqlite;
mod task;

use domain::activation::Sighting;
use domain::storage::{Errand, Job, Mode, Storage};

use self::failover::Failover;
use self::lanes::{CurrentLanes, Lanes};
use self::pool::Connector;
use self::sightings::Sightings;
use self::task::Task;
use crate::location::Place;
use crate::migrate::Ready;
use crate::postgres::Url;
use crate::sqlite::Files;
use crate::{Location, OpenError, OpenMode, OpenOptions, migrate};

/// The [`Storage`] port on a SQLite file or a PostgreSQL database.
pub struct DieselStorage {
    lanes: CurrentLanes,
    sightings: Sightings,
    /// Only on PostgreSQL.
    failover: Option<Failover>,
    /// Only on SQLite.
    files: Option<Files>,
}

/// How busy the storage is.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Load {
    /// Pooled connections that are open.
    pub open_connections: u32,
    /// Those of them that are not in use.
    pub idle_connections: u32,
    /// Lookups that wait for a thread.
    pub queued_lookups: usize,
    /// Long reads that wait for a thread.
    pub queued_reads: usize,
    /// Writes that wait for a transaction.
    pub queued_writes: usize,
    /// Last-seen times that are not written yet.
    pub unwritten_sightings: usize,
    /// The size of SQLite's write-ahead log.
    pub log_bytes: u64,
}

impl DieselStorage {
    /// Opens the database, creating it if need be. PostgreSQL gets at most `connections`, which
    /// is raised to 4 if lower.
    pub fn open(location: &Location, mode: OpenMode, connections: u32) -> Result<Self, OpenError> {
        let options = OpenOptions {
            connections,
            ..OpenOptions::new(mode)
        };
        Self::open_with(location, &options)
    }

    /// As [`Self::open`], with every option.
    pub fn open_with(location: &Location, options: &OpenOptions) -> Result<Self, OpenError> {
        let Ready { secret_key, host } = migrate::prepare(location, options)?;
        let connector = Connector {
            location: location.clone(),
            host,
            secret_key,
        };

        match &location.0 {
            Place::Sqlite(path) => {
                let files = Files::of(path);
                let lanes = Lanes::on_sqlite(&connector, files.clone(), options.mode)?;
                Self::on(CurrentLanes::new(lanes), None, Some(files))
            }
            Place::Postgres(url) => {
                let lanes = CurrentLanes::new(Lanes::on_postgres(&connector, options.connections)?);

                // A command such as `export` may read a standby, and stays on it.
                let failover = match connector.host.clone() {
                    Some(host) if host.state.is_writable => Some(Failover::start(
                        Url::new(url),
                        host,
                        connector,
                        options.connections,
                        lanes.clone(),
                    )?),
                    _ => None,
                };
                Self::on(lanes, failover, None)
            }
        }
    }

    fn on(
        lanes: CurrentLanes,
        failover: Option<Failover>,
        files: Option<Files>,
    ) -> Result<Self, OpenError> {
        Ok(Self {
            sightings: Sightings::start(lanes.clone())?,
            lanes,
            failover,
            files,
        })
    }

    /// Writes the last-seen times that are still waiting, and lets queued jobs finish. Later
    /// writes fail. Dropping the storage does the same.
    pub fn close(&self) {
        self.sightings.stop();
        if let Some(failover) = &self.failover {
            failover.stop();
        }

        self.lanes.get().close();
    }

    /// The state of the pool and the queues.
    pub fn load(&self) -> Load {
        Load {
            unwritten_sightings: self.sightings.waiting(),
            log_bytes: self.files.as_ref().map_or(0, Files::log_bytes),
            ..self.lanes.read().load()
        }
    }
}

impl Storage for DieselStorage {
    fn submit(&self, mode: Mode, job: Box<dyn Job>) -> Option<Errand> {
        self.lanes.read().push(mode, Task::of_job(job))
    }

    fn note_seen(&self, sighting: Sighting) {
        self.sightings.note(sighting);
    }
}

impl Drop for DieselStorage {
    fn drop(&mut self) {
        // A job holds its context and so the storage, which a lane's own thread may thus drop.
        // That thread cannot wait for itself, so the lanes then wind down unwatched.
        if !lane::is_lane_thread() {
            self.close();
        }
    }
}
