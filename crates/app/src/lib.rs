//! Keystile put together: settings, command line and wiring. Only this crate names every adapter.
//!
//! [`Keystile`] is the whole program, with room for parts of your own.

mod cli;
mod commands;
mod daily_backups;
mod gauges;
mod housekeeper;
mod keystile;
mod logging;
mod opened;
mod passwords;
mod periodic;
mod server;
mod settings;
mod signer_cache;
mod signer_threads;
mod system;
mod totp;

pub use keystile::Keystile;
pub use server::Server;
