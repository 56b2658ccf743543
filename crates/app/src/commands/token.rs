//! `keystile token`.

use std::io::Write;

use clap::Subcommand;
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
        #[command(flatten)]
        grant: GrantArgs,
        #[command(flatten)]
        database: DatabaseSettings,
    },
}

impl Command {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        let Self::Create { name, grant, database } = self;
        let opened = open_beside_server(parts, &database, OpenMode::Create)?;
        let (_, text) =
            domain::access::create_token(&opened.cx, operator(), name, grant.into()).wait()??;
        Ok(writeln!(std::io::stdout(), "{}", text.expose())?)
    }
}
