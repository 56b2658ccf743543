//! `keystile backup` and `keystile copy`.

use std::path::PathBuf;

use anyhow::Context as _;
use clap::Args;
use storage_diesel::Location;

use crate::logging::name_database;
use crate::settings::DatabaseSettings;

#[derive(Args)]
pub(crate) struct Backup {
    /// The SQLite file to write, which must not exist
    file: PathBuf,
    #[command(flatten)]
    database: DatabaseSettings,
}

#[derive(Args)]
pub(crate) struct Copy {
    /// An empty database of either kind
    #[arg(long, value_name = "URL")]
    to: String,
    #[command(flatten)]
    database: DatabaseSettings,
}

impl Backup {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let source = self.database.location()?;
        let file = self.file.display();
        name_database(&source);
        storage_diesel::back_up(&source, &self.file)
            .with_context(|| format!("cannot back up {source} to {file}"))?;
        eprintln!("Wrote {file}. It holds every key and signing key, so guard it.");
        Ok(())
    }
}

impl Copy {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let (source, target): (_, Location) =
            (self.database.location()?, self.to.parse().context("--to")?);
        name_database(&source);
        storage_diesel::copy(&source, &target)
            .with_context(|| format!("cannot copy {source} to {target}"))?;
        eprintln!("Copied everything to {target}.");
        Ok(())
    }
}
