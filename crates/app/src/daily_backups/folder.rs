//! The folder of daily backups. Only files with names of its own making are ever touched.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io;
use std::num::NonZeroU32;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use chrono::NaiveDateTime;
use domain::time::Time;

use super::DAY;

const NAME: &str = "keystile-%Y%m%dT%H%M%SZ.db";
const UNFINISHED: &str = ".unfinished";

#[derive(Clone)]
pub(crate) struct BackupFolder(PathBuf);

impl BackupFolder {
    /// Makes the folder if need be, and refuses one that cannot be written to.
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        DirBuilder::new().recursive(true).mode(0o700).create(path)?;
        tempfile::tempfile_in(path)?;

        Ok(Self(std::path::absolute(path)?))
    }

    /// Gives nothing while another node that shares the folder holds it.
    pub(super) fn try_lock(&self) -> io::Result<Option<File>> {
        let folder = File::open(&self.0)?;

        match folder.try_lock() {
            Err(TryLockError::WouldBlock) => Ok(None),
            // A file system without such locks is no reason to go without backups.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(folder)),
        }
    }

    pub(super) fn age_of_newest(&self, now: SystemTime) -> io::Result<Option<Duration>> {
        let mut ages = Vec::new();
        for backup in self.backups()? {
            match now.duration_since(time_of(&backup)?) {
                Ok(age) => ages.push(age),
                // The clock has stepped back. One that was far ahead must not stop all backups.
                Err(ahead) if ahead.duration() < DAY => ages.push(Duration::ZERO),
                Err(_) => {}
            }
        }

        Ok(ages.into_iter().min())
    }

    pub(super) fn unfinished_path(&self, time: Time) -> PathBuf {
        self.0.join(format!("{}{UNFINISHED}", time.format(NAME)))
    }

    /// Gives the backup that was begun at `time` its name, and that time.
    pub(super) fn finish(&self, time: Time) -> io::Result<PathBuf> {
        let unfinished = self.unfinished_path(time);
        let backup = self.0.join(time.format(NAME).to_string());

        File::open(&unfinished)?.set_modified(time.into())?;
        fs::rename(unfinished, &backup)?;
        File::open(&self.0)?.sync_all()?;
        Ok(backup)
    }

    /// Removes what a backup that failed or was cut short has left.
    pub(super) fn remove_unfinished(&self) -> io::Result<()> {
        for file in self.files_whose_name_goes_on(|rest| rest.starts_with(UNFINISHED))? {
            fs::remove_file(file)?;
        }
        Ok(())
    }

    /// Leaves `keep` backups, and `latest` among them whatever the clock did.
    pub(super) fn remove_oldest(&self, keep: NonZeroU32, latest: &Path) -> io::Result<()> {
        let mut others = self.backups()?;
        others.retain(|backup| backup != latest);
        others.sort();

        for backup in others.iter().rev().skip(keep.get() as usize - 1) {
            fs::remove_file(backup)?;
        }
        Ok(())
    }

    fn backups(&self) -> io::Result<Vec<PathBuf>> {
        self.files_whose_name_goes_on(str::is_empty)
    }

    /// `is_wanted` is given what follows a backup's name.
    fn files_whose_name_goes_on(
        &self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> io::Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for entry in fs::read_dir(&self.0)? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();

            if let Ok((_, rest)) = NaiveDateTime::parse_and_remainder(&name, NAME)
                && is_wanted(rest)
            {
                files.push(entry.path());
            }
        }
        Ok(files)
    }
}

/// The earlier of the times in its name and on its file, since copying a file makes it look new.
fn time_of(backup: &Path) -> io::Result<SystemTime> {
    let modified = backup.metadata()?.modified()?;
    let name = backup.file_name().unwrap_or_default().to_string_lossy();

    match NaiveDateTime::parse_from_str(&name, NAME) {
        Ok(named) => Ok(modified.min(named.and_utc().into())),
        Err(_) => Ok(modified),
    }
}
