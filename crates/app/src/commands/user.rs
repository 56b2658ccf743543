//! `keystile user`.

use std::io::{IsTerminal, stdin};

use anyhow::ensure;
use clap::Subcommand;
use domain::{Secret, access};
use storage_diesel::OpenMode;

use super::{GrantArgs, open_beside_server, operator};
use crate::Keystile;
use crate::settings::DatabaseSettings;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Add a user; asks for the password, or reads it from standard input
    Create {
        email: String,
        #[command(flatten)]
        grant: GrantArgs,
        #[command(flatten)]
        database: DatabaseSettings,
    },
    /// Set a user's password, end their logins and turn their second factor off
    ResetPassword {
        email: String,
        #[command(flatten)]
        database: DatabaseSettings,
    },
}

impl Command {
    pub(crate) fn run(self, parts: &Keystile) -> anyhow::Result<()> {
        match self {
            Self::Create {
                email,
                grant,
                database,
            } => {
                let opened = open_beside_server(parts, &database, OpenMode::Create)?;
                let password = read_password()?;

                let user =
                    access::create_user(&opened.cx, operator(), email, &password, grant.into())??;
                eprintln!("{} can now sign in at /admin.", user.email);
            }
            Self::ResetPassword { email, database } => {
                let opened = open_beside_server(parts, &database, OpenMode::Existing)?;
                let password = read_password()?;

                access::reset_password(&opened.cx, operator(), email, &password)??;
                eprintln!("The password is changed, and any second factor is off.");
            }
        }
        Ok(())
    }
}

fn read_password() -> anyhow::Result<Secret> {
    if !stdin().is_terminal() {
        let line = match stdin().lines().next() {
            Some(line) => line?,
            None => String::new(),
        };
        return Ok(line.into());
    }

    let password = rpassword::prompt_password("Password: ")?;
    let repeated = rpassword::prompt_password("Once more: ")?;
    ensure!(password == repeated, "the two passwords differ");
    Ok(password.into())
}
