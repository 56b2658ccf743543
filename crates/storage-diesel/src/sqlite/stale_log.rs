//! Noticing a write-ahead log that another file left behind.
//!
//! SQLite applies a log to whatever has the database's name, and so destroys a backup that was put
//! there after a crash. A log's [stamp](super::stamp) usually settles whose it is. Where it cannot,
//! the two are read together.

use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::session::{FILE_ALONE, WITH_LOG, connect_with};
use super::stamp::Stamp;
use super::{Files, kept_open};
use crate::OpenError;
use crate::connection::Db;

/// The byte of a database's header that is 2 if it uses a write-ahead log. In a backup it is 1.
const READ_VERSION_OFFSET: usize = 19;

const FIRST_WITH_PRUNING: &str = "0006";

/// Changes neither the file nor the log.
pub(crate) fn ensure_log_is_its_own(path: &Path) -> Result<(), OpenError> {
    let files = Files::of(path);
    if !files.has_log() {
        return Ok(());
    }

    // SQLite would discard the log, and start with nothing.
    if !files.database.metadata().is_ok_and(|file| file.len() > 0) {
        return Err(OpenError::LogWithoutFile(files.log));
    }

    match fits_log(&files) {
        Ok(true) => Ok(()),
        Err(error) if !error.is_damage() => Err(error),
        _ => Err(OpenError::StaleLog(files.log)),
    }
}

fn fits_log(files: &Files) -> Result<bool, OpenError> {
    let header = kept_open::header(&files.database)?;
    if header[READ_VERSION_OFFSET] != 2 {
        return Ok(false);
    }
    if kept_open::other_process_with(&files.database)?.is_some() {
        return Ok(true);
    }

    let stamp = Stamp::in_header(&header);
    let mut with_log = connect_with(&files.database, WITH_LOG)?;
    if !with_log.read_stamp()?.fits(stamp) {
        return Ok(false);
    }

    // Reading everything takes time, so the usual crash is spared it.
    let has_changed = has_changed_since_log(files)?;
    if stamp.is_set() && !has_changed {
        return Ok(true);
    }

    tracing::info!("checking that the write-ahead log belongs to the database");
    let is_whole = is_whole_with_log(files, with_log)?;

    if is_whole && has_changed && !stamp.is_set() && files.read_only_part().is_none() {
        keep_copy(files)?;
    }
    Ok(is_whole)
}

/// A log that holds all of a small database fits any earlier copy of it, and would undo a restore.
fn keep_copy(files: &Files) -> std::io::Result<()> {
    let copy = files.unused_backup_name("before-log");
    kept_open::copy(&files.database, &copy)?;

    tracing::warn!(
        copy = %copy.display(),
        "the database's file changed after its log did, and the log is applied to it; if the file \
         was a backup, stop the server and give this copy of it to `keystile restore`"
    );
    Ok(())
}

/// A short log can replace whole tables of a small file, and leave no damage but their loss.
fn is_whole_with_log(files: &Files, mut with_log: Db) -> Result<bool, OpenError> {
    if with_log.first_damage()?.is_some() {
        return Ok(false);
    }

    // A crash in a checkpoint leaves a file that cannot be read alone, which is no fault.
    let Ok(mut alone) = connect_with(&files.database, FILE_ALONE) else {
        return Ok(true);
    };

    // Someone may have broken a reference by hand, long ago.
    if with_log.first_broken_reference()?.is_some() && alone.first_broken_reference() == Ok(None) {
        return Ok(false);
    }

    match newest_event(&mut alone) {
        Some(id) => Ok(!has_lost_event(&mut with_log, &id)?),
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

/// Pruning goes oldest first, past events that are being delivered.
fn has_lost_event(db: &mut Db, id: &str) -> Result<bool, OpenError> {
    let at_or_before = db.names(&format!(
        "SELECT hex(id) AS name FROM events WHERE id = x'{id}' OR (
            id < x'{id}' AND id NOT IN (SELECT event_id FROM deliveries WHERE event_id IS NOT NULL)
         ) ORDER BY id DESC LIMIT 1"
    ))?;

    match at_or_before.first() {
        Some(found) => Ok(found != id),
        None => Ok(!db
            .own_versions()?
            .iter()
            .any(|version| version == FIRST_WITH_PRUNING)),
    }
}
