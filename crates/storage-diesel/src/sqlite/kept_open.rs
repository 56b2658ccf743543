//! Looking at a database's files without SQLite.
//!
//! Closing any descriptor of a file drops every lock that the process has on it, SQLite's too. So
//! these descriptors stay open for as long as their files exist.

use std::fs::File;
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rustix::process::{Flock, FlockType, fcntl_getlk};

static KEPT: Mutex<Vec<Arc<File>>> = Mutex::new(Vec::new());

/// The byte of a database's header that is 2 if it uses a write-ahead log.
const READ_VERSION_OFFSET: u64 = 19;

pub(super) fn is_marked_as_having_log(database: &Path) -> io::Result<bool> {
    let mut version = [0];
    open(database)?.read_at(&mut version, READ_VERSION_OFFSET)?;
    Ok(version == [2])
}

/// The id of another process in which SQLite has this file open, or 0 for one in another container.
pub(crate) fn other_process_with(path: &Path) -> io::Result<Option<i32>> {
    if !path.exists() {
        return Ok(None);
    }

    let lock = fcntl_getlk(open(path)?, &Flock::from(FlockType::WriteLock))?;
    Ok(lock.map(|lock| lock.pid.map_or(0, |pid| pid.as_raw_pid())))
}

fn open(path: &Path) -> io::Result<Arc<File>> {
    let wanted = path.metadata()?;
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.retain(|file| file.metadata().is_ok_and(|file| file.nlink() > 0));

    for file in kept.iter() {
        let found = file.metadata()?;
        if (found.dev(), found.ino()) == (wanted.dev(), wanted.ino()) {
            return Ok(file.clone());
        }
    }

    let file = Arc::new(File::open(path)?);
    kept.push(file.clone());
    Ok(file)
}
