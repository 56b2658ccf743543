//! `keystile backup`, `restore` and `copy`.

use std::path::PathBuf;

use anyhow::Context as _;
use clap::Args;
use storage_diesel::{CopyOptions, Location};

use crate::Keystile;
use crate::logging::name_database;
use crate::settings::DatabaseSettings;

#[derive(Args)]
pub(crate) struct Backup {
    /// The SQLite file to write, which must not exist
    file: PathBuf,
    #[command(flatten)]
    other_tables: OtherTables,
    #[command(flatten)]
    database: DatabaseSettings,
}

#[derive(Args)]
pub(crate) struct Restore {
    /// The backup, which is only read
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
    other_tables: OtherTables,
    #[command(flatten)]
    database: DatabaseSettings,
}

#[derive(Args)]
struct OtherTables {
    /// Go without these tables, or TABLE.COLUMN, which are not Keystile's and which the target lacks
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    leave_out: Vec<String>,
}

impl OtherTables {
    fn options(self, parts: &Keystile) -> CopyOptions {
        let mut options = parts.copy_options();
        options.left_out = self.leave_out;
        options
    }
}

impl Backup {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        let source = self.database.location()?;
        let file = self.file.display();
        let options = self.other_tables.options(parts);

        name_database(&source);
        let left_out = storage_diesel::back_up_with(&source, &self.file, &options)
            .with_context(|| format!("cannot back up {source} to {file}"))?;

        eprintln!("Wrote {file}. It holds every key and signing key, so guard it.");
        eprintln!(
            "It does not hold the files of releases. If there are any, copy their folder too."
        );
        if !left_out.is_empty() {
            eprintln!("It lacks {}.", left_out.join(", "));
        }
        Ok(())
    }
}

impl Restore {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let target = self.database.location()?;
        let key = self.database.secret_key()?;
        let file = self.file.display();

        name_database(&target);
        let kept = storage_diesel::restore(&self.file, &target, key.as_ref())
            .with_context(|| format!("cannot restore {file} to {target}"))?;

        eprintln!("Restored {file} to {target}.");
        if let Some(kept) = kept {
            eprintln!("What was there is kept as {}.", kept.display());
        }
        Ok(())
    }
}

impl Copy {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        let source = self.database.location()?;
        let target: Location = self.to.parse().context("--to")?;
        let options = self.other_tables.options(parts);

        name_database(&source);
        let left_out = storage_diesel::copy_with(&source, &target, &options)
            .with_context(|| format!("cannot copy {source} to {target}"))?;

        if left_out.is_empty() {
            eprintln!("Copied everything to {target}.");
        } else {
            eprintln!("Copied all but {} to {target}.", left_out.join(", "));
        }
        Ok(())
    }
}
