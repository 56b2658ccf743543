//! A checked backup once a day.

mod folder;

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::Duration;

use domain::Context;
use domain::time::Time;
use http_actix::Gauge;
use storage_diesel::{CopyOptions, Location, OpenError, back_up_with};

pub(crate) use self::folder::BackupFolder;
use crate::periodic::Periodic;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// The folder is looked at often, since the clock may be set and other nodes may share it.
const INTERVAL: Duration = Duration::from_secs(5);

/// A failed backup may have filled the disk, and would do so again.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(60 * 60);

pub(crate) struct DailyBackups {
    pub(crate) cx: Context,
    pub(crate) source: Location,
    pub(crate) options: CopyOptions,
    pub(crate) folder: BackupFolder,
    pub(crate) keep: NonZeroU32,
}

impl DailyBackups {
    /// With no backup it gives the time since 1970, so that an alert on its age fires.
    pub(crate) fn age_gauge(&self) -> Gauge {
        let (cx, folder) = (self.cx.clone(), self.folder.clone());

        Gauge::new(
            "backup_age_seconds",
            "The age of the newest daily backup",
            move || match folder.age_of_newest(cx.now().into()) {
                Ok(Some(age)) => age.as_secs() as i64,
                Ok(None) | Err(_) => cx.now().timestamp(),
            },
        )
    }

    pub(crate) fn start(self) -> std::io::Result<Periodic> {
        Periodic::start("backups", Duration::ZERO, move || {
            match self.back_up_if_due() {
                Ok(()) => INTERVAL,
                Err(error) => {
                    let error = format!("{error:#}");
                    tracing::error!(
                        error,
                        "the daily backup failed, and will be tried in an hour"
                    );
                    PAUSE_AFTER_FAILURE
                }
            }
        })
    }

    fn back_up_if_due(&self) -> anyhow::Result<()> {
        let Some(_lock) = self.folder.try_lock()? else {
            return Ok(());
        };
        let now = self.cx.now();
        if self
            .folder
            .age_of_newest(now.into())?
            .is_some_and(|age| age < DAY)
        {
            return Ok(());
        }

        self.folder.remove_unfinished()?;
        let backup = self
            .write_checked(now)
            .inspect_err(|_| drop(self.folder.remove_unfinished()))?;
        tracing::info!(backup = %backup.display(), "wrote and checked the daily backup");

        Ok(self.folder.remove_oldest(self.keep, &backup)?)
    }

    fn write_checked(&self, now: Time) -> anyhow::Result<PathBuf> {
        let unfinished = self.folder.unfinished_path(now);

        let mut options = self.options.clone();
        options.source_is_served = true;

        // Nobody is there to give `--leave-out`, and the keys matter more than another program's tables.
        let left_out = match back_up_with(&self.source, &unfinished, &options) {
            Err(OpenError::NoPlace(names)) => {
                options.left_out = names.split(',').map(str::to_owned).collect();
                back_up_with(&self.source, &unfinished, &options)?
            }
            other => other?,
        };
        if !left_out.is_empty() {
            tracing::warn!(
                left_out = left_out.join(", "),
                "the daily backup lacks tables"
            );
        }
        storage_diesel::check_backup(&unfinished)?;

        Ok(self.folder.finish(now)?)
    }
}
