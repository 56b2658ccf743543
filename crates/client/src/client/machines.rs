//! The machines that hold a key's seats.

use chrono::{DateTime, Utc};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Client;
use super::counts::parse;
use crate::Error;

/// Of 1,000 machines each. It keeps a server that never stops from holding the app up.
const MOST_PAGES: usize = 100;

/// One of a key's seats, to show to a buyer who must choose which to give up.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// The seat's id, for [`Client::replace`].
    pub id: String,
    /// The name that its app gave.
    pub label: Option<String>,
    /// When it last asked the server.
    pub last_seen_at: DateTime<Utc>,
    /// It has an air-gapped token, so it cannot be replaced.
    pub locked: bool,
    /// Whether it is this one.
    pub this_machine: bool,
}

impl Client {
    /// Lists a key's machines, newest first. The key need not be activated here.
    pub fn machines(&self, key: &str) -> Result<Vec<Machine>, Error> {
        self.machines_for(key.trim(), &self.machine)
    }

    /// The id of the seat that a machine holds. A key that is refused has none.
    pub(super) fn seat_of(&self, key: &str, machine: &str) -> Result<Option<String>, Error> {
        match self.machines_for(key, machine) {
            Ok(machines) => Ok(machines
                .into_iter()
                .find(|it| it.this_machine)
                .map(|it| it.id)),
            Err(Error::Refused(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn machines_for(&self, key: &str, machine: &str) -> Result<Vec<Machine>, Error> {
        let mut machines = Vec::new();
        let mut cursor = Value::Null;

        for _ in 0..MOST_PAGES {
            let body = json!({"key": key, "machine_id": machine, "cursor": cursor});
            let reply = self.server.ask("/keys/machines", Some(body))?;
            machines.extend(parse::<Vec<Machine>>(&reply["machines"])?);

            cursor = reply["next_cursor"].clone();
            if cursor.is_null() {
                break;
            }
        }
        Ok(machines)
    }
}
