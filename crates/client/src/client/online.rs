//! Asking the server for a token, and giving a seat back.

use serde_json::{Value, json};

use super::Client;
use crate::cache::{KEY, TOKEN};
use crate::{Error, Outage, Refusal, State, clock, machine};

/// What is to happen if this machine holds no seat.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SeatAction<'a> {
    Take,
    /// Take the place of the seat with this id.
    Replace(&'a str),
    /// Take none.
    Renew,
}

impl Client {
    pub(super) fn verify(&self, key: &str, action: SeatAction) -> Result<State, Error> {
        let nonce = machine::random()?;
        let reply = self.ask_for_token(key, action, &nonce)?;

        let token = reply["token"].as_str().unwrap_or_default();
        let license = self
            .read_token(token)
            .filter(|license| license.nonce.as_ref() == Some(&nonce));
        let license = license.ok_or_else(|| {
            Outage::new("the answer holds no fresh token for this item and machine")
        })?;

        if action != SeatAction::Renew {
            self.change_key(Some(key));
        } else if self.key().as_deref() != Some(key) {
            // The buyer has entered another key meanwhile, or has uninstalled.
            return Ok(self.check());
        }
        self.cache.write(TOKEN, token);
        clock::synchronise(
            &self.cache,
            self.local_time(),
            license.verified_at.timestamp(),
        );

        // After an outage they stay noted, for the next refresh.
        let _ = self.free_former_seats();

        // A token that was made just now has expired only by a clock that is far ahead.
        match self.state_of(license) {
            State::VerifyAgain => Ok(State::ClockProblem),
            state => Ok(state),
        }
    }

    /// Notes that the seat of an earlier key is to be freed.
    pub(super) fn change_key(&self, key: Option<&str>) {
        if let Some(earlier) = self.key().filter(|earlier| Some(earlier.as_str()) != key) {
            self.note_former_seat(earlier, self.machine.clone());
        }

        match key {
            Some(key) => self.cache.write(KEY, key),
            None => self.cache.remove(KEY),
        }
    }

    fn ask_for_token(&self, key: &str, action: SeatAction, nonce: &str) -> Result<Value, Error> {
        let replace = match action {
            SeatAction::Replace(seat_id) => Some(seat_id.to_owned()),
            SeatAction::Take | SeatAction::Renew => self.inherited_seat(key)?,
        };
        let body = json!({
            "key": key,
            "machine_fingerprint": self.machine,
            "label": self.label,
            "build_date": self.build_date,
            "item_id": self.items[0],
            "item_ids": self.items,
            "kid": self.public_key.kid,
            "nonce": nonce,
            "renew_only": action == SeatAction::Renew && replace.is_none(),
            "replace": replace,
        });

        let reply = self.server.ask("/license/verify", Some(body));

        // Another seat that is locked, or a build that is too new, says nothing against this token.
        if let Err(Error::Refused(refusal)) = &reply
            && !matches!(refusal, Refusal::ActivationLocked | Refusal::UpdatesExpired)
            && self.key().as_deref() == Some(key)
        {
            self.cache.remove(TOKEN);
        }
        reply
    }

    /// A key that is not known may have been replaced, and then its seats are still held.
    pub(super) fn free_seat(&self, key: &str, machine: &str) -> Result<(), Error> {
        let body = json!({"key": key, "machine_id": machine});

        match self.server.ask("/keys/deactivate", Some(body)) {
            Ok(_) | Err(Error::Refused(Refusal::KeyRevoked | Refusal::ActivationNotFound)) => {
                Ok(())
            }
            Err(error) => Err(error),
        }
    }
}
