//! Removing what has run out. No rule depends on this; it keeps tables from growing for ever.

use crate::error::if_supported;
use crate::storage::{self, Mode};
use crate::{Context, Fault};

/// Does one round of housekeeping, and blocks until it is done. Any number of nodes may run it.
pub fn tidy(cx: &Context) -> Result<(), Fault> {
    let now = cx.now();
    crate::activation::remove_lapsed_seats(cx)?;

    let long_ago = now - crate::outbox::KEPT_FOR;
    loop {
        let pruned = storage::run(cx, Mode::Write, move |db| {
            db.deliveries()?.prune(long_ago, 1000)
        });
        if pruned.wait()? == 0 {
            break;
        }
    }

    storage::run(cx, Mode::Write, move |db| db.logins()?.prune(now)).wait()?;
    storage::run(cx, Mode::Write, move |db| db.tallies()?.prune(now)).wait()?;
    if_supported(storage::run(cx, Mode::Write, move |db| db.challenges()?.prune(now)).wait())?;
    if_supported(storage::run(cx, Mode::Write, move |db| db.reset_links()?.prune(now)).wait())?;

    Ok(())
}
