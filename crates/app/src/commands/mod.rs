//! What each command does.

mod demo;
mod demo_history;
pub(crate) mod health;
pub(crate) mod secrets;
pub(crate) mod serve;
pub(crate) mod snapshot;
pub(crate) mod token;
pub(crate) mod transfer;
pub(crate) mod user;

use clap::Args;
use domain::access::{Actor, Grant, Role};
use domain::catalog::ProjectId;
use storage_diesel::OpenMode;

use crate::Keystile;
use crate::opened::{Opened, open};
use crate::settings::DatabaseSettings;

/// Opens the database for a command that may run beside a server.
fn open_beside_server(
    parts: &Keystile,
    settings: &DatabaseSettings,
    mode: OpenMode,
) -> anyhow::Result<Opened> {
    open(parts, &settings.location()?, &settings.open_options(mode)?)
}

/// Whoever can run commands on the server can read its database too.
fn operator() -> Actor {
    Actor::operator("cli")
}

#[derive(Args)]
pub(crate) struct GrantArgs {
    /// admin, support or viewer
    #[arg(long, default_value = "admin")]
    role: Role,
    /// Confine it to the project with this id
    #[arg(long, value_name = "ID")]
    project: Option<ProjectId>,
}

impl From<GrantArgs> for Grant {
    fn from(args: GrantArgs) -> Self {
        Self::new(args.role, args.project)
    }
}
