//! What each command does.

mod demo;
mod demo_history;
pub(crate) mod serve;
pub(crate) mod snapshot;
pub(crate) mod token;
pub(crate) mod transfer;
pub(crate) mod user;

use std::sync::Arc;

use anyhow::Context as _;
use clap::Args;
use domain::Context;
use domain::access::{Actor, Grant, Role};
use domain::catalog::ProjectId;
use storage_diesel::{DieselStorage, Location, Upgrade};

use crate::Keystile;
use crate::settings::DatabaseSettings;

/// The use cases on an open storage. Dropping it writes what the database still holds in memory.
pub(crate) struct Opened {
    pub(crate) cx: Context,
    /// Absent when the program was given a storage of its own.
    pub(crate) database: Option<Arc<DieselStorage>>,
}

impl Drop for Opened {
    fn drop(&mut self) {
        self.database.iter().for_each(|database| database.close());
    }
}

pub(crate) fn open(
    parts: &Keystile,
    location: &Location,
    upgrade: Upgrade,
    connections: u32,
) -> anyhow::Result<Opened> {
    if let Some(storage) = &parts.storage {
        return Ok(Opened { cx: parts.context(storage.clone()), database: None });
    }
    crate::logging::name_database(location);
    let database = DieselStorage::open(location, upgrade, connections);
    let database =
        Arc::new(database.with_context(|| format!("cannot open the database {location}"))?);
    Ok(Opened { cx: parts.context(database.clone()), database: Some(database) })
}

/// Opens the database for a command that may run beside a server.
fn open_beside_server(parts: &Keystile, settings: &DatabaseSettings) -> anyhow::Result<Opened> {
    open(parts, &settings.location()?, Upgrade::Refused, 4)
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
        Self { role: args.role, project_id: args.project }
    }
}
