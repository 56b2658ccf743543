//! Keystile's storage port on SQLite and PostgreSQL, through diesel and r2d2.
//!
//! Both databases share one schema and one set of queries. What only one of them needs is in
//! `sqlite` or `postgres`. `engine` decides on which thread and in which transaction a job runs.

mod column;
mod connection;
mod engine;
mod error;
mod extension;
mod location;
mod migrate;
mod options;
mod postgres;
mod prepared;
mod private_file;
mod repositories;
mod schema;
mod secrets;
mod snapshot;
mod sqlite;
mod versions;

pub use engine::{DieselStorage, Load};
pub use error::OpenError;
pub use extension::{Connection, Migrations, with_connection};
pub use location::Location;
pub use migrate::OpenMode;
pub use options::OpenOptions;
pub use secrets::{SecretKey, change_secret_key};
pub use snapshot::{CopyOptions, back_up, back_up_with, check_backup, copy, copy_with, restore};
