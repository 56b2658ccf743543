//! Licenses an app against a Keystile server, online or offline.
//!
//! Only a token that verifies with the public key built into the app licenses it. An outage is
//! never taken for a refusal. Calls block, and need no async runtime.
//!
//! ```no_run
//! # fn main() -> Result<(), keystile_client::Error> {
//! # let (item_id, public_key, key) = ("", "", "");
//! let client = keystile_client::Client::new("https://keys.example.com", item_id, public_key, "state")?;
//! client.activate(key)?; // on the first launch
//! if client.check().license().is_some() { /* run */ } // on later ones, without the network
//! client.refresh()?; // in the background
//! # Ok(())
//! # }
//! ```

mod cache;
mod client;
mod clock;
mod error;
mod machine;
mod refusal;
mod server;
mod state;
mod token;

pub use client::{Client, KeyStatus, Machine, Usage};
pub use error::{Error, Outage};
pub use refusal::Refusal;
pub use state::State;
pub use token::License;
