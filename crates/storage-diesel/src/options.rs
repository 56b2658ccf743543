//! How a database is to be opened.

use crate::{OpenMode, SecretKey};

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
}

impl OpenOptions {
    /// The fewest connections, and no secret key.
    pub fn new(mode: OpenMode) -> Self {
        Self { mode, connections: 4, secret_key: None }
    }
}
