//! The life of a license in an app, from first launch to uninstall.

use serde_json::json;

use super::Client;
use super::online::SeatAction;
use crate::cache::{CLOCK, KEY, TOKEN};
use crate::{Error, License, Outage, Refusal, State};

impl Client {
    /// Takes a seat with the key that the buyer entered, and then frees an earlier key's. A key that
    /// fails leaves an earlier one be.
    pub fn activate(&self, key: &str) -> Result<State, Error> {
        self.verify(key.trim(), SeatAction::Take)
            .or_else(State::of_error)
    }

    /// As [`activate`](Self::activate), in place of one of the key's [machines](Self::machines).
    pub fn replace(&self, key: &str, seat_id: &str) -> Result<State, Error> {
        self.verify(key.trim(), SeatAction::Replace(seat_id))
            .or_else(State::of_error)
    }

    /// Starts this machine's trial. An app that has a license, or a key that may work again, is refreshed
    /// instead.
    pub fn start_trial(&self) -> Result<State, Error> {
        let present = self.refresh()?;
        let is_over = matches!(
            present,
            State::Refused(Refusal::InvalidKey | Refusal::KeyRevoked | Refusal::ActivationNotFound)
        );
        if present.license().is_some() || (self.key().is_some() && !is_over) {
            return Ok(present);
        }

        let path = format!("/items/{}/trial", self.items[0]);
        let body = json!({"machine_id": self.machine, "label": self.label});
        let reply = match self.server.ask(&path, Some(body)) {
            Ok(reply) => reply,
            Err(error) => return State::of_error(error),
        };

        let key = reply["key"].as_str().unwrap_or_default();
        let state = self.activate(key)?;

        // The trial came with a seat, which an app that gets no token cannot use.
        if matches!(state, State::Refused(_)) {
            let _ = self.free_seat(key, &self.machine);
        }
        Ok(state)
    }

    /// Renews the token once half its life is over, or if it is no good.
    pub fn refresh(&self) -> Result<State, Error> {
        let is_young = |license: &License| {
            let twice_halfway = license.verified_at.timestamp() + license.good_until.timestamp();
            self.now(license).is_some_and(|now| now * 2 < twice_halfway)
        };

        match self.check() {
            State::Licensed(license) if is_young(&license) && self.former_seats().is_empty() => {
                Ok(State::Licensed(license))
            }
            cached if self.key().is_none() => Ok(cached),
            _ => self.heartbeat(),
        }
    }

    /// Renews the token now, and with it a floating seat. Any other that was freed stays free. An
    /// online-only app calls this on every launch, and runs only on [`State::Licensed`].
    pub fn heartbeat(&self) -> Result<State, Error> {
        let state = match self.key() {
            Some(key) => self
                .verify(&key, SeatAction::Renew)
                .or_else(State::of_error)?,
            None if self.check().license().is_some() => {
                State::Unreachable(Outage::new("there is no key to ask with"))
            }
            None => self.check(),
        };
        let Some(outage) = state.outage() else {
            return Ok(state);
        };

        match self.check() {
            State::Licensed(license) => Ok(State::Offline(license, outage.clone())),
            State::VerifyAgain => Ok(state),
            other => Ok(other),
        }
    }

    /// Gives a floating seat back, as on exit. The key is kept, so the next refresh takes a seat again.
    pub fn release_seat(&self) -> Result<(), Error> {
        self.free_seat(&self.key().ok_or(Error::NoKey)?, &self.machine)?;

        self.cache.remove(TOKEN);
        Ok(())
    }

    /// Frees the seat and clears the cache. After an error the seat may still be held, and the cache
    /// stays: try again after an outage, and ask for the new key after [`Refusal::InvalidKey`].
    pub fn deactivate(&self) -> Result<(), Error> {
        match self.key() {
            Some(key) => {
                self.free_former_seats()?;
                self.free_seat(&key, &self.machine)?;
            }
            None if self.has_unexpired_token() => return Err(Refusal::ActivationLocked.into()),
            None => {}
        }

        for name in [TOKEN, KEY, CLOCK] {
            self.cache.remove(name);
        }
        Ok(())
    }
}
