//! Noticing a write-ahead log that another file left behind.
//!
//! Nothing in a log says which file it is of. SQLite applies it to whatever has the database's name,
//! and so destroys a backup that was put there after a crash.

use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::Files;
use super::kept_open::{is_marked_as_having_log, other_process_with};
use super::session::{FILE_ALONE, connect_with};
use crate::OpenError;
use crate::connection::Db;
use crate::versions::Schema;

/// Reads through the log, but never moves it into the file.
const WITH_LOG: &str = "mode=ro";

/// Changes neither the file nor the log.
pub(crate) fn ensure_log_is_its_own(path: &Path) -> Result<(), OpenError> {
    let files = Files::of(path);

    // SQLite itself discards a log beside an empty file.
    if !files.has_log() || files.database.metadata()?.len() == 0 {
        return Ok(());
    }

    if is_marked_as_having_log(&files.database)? && fits_log(&files)? {
        return Ok(());
    }
    Err(OpenError::StaleLog(files.log))
}

fn fits_log(files: &Files) -> Result<bool, OpenError> {
    if other_process_with(&files.database)?.is_some() {
        return Ok(true);
    }

    // A crash in a checkpoint leaves a file that cannot be read alone, which is no fault.
    let mut alone = connect_with(&files.database, FILE_ALONE).ok();
    let is_older = alone
        .as_mut()
        .is_some_and(|db| matches!(db.schema(), Ok(Schema::Older)));

    // Reading everything takes time, so the usual crash is spared it. An upgrade does so anyway.
    if !is_older && !has_changed_since_log(files)? {
        return Ok(true);
    }
    tracing::info!("checking that the write-ahead log belongs to the database");

    match is_whole_with_log(files, alone, is_older) {
        Err(error) if error.is_damage() => Ok(false),
        other => other,
    }
}

/// A short log can replace whole tables of a small file, and leave no damage but their loss.
fn is_whole_with_log(files: &Files, alone: Option<Db>, is_older: bool) -> Result<bool, OpenError> {
    let mut with_log = connect_with(&files.database, WITH_LOG)?;
    if with_log.first_damage()?.is_some() {
        return Ok(false);
    }
    let Some(mut alone) = alone else {
        return Ok(true);
    };

    // Someone may have broken a reference by hand, long ago.
    if with_log.first_broken_reference()?.is_some() && alone.first_broken_reference() == Ok(None) {
        return Ok(false);
    }

    match newest_event(&mut alone) {
        Some(id) => Ok(!has_lost_event(&mut with_log, &id, is_older)?),
        None => Ok(true),
    }
}

/// Moving a file into place counts as a change. So does a checkpoint.
fn has_changed_since_log(files: &Files) -> std::io::Result<bool> {
    let (database, log) = (files.database.metadata()?, files.log.metadata()?);
    Ok((database.ctime(), database.ctime_nsec()) >= (log.mtime(), log.mtime_nsec()))
}

fn newest_event(db: &mut Db) -> Option<String> {
    let newest = "SELECT hex(id) AS name FROM events ORDER BY id DESC LIMIT 1";
    db.names(newest).ok()?.pop()
}

/// Pruning goes oldest first, past events that are being delivered. An older schema has no pruning.
fn has_lost_event(db: &mut Db, id: &str, is_older: bool) -> Result<bool, OpenError> {
    let at_or_before = db.names(&format!(
        "SELECT hex(id) AS name FROM events WHERE id = x'{id}' OR (
            id < x'{id}' AND id NOT IN (SELECT event_id FROM deliveries WHERE event_id IS NOT NULL)
         ) ORDER BY id DESC LIMIT 1"
    ))?;

    match at_or_before.first() {
        Some(found) => Ok(found != id),
        None => Ok(is_older),
    }
}
