//! Removing what has run out. No rule depends on this; it keeps tables from growing for ever.

use crate::storage::{self, Mode};
use crate::{Context, Fault};

/// Does one round of housekeeping, and blocks until it is done. Any number of nodes may run it.
pub fn tidy(cx: &Context) -> Result<(), Fault> {
    let now = cx.now();
    crate::activation::remove_lapsed_seats(cx)?;
    storage::run(cx, Mode::Write, move |db| db.tallies()?.prune(now)).wait()
}
