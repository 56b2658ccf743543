//! The command line.

use std::io::Write;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};

use crate::Keystile;
use crate::commands::{health, secrets, serve, snapshot, token, transfer, user};
use crate::logging::LogSettings;
use crate::settings::ServeSettings;

/// A self-hosted license-key server
#[derive(Parser)]
#[command(name = "keystile", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    log: LogSettings,
}

#[derive(Subcommand)]
enum Command {
    /// Create or migrate the database, and answer requests
    Serve(Box<ServeSettings>),
    /// Exit with 0 only if the server at --listen is ready
    Health(health::Health),
    /// Manage tokens for the admin API
    #[command(subcommand)]
    Token(token::Command),
    /// Manage the dashboard's users
    #[command(subcommand)]
    User(user::Command),
    /// Import keys from a file into an item
    Import(transfer::Import),
    /// Write an item's keys to standard output as CSV
    Export(transfer::Export),
    /// Write everything to a new SQLite file, while the server runs
    Backup(snapshot::Backup),
    /// Check a backup, and put it in place of the SQLite database
    Restore(snapshot::Restore),
    /// Copy everything into an empty database of either kind
    Copy(snapshot::Copy),
    /// Manage the key that encrypts stored secrets
    #[command(subcommand)]
    Secrets(secrets::Command),
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
    /// Print the OpenAPI document
    Openapi,
}

impl Cli {
    /// clap names only the flag of a bad value, even one that came from its variable.
    pub(crate) fn parse_or_exit() -> Self {
        let mut error = match Self::try_parse() {
            Ok(cli) => return cli,
            Err(error) => error,
        };

        if let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg)
            && let Some(variable) = variable_of(&Self::command(), flag)
        {
            let both = ContextValue::String(format!("{flag}' or '{variable}"));
            error.insert(ContextKind::InvalidArg, both);
        }
        error.exit()
    }

    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        self.log.install();

        match self.command {
            Command::Serve(settings) => serve::run(parts, &settings),
            Command::Health(command) => command.run(),
            Command::Token(command) => command.run(parts),
            Command::User(command) => command.run(parts),
            Command::Import(command) => command.run(parts),
            Command::Export(command) => command.run(parts),
            Command::Backup(command) => command.run(parts),
            Command::Restore(command) => command.run(),
            Command::Copy(command) => command.run(parts),
            Command::Secrets(command) => command.run(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "keystile", &mut script);
                Ok(std::io::stdout().write_all(&script)?)
            }
            Command::Openapi => {
                parts.check()?;
                let document = http_actix::openapi_document_with(&parts.routes);
                Ok(writeln!(std::io::stdout(), "{document}")?)
            }
        }
    }
}

/// The variable behind a flag that is written as `--name <VALUE>`.
fn variable_of(command: &clap::Command, flag: &str) -> Option<String> {
    let (name, _) = flag.strip_prefix("--")?.split_once(' ')?;

    let argument = command
        .get_arguments()
        .find(|arg| arg.get_long() == Some(name));
    if let Some(variable) = argument.and_then(|arg| arg.get_env()) {
        return Some(variable.to_string_lossy().into_owned());
    }

    command
        .get_subcommands()
        .find_map(|command| variable_of(command, flag))
}
