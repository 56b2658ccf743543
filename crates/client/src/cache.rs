//! The client's files. Each has one value, so that damage to one spares the others.

use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

pub(crate) const KEY: &str = "key";
pub(crate) const TOKEN: &str = "token";
pub(crate) const CLOCK: &str = "clock";
pub(crate) const MACHINE: &str = "machine";

#[derive(Clone)]
pub(crate) struct Cache(pub(crate) PathBuf);

impl Cache {
    /// A file that is not text reads as empty, which nothing takes for a good value.
    pub(crate) fn read(&self, name: &str) -> Option<String> {
        let bytes = std::fs::read(self.0.join(name)).ok()?;
        let text = String::from_utf8(bytes).unwrap_or_default();
        Some(text.trim().to_owned())
    }

    /// Leaves the old value or the new one, whenever the app is killed. Only this user can read it.
    pub(crate) fn write(&self, name: &str, value: &str) -> io::Result<()> {
        std::fs::create_dir_all(&self.0)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.0)?;
        file.write_all(value.as_bytes())?;

        // The clock is written by `check`, which must not wait for the disk.
        if name != CLOCK {
            file.as_file().sync_all()?;
        }

        file.persist(self.0.join(name))
            .map_err(|failure| failure.error)?;
        Ok(())
    }

    pub(crate) fn remove(&self, name: &str) -> io::Result<()> {
        match std::fs::remove_file(self.0.join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }
}
