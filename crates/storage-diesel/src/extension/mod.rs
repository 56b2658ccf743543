//! A team's own tables.

mod migrations;
mod query;

pub use migrations::Migrations;
pub use query::{Connection, with_connection};
