//! The files that make up a SQLite database.

use std::path::{Path, PathBuf};

use rustix::fs::{Access, access};
use rustix::io::Errno;

#[derive(Clone)]
pub(crate) struct Files {
    pub(crate) database: PathBuf,
    /// The write-ahead log, which holds the latest commits.
    pub(crate) log: PathBuf,
    /// The log's index, which SQLite can make again.
    pub(crate) index: PathBuf,
}

impl Files {
    /// SQLite follows links, and keeps the others beside the file that it arrives at.
    pub(crate) fn of(path: &Path) -> Self {
        let database = followed(path);

        Self {
            log: with_suffix(&database, "-wal"),
            index: with_suffix(&database, "-shm"),
            database,
        }
    }

    pub(crate) fn folder(&self) -> &Path {
        self.database.parent().unwrap_or(Path::new("/"))
    }

    /// The first of these, or their folder, that this process may not write to.
    pub(crate) fn read_only_part(&self) -> Option<&Path> {
        let parts = [&*self.database, &self.log, &self.index, self.folder()];
        parts.into_iter().find(|path| is_read_only(path))
    }

    /// `NAME.LABEL.TIME.bak`, beside the database.
    pub(crate) fn unused_backup_name(&self, label: &str) -> PathBuf {
        let mut second = chrono::Utc::now().timestamp();
        loop {
            let name = with_suffix(&self.database, &format!(".{label}.{second}.bak"));
            if !name.exists() && !with_suffix(&name, "-wal").exists() {
                return name;
            }

            second += 1;
        }
    }

    pub(super) fn has_log(&self) -> bool {
        self.log_bytes() > 0
    }

    pub(crate) fn log_bytes(&self) -> u64 {
        self.log.metadata().map_or(0, |log| log.len())
    }
}

/// Follows links even to a file that is not there yet.
fn followed(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;

    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { break };
        path.pop();
        path.push(target);
    }
    path.canonicalize().unwrap_or(path)
}

pub(super) fn is_read_only(path: &Path) -> bool {
    matches!(
        access(path, Access::WRITE_OK),
        Err(Errno::ACCESS | Errno::ROFS | Errno::PERM)
    )
}

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
