//! Deleting the bytes that no release has.

use super::FileId;
use crate::error::if_supported;
use crate::storage::{self, Mode};
use crate::{Context, Fault};

const AT_ONCE: u32 = 1000;

/// Deletes the files that were removed, and those whose upload has stopped. It blocks.
pub fn remove_loose_files(cx: &Context) -> Result<(), Fault> {
    if !cx.stores_files() {
        return Ok(());
    }

    let now = cx.now();
    let due = storage::run(cx, Mode::Read, move |db| {
        db.loose_files()?.due(now, AT_ONCE)
    });
    for id in if_supported(due.wait())?.unwrap_or_default() {
        remove_loose_file(cx, id)?;
    }
    Ok(())
}

/// The bytes go first, so that a failure leaves them on the list.
pub(super) fn remove_loose_file(cx: &Context, id: FileId) -> Result<(), Fault> {
    let deleted = cx.file_store()?.delete(id);
    deleted.map_err(|error| {
        Fault::unavailable(format!("the stored file {id} cannot be deleted: {error}"))
    })?;

    storage::run(cx, Mode::Write, move |db| db.loose_files()?.delete(id)).wait()
}
