//! Seats that this app took under an earlier key or machine id, and has yet to give back.

use serde::{Deserialize, Serialize};

use super::Client;
use crate::Error;
use crate::cache::{FORMER, KEY, MACHINE, TOKEN};

/// The examples that sellers copied from 0.1.0 made a UUID for their machine id.
const EXAMPLES_ID_LENGTH: usize = 36;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct FormerSeat {
    key: String,
    machine: String,
}

impl Client {
    pub(super) fn former_seats(&self) -> Vec<FormerSeat> {
        let stored = self.cache.read(FORMER).unwrap_or_default();
        serde_json::from_str(&stored).unwrap_or_default()
    }

    pub(super) fn note_former_seat(&self, key: String, machine: String) {
        let seat = FormerSeat { key, machine };
        let mut seats = self.former_seats();

        if !seats.contains(&seat) {
            seats.push(seat);
            self.cache
                .write(FORMER, &serde_json::json!(seats).to_string());
        }
    }

    /// Only an outage is an error.
    pub(super) fn free_former_seats(&self) -> Result<(), Error> {
        let seats = self.former_seats();
        if seats.is_empty() {
            return Ok(());
        }

        // An earlier key may be another spelling of the present one, which only the server can tell.
        let present = self.seat_of(&self.key().unwrap_or_default(), &self.machine)?;
        for FormerSeat { key, machine } in &seats {
            let held = self.seat_of(key, machine)?;
            if held.is_some()
                && held != present
                && let Err(Error::Outage(outage)) = self.free_seat(key, machine)
            {
                return Err(outage.into());
            }
        }

        self.remove_example(&seats);
        self.cache.remove(FORMER);
        Ok(())
    }

    /// The id of this key's seat, if the app took it under another machine id.
    pub(super) fn inherited_seat(&self, key: &str) -> Result<Option<String>, Error> {
        match self
            .former_seats()
            .iter()
            .find(|seat| seat.machine != self.machine)
        {
            Some(former) => self.seat_of(key, &former.machine),
            None => Ok(None),
        }
    }

    /// Takes on the key in an example's files. Its token is not trusted: whoever copies those files
    /// copies its machine id too.
    pub(super) fn inherit_from_example(&self) {
        let example = &self.example;
        let (Some(key), Some(machine)) = (example.read(KEY), example.read(MACHINE)) else {
            return;
        };
        if key.is_empty() || machine.len() != EXAMPLES_ID_LENGTH || self.key().is_some() {
            return;
        }

        let token = example.read(TOKEN).unwrap_or_default();
        if !token.is_empty()
            && self
                .public_key
                .verify(&token, &self.items, &machine)
                .is_none()
        {
            return;
        }

        self.note_former_seat(key.clone(), machine);
        self.cache.write(KEY, &key);
    }

    /// Until its seat is gone, the example must go on working, in case the app is rolled back.
    fn remove_example(&self, freed: &[FormerSeat]) {
        let machine = self.example.read(MACHINE);

        if freed
            .iter()
            .any(|seat| Some(&seat.machine) == machine.as_ref())
            && self.cache.is_saved(KEY)
        {
            for name in [KEY, TOKEN, MACHINE, "latest"] {
                self.example.remove(name);
            }
        }
    }
}
