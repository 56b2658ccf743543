//! Keystile put together: settings, command line and wiring. Only this crate names every adapter.
//!
//! [`Keystile`] is the whole program, with room for parts of your own.

mod background;
mod cli;
mod commands;
mod keystile;
mod logging;
mod passwords;
mod server;
mod settings;
mod system;

pub use keystile::Keystile;
pub use server::Server;
