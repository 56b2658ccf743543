//! `keystile secrets`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context as _;
use clap::{Args, Subcommand};
use storage_diesel::SecretKey;

use crate::logging::name_database;
use crate::settings::{DatabaseSettings, SecretSetting};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print a new key for KEYSTILE_SECRET_KEY
    Generate,
    /// Move the stored secrets from KEYSTILE_SECRET_KEY to a new key, or to none
    Rotate {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        database: DatabaseSettings,
    },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Target {
    /// The key to encrypt them with from now on
    #[arg(
        long,
        env = "KEYSTILE_NEW_SECRET_KEY",
        hide_env_values = true,
        value_name = "KEY"
    )]
    new_secret_key: Option<String>,
    /// Read that key from this file
    #[arg(
        long,
        env = "KEYSTILE_NEW_SECRET_KEY_FILE",
        hide_env_values = true,
        value_name = "FILE"
    )]
    new_secret_key_file: Option<PathBuf>,
    /// Store them unencrypted
    #[arg(long)]
    to_none: bool,
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Generate => {
                let key = SecretKey::generate()?;
                Ok(writeln!(std::io::stdout(), "{}", key.expose())?)
            }
            Self::Rotate { target, database } => rotate(&target, &database),
        }
    }
}

fn rotate(target: &Target, database: &DatabaseSettings) -> anyhow::Result<()> {
    let location = database.location()?;
    let old = database.secret_key()?;
    let new = SecretSetting {
        flag: "new-secret-key",
        value: target.new_secret_key.as_deref(),
        file: target.new_secret_key_file.as_deref(),
    };
    let new: Option<SecretKey> = new.parse()?;

    name_database(&location);
    storage_diesel::change_secret_key(&location, old.as_ref(), new.as_ref())
        .with_context(|| format!("cannot finish rotating the secrets of {location}"))?;

    if target.to_none {
        eprintln!("The secrets are unencrypted. Start every server without KEYSTILE_SECRET_KEY.");
    } else {
        eprintln!(
            "The secrets are under the new key. Start every server with it as KEYSTILE_SECRET_KEY."
        );
    }
    eprintln!("Earlier backups are unchanged, so keep the key that they need.");
    Ok(())
}
