//! Keystile's HTTP interface: the public API, the admin API and the pages.
//!
//! Start at `routes`, the table of every path with its guard. A handler reads the request, calls
//! one use case and writes the reply.

mod admin;
mod deadline;
mod endpoint;
mod error;
mod extension;
mod extract;
mod gate;
mod health;
mod hex;
mod metrics;
mod mount;
mod openapi;
mod pages;
mod public;
mod releases;
mod repeats;
mod routes;
mod served_document;
mod server;
mod settings;
mod shared_body;
mod shops;
mod slots;
mod terms;
mod timestamp;
mod transfer;

pub use deadline::with_deadline;
pub use error::{ApiError, Reply};
pub use extension::Routes;
pub use extract::{AdminJson, Caller, Cx, PathId, PublicJson, Query};
pub use metrics::Gauge;
pub use mount::check_routes;
pub use openapi::{openapi_document, openapi_document_with};
pub use pages::{Form, Visit};
pub use server::HttpServer;
pub use settings::{HttpSettings, RateLimit};
pub use shops::with_built_in_shops;
