//! How a database is to be opened.

use crate::{Migrations, OpenMode, SecretKey};

/// The settings of a [`DieselStorage`](crate::DieselStorage).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OpenOptions {
    /// How much opening may change the database.
    pub mode: OpenMode,
    /// The most connections to PostgreSQL. It is raised to 4 if lower.
    pub connections: u32,
    /// The key that secrets are encrypted with.
    ///
    /// [`OpenMode::Migrate`] encrypts those that are clear, and refuses encrypted ones without it.
    /// The other modes leave them as they are, and fail only when one is needed.
    pub secret_key: Option<SecretKey>,
    /// A team's own. They are applied, in this order, whenever Keystile's may be.
    pub migrations: Vec<Migrations>,
}

impl OpenOptions {
    /// The fewest connections, and no secret key.
    pub fn new(mode: OpenMode) -> Self {
        Self {
            mode,
            connections: 4,
            secret_key: None,
            migrations: Vec::new(),
        }
    }
}
