//! Announcing and removing what has run out. No key depends on this to work, or to stop.

use std::num::NonZeroU16;

use chrono::TimeDelta;

use crate::error::if_supported;
use crate::storage::{self, Mode};
use crate::time::Time;
use crate::{Context, Fault, Pending};

/// The most rows that one write removes, so that it holds up no activation.
const BATCH: u32 = 1000;

/// Removes old history.
pub trait HistoryPruning {
    /// Removes up to `limit` events from before `time`, oldest first, and says how many. It keeps
    /// those that a delivery has yet to send.
    fn prune_events(&mut self, time: Time, limit: u32) -> Result<usize, Fault>;

    /// Forgets up to `limit` usage requests from before `time`, and says how many.
    fn prune_usage_requests(&mut self, time: Time, limit: u32) -> Result<usize, Fault>;
}

/// Removes a batch of the events and usage request ids that are older than `days`, and says how
/// many. Counts of uses and the overview's totals stay as they are.
pub fn prune_history(cx: &Context, days: NonZeroU16) -> Pending<usize> {
    let time = cx.now() - TimeDelta::days(days.get().into());

    storage::run(cx, Mode::Write, move |db| {
        let history = db.history_pruning()?;
        Ok(history.prune_events(time, BATCH)? + history.prune_usage_requests(time, BATCH)?)
    })
}

/// Does one round of housekeeping, and blocks until it is done. Any number of nodes may run it.
pub fn tidy(cx: &Context) -> Result<(), Fault> {
    let now = cx.now();
    crate::activation::remove_lapsed_seats(cx)?;
    crate::license::announce_expiries(cx)?;

    let long_ago = now - crate::outbox::KEPT_FOR;
    loop {
        let pruned = storage::run(cx, Mode::Write, move |db| {
            db.deliveries()?.prune(long_ago, BATCH)
        });
        if pruned.wait()? == 0 {
            break;
        }
    }

    storage::run(cx, Mode::Write, move |db| db.logins()?.prune(now)).wait()?;
    storage::run(cx, Mode::Write, move |db| db.tallies()?.prune(now)).wait()?;
    if_supported(storage::run(cx, Mode::Write, move |db| db.challenges()?.prune(now)).wait())?;
    if_supported(storage::run(cx, Mode::Write, move |db| db.reset_links()?.prune(now)).wait())?;

    let month_ago = now - crate::activation::TRANSFER_WINDOW;
    if_supported(
        storage::run(cx, Mode::Write, move |db| {
            db.former_seats()?.prune(month_ago)
        })
        .wait(),
    )?;

    let day_ago = now - crate::repeat::KEPT_FOR;
    if_supported(storage::run(cx, Mode::Write, move |db| db.receipts()?.prune(day_ago)).wait())?;

    crate::release::remove_loose_files(cx)
}
