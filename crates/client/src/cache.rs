//! The client's files. Each has one value, so that damage to one spares the others.

use std::collections::HashMap;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) const KEY: &str = "key";
pub(crate) const TOKEN: &str = "token";
pub(crate) const CLOCK: &str = "clock";
pub(crate) const MACHINE: &str = "machine";
pub(crate) const FORMER: &str = "former";

/// What could not be written, or as `None` removed.
type Unsaved = HashMap<&'static str, Option<String>>;

/// A folder that cannot be written is no reason to lock a buyer out, so memory stands in for it.
#[derive(Clone)]
pub(crate) struct Cache {
    folder: PathBuf,
    unsaved: Arc<Mutex<Unsaved>>,
}

impl Cache {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            unsaved: Arc::default(),
        }
    }

    /// A file that is not text reads as empty, which nothing takes for a good value.
    pub(crate) fn read(&self, name: &str) -> Option<String> {
        if let Some(value) = self.unsaved().get(name) {
            return value.clone();
        }

        let bytes = std::fs::read(self.folder.join(name)).ok()?;
        let text = String::from_utf8(bytes).unwrap_or_default();
        Some(text.trim().to_owned())
    }

    pub(crate) fn write(&self, name: &'static str, value: &str) {
        match self.write_file(name, value) {
            Ok(()) => self.unsaved().remove(name),
            Err(_) => self.unsaved().insert(name, Some(value.to_owned())),
        };
    }

    pub(crate) fn remove(&self, name: &'static str) {
        let path = self.folder.join(name);

        match std::fs::remove_file(&path) {
            Err(error) if error.kind() != ErrorKind::NotFound && path.exists() => {
                self.unsaved().insert(name, None)
            }
            _ => self.unsaved().remove(name),
        };
    }

    pub(crate) fn is_saved(&self, name: &str) -> bool {
        !self.unsaved().contains_key(name)
    }

    fn unsaved(&self) -> MutexGuard<'_, Unsaved> {
        self.unsaved.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Leaves the old value or the new one, whenever the app is killed. Only this user can read it.
    fn write_file(&self, name: &str, value: &str) -> io::Result<()> {
        std::fs::create_dir_all(&self.folder)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(value.as_bytes())?;

        // The clock is written by `check`, which must not wait for the disk.
        if name != CLOCK {
            file.as_file().sync_all()?;
        }

        file.persist(self.folder.join(name))
            .map_err(|failure| failure.error)?;
        Ok(())
    }
}
