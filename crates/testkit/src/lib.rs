//! What extensions of Keystile are tested with.
//!
//! ```
//! let server = testkit::TestServer::start(app::Keystile::new());
//!
//! let body = testkit::json!({"item_id": server.item().id.to_string()});
//! assert_eq!(server.admin().post("/api/v1/admin/keys", body).status, 201);
//! ```
//!
//! Everything here panics when it fails, as a test should.

#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

pub mod mocks;
pub mod suite;

mod builders;
mod client;
mod clock;
mod cluster;
mod database;
mod server;
mod threads;

pub use builders::{AttemptBuilder, ClaimsBuilder, MailBuilder, sample_license};
pub use client::{Client, Response};
pub use clock::TestClock;
pub use database::TestDatabase;
pub use serde_json::json;
pub use server::TestServer;
pub use threads::{at_once, eventually};
