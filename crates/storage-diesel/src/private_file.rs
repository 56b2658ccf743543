//! Files that only their owner can read, since a database holds signing keys.

use std::fs::{OpenOptions, Permissions};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::Path;

/// Makes an empty file that only its owner can read. SQLite gives its journals the same mode.
pub(crate) fn create_private_file(path: &Path) -> std::io::Result<()> {
    OpenOptions::new()
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(path)
        .map(drop)
}

/// Takes away others' access to a file that was made or copied by other means.
pub(crate) fn make_private(path: &Path) {
    let is_open = path
        .metadata()
        .is_ok_and(|file| file.permissions().mode() & 0o077 != 0);
    if is_open && let Err(error) = std::fs::set_permissions(path, Permissions::from_mode(0o600)) {
        tracing::warn!(%error, "other users can read the database, which holds signing keys");
    }
}
