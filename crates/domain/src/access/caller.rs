//! Units of work on a seller's behalf. Each first checks that its actor still has access.
//!
//! A request may take minutes to arrive after its token or login was first seen.

use super::Actor;
use super::actor::Identity;
use crate::error::if_supported;
use crate::{Context, Digest, Error, Fault, Outcome, Rejection, UnitOfWork, repeat};

/// Every seller's write shares this lock, and a change to access takes it alone. So once a removal
/// is answered, no write by whoever was removed is still under way.
fn access_lock() -> Digest {
    Digest::of(&["access"])
}

impl Context {
    /// As [`look_up`](Self::look_up), for a seller. `work` gets the actor with their present rights.
    pub fn look_up_as<T: Send + 'static>(
        &self,
        actor: Actor,
        work: impl Fn(&mut UnitOfWork, &Actor) -> Result<T, Error> + Send + 'static,
    ) -> Outcome<T> {
        self.look_up(move |unit| {
            let actor = confirm_actor(unit, &actor)?;
            work(unit, &actor)
        })
    }

    /// As [`read`](Self::read), for a seller. `work` gets the actor with their present rights.
    pub fn read_as<T: Send + 'static>(
        &self,
        actor: Actor,
        work: impl Fn(&mut UnitOfWork, &Actor) -> Result<T, Error> + Send + 'static,
    ) -> Outcome<T> {
        self.read(move |unit| {
            let actor = confirm_actor(unit, &actor)?;
            work(unit, &actor)
        })
    }

    /// As [`write`](Self::write), for a seller. `work` gets the actor with their present rights, which
    /// nobody can take away until it ends.
    pub fn write_as<T: Send + 'static>(
        &self,
        actor: Actor,
        work: impl FnOnce(&mut UnitOfWork, &Actor) -> Result<T, Error> + Send + 'static,
    ) -> Outcome<T> {
        self.write(move |unit| {
            if actor.identity != Identity::Operator {
                share_access_lock(unit)?;
            }

            let actor = admit_writer(unit, &actor)?;
            work(unit, &actor)
        })
    }

    /// Changes users, or ends a token or a login.
    pub(crate) fn change_access_as<T: Send + 'static>(
        &self,
        actor: Actor,
        work: impl FnOnce(&mut UnitOfWork, &Actor) -> Result<T, Error> + Send + 'static,
    ) -> Outcome<T> {
        self.write(move |unit| {
            lock_access(unit)?;
            let actor = admit_writer(unit, &actor)?;
            work(unit, &actor)
        })
    }
}

/// Take it before any other lock.
pub(super) fn lock_access(unit: &mut UnitOfWork) -> Result<(), Fault> {
    match if_supported(unit.locks())? {
        Some(locks) => locks.lock(access_lock()),
        None => Ok(()),
    }
}

/// Take it before any other lock.
pub(super) fn share_access_lock(unit: &mut UnitOfWork) -> Result<(), Fault> {
    match if_supported(unit.locks())? {
        Some(locks) => locks.lock_shared(access_lock()),
        None => Ok(()),
    }
}

fn admit_writer(unit: &mut UnitOfWork, actor: &Actor) -> Result<Actor, Error> {
    let present = confirm_actor(unit, actor)?;
    if let Some(ticket) = &actor.ticket {
        repeat::claim(unit, ticket)?;
    }
    Ok(present)
}

/// The actor with the rights that they have now.
fn confirm_actor(unit: &mut UnitOfWork, actor: &Actor) -> Result<Actor, Error> {
    let now = unit.now;

    let present = match &actor.identity {
        Identity::Token(token) => {
            let stored = unit.tokens()?.find(token.id)?;
            stored
                .filter(|token| !token.has_expired(now))
                .map(|token| token.actor())
        }
        Identity::User {
            login: Some(login), ..
        } => {
            let stored = unit.logins()?.user(*login, now)?;
            stored.map(|user| user.signed_in_by(*login).actor())
        }
        Identity::User { login: None, .. } | Identity::Operator => Some(actor.clone()),
    };

    Ok(present.ok_or(Rejection::AccessEnded)?)
}
