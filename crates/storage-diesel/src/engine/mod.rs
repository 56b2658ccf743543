//! Runs jobs: on which thread, on which connection, in which transaction.
//!
//! Lookups, long reads and writes each have their own bounded lane, so none can hold up another.

mod lane;
mod lookup_batcher;
mod pool;
mod postgres;
mod sightings;
mod sqlite;
mod task;

use std::sync::Arc;

use domain::activation::Sighting;
use domain::storage::{Errand, Job, Mode, Storage};

use self::lane::Lane;
use self::lookup_batcher::LookupBatcher;
use self::pool::{Connector, Pool};
use self::sightings::Sightings;
use self::task::Task;
use crate::location::Place;
use crate::{Location, OpenError, OpenMode, OpenOptions, migrate};

const READ_THREADS: u32 = 2;

/// The [`Storage`] port on a SQLite file or a PostgreSQL database.
pub struct DieselStorage {
    pools: [Pool; 2],
    lookups: Lookups,
    reads: Lane,
    writes: Arc<Lane>,
    sightings: Sightings,
}

enum Lookups {
    /// On SQLite, where a lookup is quicker than handing it to another thread.
    Batched(LookupBatcher),
    Queued(Lane),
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
        let secret_key = migrate::prepare(location, options)?;
        let connector = &Connector {
            location: location.clone(),
            secret_key,
        };

        let (pool, lookups, writes) = match location.0 {
            Place::Sqlite(_) => {
                let cores =
                    std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32);
                // A connection for each HTTP worker, and some for background work.
                let pool = Pool::new(connector, cores + 4, true);
                let lookups = Lookups::Batched(LookupBatcher::new(&pool));
                let writes = sqlite::writer(connector.connect()?)?;

                (pool, lookups, writes)
            }
            Place::Postgres(_) => {
                let shared = options.connections.max(4) - READ_THREADS;
                let lookup_threads = (shared / 3).max(1);

                let pool = Pool::new(connector, shared, false);
                let lookups = Lane::of_readers("lookup", lookup_threads, &pool)?;
                let writes = postgres::writers(shared - lookup_threads, &pool)?;

                (pool, Lookups::Queued(lookups), writes)
            }
        };
        let writes = Arc::new(writes);

        let read_pool = Pool::new(connector, READ_THREADS, false);
        let reads = Lane::of_readers("read", READ_THREADS, &read_pool)?;

        Ok(Self {
            sightings: Sightings::start(writes.clone())?,
            pools: [pool, read_pool],
            lookups,
            reads,
            writes,
        })
    }

    /// Writes the last-seen times that are still waiting, and lets queued jobs finish. Later
    /// writes fail. Dropping the storage does the same.
    pub fn close(&self) {
        self.sightings.stop();
        self.writes.close();
        self.reads.close();
        match &self.lookups {
            Lookups::Batched(batcher) => batcher.run_all(),
            Lookups::Queued(lane) => lane.close(),
        }
    }

    /// The state of the pool and the queues.
    pub fn load(&self) -> Load {
        let counts = self.pools.each_ref().map(Pool::counts);
        Load {
            open_connections: counts.iter().map(|(open, _)| open).sum(),
            idle_connections: counts.iter().map(|(_, idle)| idle).sum(),
            queued_lookups: match &self.lookups {
                Lookups::Batched(_) => 0,
                Lookups::Queued(lane) => lane.queued(),
            },
            queued_reads: self.reads.queued(),
            queued_writes: self.writes.queued(),
            unwritten_sightings: self.sightings.waiting(),
        }
    }
}

impl Storage for DieselStorage {
    fn submit(&self, mode: Mode, job: Box<dyn Job>) -> Option<Errand> {
        let task = Task::Job {
            job,
            span: tracing::Span::current(),
            fault: None,
        };

        match (mode, &self.lookups) {
            (Mode::Lookup, Lookups::Batched(batcher)) => return Some(batcher.push(task)),
            (Mode::Lookup, Lookups::Queued(lane)) => lane.push(task),
            (Mode::Read, _) => self.reads.push(task),
            (Mode::Write, _) => self.writes.push(task),
        }
        None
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
