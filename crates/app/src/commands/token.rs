//! `keystile token`.

use std::io::Write;

use clap::Subcommand;
use domain::access::create_token_until;
use domain::time::{Time, parse_end};
use storage_diesel::OpenMode;

use super::{GrantArgs, open_beside_server, operator};
use crate::Keystile;
use crate::settings::DatabaseSettings;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print a new token, which is never shown again
    Create {
        /// What the token is for; events record it
        #[arg(long)]
        name: String,
        /// When it stops working: a time, or a date to mean through that day, UTC
        #[arg(long, value_name = "WHEN", value_parser = |text: &str| parse_end("it", text))]
        expires_at: Option<Time>,
        #[command(flatten)]
        grant: GrantArgs,
        #[command(flatten)]
        database: DatabaseSettings,
    },
}

impl Command {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        let Self::Create {
            name,
            expires_at,
            grant,
            database,
        } = self;

        let opened = open_beside_server(parts, &database, OpenMode::Create)?;
        let (_, text) =
            create_token_until(&opened.cx, operator(), name, grant.into(), expires_at).wait()??;
        Ok(writeln!(std::io::stdout(), "{}", text.expose())?)
    }
}
