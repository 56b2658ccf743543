//! Setting a client up.

mod counts;
mod former_seats;
mod lifecycle;
mod machines;
mod offline;
mod online;

pub use counts::{KeyStatus, Usage};
pub use machines::Machine;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use chrono::NaiveDate;

use crate::cache::{Cache, KEY, TOKEN};
use crate::server::Server;
use crate::token::PublicKey;
use crate::{Error, machine};

/// One app's license on this machine. Clones share the same files.
#[derive(Clone)]
pub struct Client {
    server: Server,
    /// The app's own item, and then its other editions.
    items: Vec<String>,
    public_key: PublicKey,
    cache: Cache,
    /// Where an example that was copied from 0.1.0 kept its files.
    example: Cache,
    machine: String,
    label: Option<String>,
    build_date: Option<NaiveDate>,
    clock: Arc<dyn Fn() -> SystemTime + Send + Sync>,
}

impl Client {
    /// A client that keeps its files in `folder`. The item's project needs verification on.
    pub fn new(
        server_url: &str,
        item_id: &str,
        public_key_pem: &str,
        folder: impl Into<PathBuf>,
    ) -> Result<Self, Error> {
        let item = plain_item_id(item_id)?;
        let folder = folder.into();
        let cache = Cache::new(folder.join(format!("keystile-{item}")));

        let client = Self {
            server: Server::new(server_url)?,
            public_key: PublicKey::from_pem(public_key_pem)?,
            machine: machine::id(&item, &cache)?,
            items: vec![item],
            cache,
            example: Cache::new(folder),
            label: machine::computer_name(),
            build_date: None,
            clock: Arc::new(SystemTime::now),
        };

        client.inherit_from_example();
        Ok(client)
    }

    /// Accepts the keys of one more item of the same project. Trials are of the first item.
    pub fn with_edition(mut self, item_id: &str) -> Result<Self, Error> {
        self.items.push(plain_item_id(item_id)?);
        self.inherit_from_example();
        Ok(self)
    }

    /// Gives the machine a name that the buyer will recognise, in place of the computer's.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self {
            label: Some(label.into()),
            ..self
        }
    }

    /// Says when this version was built, for licenses with an update window.
    #[must_use]
    pub fn with_build_date(self, date: NaiveDate) -> Self {
        Self {
            build_date: Some(date),
            ..self
        }
    }

    /// Uses a machine id of your own.
    #[must_use]
    pub fn with_machine_id(self, id: impl Into<String>) -> Self {
        Self {
            machine: id.into(),
            ..self
        }
    }

    /// Waits this long for the server, in place of 10 seconds.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.server.timeout = timeout;
        self
    }

    /// Tells the time by `clock`, for tests.
    #[must_use]
    pub fn with_clock(self, clock: impl Fn() -> SystemTime + Send + Sync + 'static) -> Self {
        Self {
            clock: Arc::new(clock),
            ..self
        }
    }

    /// The id to show a buyer who needs an air-gapped token.
    pub fn machine_id(&self) -> &str {
        &self.machine
    }

    /// The id of the public key, to show beside it.
    pub fn kid(&self) -> &str {
        &self.public_key.kid
    }

    /// The key that was activated last.
    pub fn key(&self) -> Option<String> {
        self.cache.read(KEY).filter(|key| !key.is_empty())
    }

    /// False while the folder cannot be written. The app runs, but its next launch knows only what
    /// was saved before.
    pub fn is_saved(&self) -> bool {
        self.cache.is_saved(KEY) && self.cache.is_saved(TOKEN)
    }
}

fn plain_item_id(text: &str) -> Result<String, Error> {
    let id = text.trim().to_ascii_lowercase();
    if is_uuid(&id) {
        Ok(id)
    } else {
        Err(Error::ItemId)
    }
}

fn is_uuid(text: &str) -> bool {
    let lengths = text.split('-').map(str::len);
    lengths.eq([8, 4, 4, 4, 12]) && text.chars().all(|c| c == '-' || c.is_ascii_hexdigit())
}
