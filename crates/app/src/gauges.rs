//! The database's readings, for `/metrics`.

use std::sync::Arc;

use http_actix::Gauge;
use storage_diesel::{DieselStorage, Load};

pub(crate) fn gauges(database: &Arc<DieselStorage>) -> Vec<Gauge> {
    let gauge = |name, help, read: fn(Load) -> usize| {
        let database = database.clone();
        Gauge::new(name, help, move || read(database.load()) as i64)
    };

    vec![
        gauge(
            "db_connections",
            "Pooled connections that are open",
            |load| load.open_connections as usize,
        ),
        gauge(
            "db_idle_connections",
            "Pooled connections that are idle",
            |load| load.idle_connections as usize,
        ),
        gauge(
            "db_queued_lookups",
            "Lookups that wait for a thread",
            |load| load.queued_lookups,
        ),
        gauge(
            "db_queued_reads",
            "Long reads that wait for a thread",
            |load| load.queued_reads,
        ),
        gauge(
            "db_queued_writes",
            "Writes that wait for a transaction",
            |load| load.queued_writes,
        ),
        gauge(
            "db_unwritten_sightings",
            "Last-seen times that are not written yet",
            |load| load.unwritten_sightings,
        ),
        gauge(
            "db_log_bytes",
            "The size of SQLite's write-ahead log",
            |load| load.log_bytes as usize,
        ),
    ]
}
