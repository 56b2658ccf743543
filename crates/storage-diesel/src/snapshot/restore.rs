//! Putting a backup in the place of a SQLite database.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::partial_name;
use crate::connection::Db;
use crate::location::Place;
use crate::sqlite::{
    Files, connect_read_only, ensure_log_is_its_own, other_process_with, with_suffix,
};
use crate::versions::Schema;
use crate::{Location, OpenError, SecretKey};

/// Checks `backup` and puts a copy of it in the place of `target`, which no process may have open.
///
/// Returns the name under which what was there is kept. A `key` must be the backup's, if it has one.
pub fn restore(
    backup: &Path,
    target: &Location,
    key: Option<&SecretKey>,
) -> Result<Option<PathBuf>, OpenError> {
    let Place::Sqlite(path) = &target.0 else {
        return Err(OpenError::NotSqlite);
    };
    let files = Files::of(path);
    check_paths(backup, &files)?;
    ensure_closed(&files)?;

    let mut source = open_checked(backup)?;
    source.check_secret_key(key)?;

    let partial = partial_name(&files.database)?;
    let restored = source
        .vacuum_into(&partial)
        .and_then(|()| replace(&files, &partial));
    let _ = fs::remove_file(&partial);
    restored
}

/// Reads all of a backup, and refuses one that [`restore`] would.
pub fn check_backup(backup: &Path) -> Result<(), OpenError> {
    open_checked(backup).map(drop)
}

/// Refuses a file that is not a whole database of Keystile's, of this version or an earlier one.
fn open_checked(backup: &Path) -> Result<Db, OpenError> {
    let backup = &std::path::absolute(backup)?;
    ensure_log_is_its_own(backup)?;

    let checked = connect_read_only(backup).and_then(|mut db| {
        if db.schema()? == Schema::Empty {
            return Err(OpenError::NoData);
        }

        match db.first_damage()? {
            Some(damage) => Err(OpenError::Damaged(damage)),
            None => Ok(db),
        }
    });

    match checked {
        Err(error) if error.is_damage() => Err(OpenError::Damaged(error.to_string())),
        other => other,
    }
}

fn check_paths(backup: &Path, files: &Files) -> io::Result<()> {
    let cause = match backup.canonicalize() {
        Err(error) => format!("the backup cannot be read: {error}"),
        Ok(backup) if backup == files.database => {
            "that is the database itself; move the backup out of its place first".to_owned()
        }
        Ok(backup) if !backup.is_file() => "the backup is not a file".to_owned(),
        Ok(_) if files.database.is_dir() => "the database's path is a folder".to_owned(),
        Ok(_) if !files.folder().is_dir() => "the database's folder does not exist".to_owned(),
        Ok(_) => return Ok(()),
    };
    Err(io::Error::new(ErrorKind::InvalidInput, cause))
}

fn ensure_closed(files: &Files) -> Result<(), OpenError> {
    // The index tells too, in case the file itself has been moved or removed.
    for path in [&files.database, &files.index] {
        if let Some(process) = other_process_with(path)? {
            return Err(OpenError::InUse(process));
        }
    }
    Ok(())
}

/// If this is cut short, a server finds the old database whole, the new one whole, or the new one
/// beside the old log, which it refuses.
fn replace(files: &Files, new: &Path) -> Result<Option<PathBuf>, OpenError> {
    give_to_owner(files, new)?;
    ensure_closed(files)?;
    let folder = File::open(files.folder())?;

    let kept = keep(files)?;
    folder.sync_all()?;

    // A supervisor may have started the server while the backup was being checked.
    ensure_closed(files)?;

    // A hot journal would be played back into the new file, and nothing would notice.
    remove_if_present(&with_suffix(&files.database, "-journal"))?;
    fs::rename(new, &files.database)?;
    folder.sync_all()?;

    remove_if_present(&files.log)?;
    remove_if_present(&files.index)?;
    folder.sync_all()?;
    Ok(kept)
}

/// A server that runs as its own user could not open a file that root has made.
fn give_to_owner(files: &Files, new: &Path) -> io::Result<()> {
    if !rustix::process::geteuid().is_root() {
        return Ok(());
    }

    let owner = files
        .database
        .metadata()
        .or_else(|_| files.folder().metadata())?;
    std::os::unix::fs::chown(new, Some(owner.uid()), Some(owner.gid()))
}

/// Gives the database and its log second names, under which they still belong together.
fn keep(files: &Files) -> io::Result<Option<PathBuf>> {
    let kept = files.unused_backup_name("replaced");

    let mut first_name = None;
    for suffix in ["", "-wal", "-journal"] {
        let (from, to) = (
            with_suffix(&files.database, suffix),
            with_suffix(&kept, suffix),
        );
        if !from.exists() {
            continue;
        }

        // Not every file system has hard links.
        if fs::hard_link(&from, &to).is_err() {
            fs::copy(&from, &to)?;
            File::open(&to)?.sync_all()?;
        }
        first_name.get_or_insert(to);
    }
    Ok(first_name)
}

fn remove_if_present(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}
