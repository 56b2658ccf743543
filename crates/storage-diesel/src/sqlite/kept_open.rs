//! Looking at a database's files without SQLite.
//!
//! Closing any descriptor of a file drops every lock that the process has on it, SQLite's too. So
//! these descriptors stay open for as long as their files exist.

use std::fs::File;
use std::io::{self, Seek};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rustix::process::{Flock, FlockType, fcntl_getlk};

use crate::private_file::create_private_file;

static KEPT: Mutex<Vec<Arc<File>>> = Mutex::new(Vec::new());

/// What SQLite keeps at the start of a database.
pub(super) fn header(database: &Path) -> io::Result<[u8; 100]> {
    let mut header = [0; 100];
    open(database)?.read_at(&mut header, 0)?;
    Ok(header)
}

/// Copies the file alone, without its log, to a new one that only its owner can read.
pub(super) fn copy(database: &Path, to: &Path) -> io::Result<()> {
    let source = open(database)?;
    create_private_file(to)?;
    let mut target = File::options().write(true).open(to)?;

    (&*source).rewind()?;
    io::copy(&mut &*source, &mut target)?;
    target.sync_all()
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
