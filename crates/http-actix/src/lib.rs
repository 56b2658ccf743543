//! Keystile's HTTP interface: the public API, the admin API and the pages.
//!
//! Start at `routes`, the table of every path with its guard. A handler reads the request, calls
//! one use case and writes the reply.

mod admin;
mod deadline;
mod endpoint;
mod error;
mod extract;
mod gate;
mod health;
mod metrics;
mod mount;
mod openapi;
mod pages;
mod public;
mod routes;
mod served_document;
mod server;
mod settings;
mod shared_body;
mod slots;
mod stripe;
mod timestamp;
mod transfer;

pub use metrics::Gauge;
pub use openapi::openapi_document;
pub use server::HttpServer;
pub use settings::{HttpSettings, RateLimit};
