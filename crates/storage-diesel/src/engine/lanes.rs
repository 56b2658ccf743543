//! The lanes and pools that work on one SQLite file or one PostgreSQL server.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use domain::storage::{Errand, Mode};

use super::lane::Lane;
use super::lookup_batcher::LookupBatcher;
use super::pool::{Connector, Pool};
use super::task::Task;
use super::{Load, postgres, sqlite};
use crate::sqlite::Files;
use crate::{OpenError, OpenMode};

const READ_THREADS: u32 = 2;

/// Lookups, long reads and writes each run on threads of their own, so none can hold up another.
pub(super) struct Lanes {
    pools: [Pool; 2],
    lookups: Lookups,
    reads: Lane,
    writes: Lane,
}

enum Lookups {
    /// On SQLite, where a lookup is quicker than handing it to another thread.
    Batched(LookupBatcher),
    Queued(Lane),
}

/// The lanes that jobs go to now. A failover replaces them.
#[derive(Clone)]
pub(super) struct CurrentLanes(Arc<RwLock<Arc<Lanes>>>);

impl CurrentLanes {
    pub(super) fn new(lanes: Lanes) -> Self {
        Self(Arc::new(RwLock::new(Arc::new(lanes))))
    }

    pub(super) fn read(&self) -> RwLockReadGuard<'_, Arc<Lanes>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn write(&self) -> RwLockWriteGuard<'_, Arc<Lanes>> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// For work that waits, and so must hold no lock.
    pub(super) fn get(&self) -> Arc<Lanes> {
        self.read().clone()
    }
}

impl Lanes {
    pub(super) fn on_sqlite(
        connector: &Connector,
        files: Files,
        mode: OpenMode,
    ) -> Result<Self, OpenError> {
        let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32);

        // A connection for each HTTP worker, and some for background work.
        let pool = Pool::new(connector, cores + 4, true);
        let lookups = Lookups::Batched(LookupBatcher::new(&pool));
        let writes = sqlite::writer(connector.connect()?, files, mode)?;

        Self::with_reads(connector, pool, lookups, writes)
    }

    pub(super) fn on_postgres(connector: &Connector, connections: u32) -> Result<Self, OpenError> {
        let shared = connections.max(4) - READ_THREADS;
        let lookup_threads = (shared / 3).max(1);

        let pool = Pool::new(connector, shared, false);
        let lookups = Lookups::Queued(Lane::of_readers("lookup", lookup_threads, &pool)?);
        let writes = postgres::writers(shared - lookup_threads, &pool)?;

        Self::with_reads(connector, pool, lookups, writes)
    }

    fn with_reads(
        connector: &Connector,
        pool: Pool,
        lookups: Lookups,
        writes: Lane,
    ) -> Result<Self, OpenError> {
        let read_pool = Pool::new(connector, READ_THREADS, false);
        let reads = Lane::of_readers("read", READ_THREADS, &read_pool)?;

        Ok(Self {
            pools: [pool, read_pool],
            lookups,
            reads,
            writes,
        })
    }

    pub(super) fn push(&self, mode: Mode, task: Task) -> Option<Errand> {
        match (mode, &self.lookups) {
            (Mode::Lookup, Lookups::Batched(batcher)) => return Some(batcher.push(task)),
            (Mode::Lookup, Lookups::Queued(lane)) => lane.push(task),
            (Mode::Read, _) => self.reads.push(task),
            (Mode::Write, _) => self.writes.push(task),
        }
        None
    }

    pub(super) fn close(&self) {
        self.writes.close();
        self.reads.close();
        match &self.lookups {
            Lookups::Batched(batcher) => batcher.run_all(),
            Lookups::Queued(lane) => lane.close(),
        }
    }

    pub(super) fn abandon(&self, reason: &'static str) {
        if let Lookups::Queued(lane) = &self.lookups {
            lane.abandon(reason);
        }
        self.reads.abandon(reason);
        self.writes.abandon(reason);
    }

    /// The part of the load that the lanes know.
    pub(super) fn load(&self) -> Load {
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
            unwritten_sightings: 0,
            log_bytes: 0,
        }
    }
}
