//! Opening the storage that a server or a command works on.

use std::sync::Arc;

use anyhow::Context as _;
use domain::Context;
use storage_diesel::{DieselStorage, Location, OpenOptions};

use crate::Keystile;

/// The use cases on an open storage. Dropping it writes what the database still holds in memory.
pub(crate) struct Opened {
    pub(crate) cx: Context,
    /// Absent when the program was given a storage of its own.
    pub(crate) database: Option<Arc<DieselStorage>>,
}

impl Drop for Opened {
    fn drop(&mut self) {
        if let Some(database) = &self.database {
            database.close();
        }
    }
}

pub(crate) fn open(
    parts: &Keystile,
    location: &Location,
    options: &OpenOptions,
) -> anyhow::Result<Opened> {
    parts.check()?;

    if let Some(storage) = &parts.storage {
        anyhow::ensure!(
            options.secret_key.is_none(),
            "KEYSTILE_SECRET_KEY is set, but this program's own storage cannot encrypt with it"
        );
        return Ok(Opened {
            cx: parts.context(storage.clone()),
            database: None,
        });
    }

    let mut options = options.clone();
    options.migrations.clone_from(&parts.migrations);

    crate::logging::name_database(location);
    let database = DieselStorage::open_with(location, &options)
        .with_context(|| format!("cannot open the database {location}"))?;
    let database = Arc::new(database);

    Ok(Opened {
        cx: parts.context(database.clone()),
        database: Some(database),
    })
}
