//! Keeping the storage from growing for ever.

use std::num::NonZeroU16;
use std::time::Duration;

use domain::{Context, Fault, housekeeping};

use crate::periodic::Periodic;

const INTERVAL: Duration = Duration::from_secs(60);

/// Leaves most of the writer's time to buyers while years of history are pruned.
const PAUSE_BETWEEN_BATCHES: Duration = Duration::from_millis(100);

pub(crate) fn start_tidying(cx: Context) -> std::io::Result<Periodic> {
    Periodic::start("housekeeping", INTERVAL, move || {
        match housekeeping::tidy(&cx) {
            Ok(()) | Err(Fault::Unsupported(_)) => {}
            Err(fault) => tracing::warn!(%fault, "housekeeping failed, and will be tried again"),
        }
        INTERVAL
    })
}

pub(crate) fn start_pruning(cx: Context, days: NonZeroU16) -> anyhow::Result<Periodic> {
    if let Err(fault @ Fault::Unsupported(_)) = housekeeping::prune_history(&cx, days).wait() {
        anyhow::bail!("KEYSTILE_EVENT_RETENTION_DAYS is set, but {fault}");
    }

    tracing::info!(
        days,
        "events and usage request ids are removed once they are this old"
    );

    let prune = move || match housekeeping::prune_history(&cx, days).wait() {
        Ok(0) => INTERVAL,
        Ok(_) => PAUSE_BETWEEN_BATCHES,
        Err(fault) => {
            tracing::warn!(%fault, "pruning events failed, and will be tried again");
            INTERVAL
        }
    };
    Ok(Periodic::start("pruning", PAUSE_BETWEEN_BATCHES, prune)?)
}
