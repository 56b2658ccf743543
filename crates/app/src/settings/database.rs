//! The settings of every command that opens a database.

use anyhow::Context as _;
use clap::Args;
use storage_diesel::{Location, OpenMode, OpenOptions, SecretKey};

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

    /// The key that encrypts stored secrets; `keystile secrets generate` prints one
    #[arg(
        long,
        env = "KEYSTILE_SECRET_KEY",
        hide_env_values = true,
        value_name = "KEY"
    )]
    secret_key: Option<String>,
}

impl DatabaseSettings {
    pub(crate) fn location(&self) -> anyhow::Result<Location> {
        self.location_or("keystile.db")
    }

    pub(crate) fn secret_key(&self) -> anyhow::Result<Option<SecretKey>> {
        let Some(text) = &self.secret_key else {
            return Ok(None);
        };

        let key = text.parse().context("--secret-key (KEYSTILE_SECRET_KEY)")?;
        Ok(Some(key))
    }

    pub(crate) fn open_options(&self, mode: OpenMode) -> anyhow::Result<OpenOptions> {
        let mut options = OpenOptions::new(mode);
        options.secret_key = self.secret_key()?;
        Ok(options)
    }

    pub(super) fn location_or(&self, default: &str) -> anyhow::Result<Location> {
        let text = self.database_url.as_deref().unwrap_or(default);
        text.parse()
            .context("--database-url (KEYSTILE_DATABASE_URL)")
    }
}
