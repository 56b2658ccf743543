//! The settings of every command that opens a database.

use std::path::PathBuf;

use clap::Args;
use storage_diesel::{Location, OpenMode, OpenOptions, SecretKey};

use super::SecretSetting;

#[derive(Debug, Clone, Args)]
pub(crate) struct DatabaseSettings {
    /// A SQLite path, sqlite://PATH, postgres://… or postgresql://… [default: keystile.db]
    // Parsed later, because clap's errors would quote its password.
    #[arg(
        long,
        env = "KEYSTILE_DATABASE_URL",
        hide_env_values = true,
        value_name = "URL"
    )]
    database_url: Option<String>,

    /// Read the database's URL from this file
    #[arg(
        long,
        env = "KEYSTILE_DATABASE_URL_FILE",
        hide_env_values = true,
        value_name = "FILE"
    )]
    database_url_file: Option<PathBuf>,

    /// The key that encrypts stored secrets; `keystile secrets generate` prints one
    #[arg(
        long,
        env = "KEYSTILE_SECRET_KEY",
        hide_env_values = true,
        value_name = "KEY"
    )]
    secret_key: Option<String>,

    /// Read that key from this file
    #[arg(
        long,
        env = "KEYSTILE_SECRET_KEY_FILE",
        hide_env_values = true,
        value_name = "FILE"
    )]
    secret_key_file: Option<PathBuf>,
}

impl DatabaseSettings {
    pub(crate) fn location(&self) -> anyhow::Result<Location> {
        self.location_or("keystile.db")
    }

    pub(crate) fn secret_key(&self) -> anyhow::Result<Option<SecretKey>> {
        let setting = SecretSetting {
            flag: "secret-key",
            value: self.secret_key.as_deref(),
            file: self.secret_key_file.as_deref(),
        };
        setting.parse()
    }

    pub(crate) fn open_options(&self, mode: OpenMode) -> anyhow::Result<OpenOptions> {
        let mut options = OpenOptions::new(mode);
        options.secret_key = self.secret_key()?;
        Ok(options)
    }

    pub(super) fn location_or(&self, default: &str) -> anyhow::Result<Location> {
        let setting = SecretSetting {
            flag: "database-url",
            value: self.database_url.as_deref(),
            file: self.database_url_file.as_deref(),
        };
        if let Some(location) = setting.parse()? {
            return Ok(location);
        }

        // Hosting platforms set this name, and the data would go to a file that they throw away.
        if std::env::var_os("DATABASE_URL").is_some() {
            tracing::warn!(
                "DATABASE_URL is not used; to use that database, set KEYSTILE_DATABASE_URL"
            );
        }
        Ok(Location::sqlite(default)?)
    }
}
