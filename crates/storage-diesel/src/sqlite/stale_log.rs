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

    let newest_event = alone.and_then(|mut db| newest_event(&mut db));
    let checked = connect_with(&files.database, WITH_LOG).and_then(|mut db| {
        let is_lost = match newest_event {
            Some(id) => has_lost_event(&mut db, &id, is_older)?,
            None => false,
        };
        Ok(!is_lost && db.first_damage()?.is_none())
    });

    match checked {
        Err(OpenError::Unreachable(text)) if text.contains("malformed") => Ok(false),
        other => other,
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

/// A short log can replace whole tables of a small file, and leave no damage but their loss.
///
/// Events are removed only oldest first, and not at all under an older schema.
fn has_lost_event(db: &mut Db, id: &str, is_older: bool) -> Result<bool, OpenError> {
    let at_or_before = db.names(&format!(
        "SELECT hex(id) AS name FROM events WHERE id <= x'{id}' ORDER BY id DESC LIMIT 1"
    ))?;

    match at_or_before.first() {
        Some(found) => Ok(found != id),
        None => Ok(is_older),
    }
}
