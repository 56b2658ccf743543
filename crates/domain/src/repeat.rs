//! Making any request of a seller safe to send again.
//!
//! An actor that [carries a ticket](Actor::with_ticket) leaves a [`Receipt`] in the transaction of
//! its first change. Any other attempt under that name then changes nothing, even after a crash.

use chrono::TimeDelta;
use uuid::Uuid;

use crate::access::Actor;
use crate::error::if_supported;
use crate::time::Time;
use crate::{Context, Digest, Error, Fault, Invalid, Pending, Rejection, UnitOfWork, check};

/// After this, a name is free again.
pub(crate) const KEPT_FOR: TimeDelta = TimeDelta::hours(24);

/// One attempt at a request that its sender has named.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ticket {
    name: Digest,
    attempt: Uuid,
    request: Digest,
}

impl Ticket {
    /// Names are kept apart by `actor` and `path`. `request` is a digest of all that is asked.
    pub fn new(
        cx: &Context,
        actor: &Actor,
        path: &str,
        name: &str,
        request: Digest,
    ) -> Result<Self, Invalid> {
        check::idempotency_key(name)?;

        Ok(Self {
            name: Digest::of(&["receipt", &actor.unique_name(), path, name]),
            attempt: cx.new_id(),
            request,
        })
    }

    /// Whether this very attempt has left `receipt`.
    pub fn has_left(&self, receipt: &Receipt) -> bool {
        receipt.attempt == self.attempt
    }

    /// Refuses the receipt of another request with this name.
    pub fn ensure_same_request(&self, receipt: &Receipt) -> Result<(), Rejection> {
        if receipt.request != self.request {
            return Err(name_is_taken());
        }
        Ok(())
    }

    fn receipt(&self, now: Time) -> Receipt {
        Receipt::new(self.name, self.attempt, self.request, now)
    }
}

pub(crate) fn name_is_taken() -> Rejection {
    Rejection::conflict("this Idempotency-Key was used for a different request")
}

/// Says that a named request was carried out.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// A digest of its sender, path and name.
    pub name: Digest,
    /// The attempt that carried it out.
    pub attempt: Uuid,
    /// A digest of all that was asked.
    pub request: Digest,
    /// What its sender was told, in a form that only the caller reads. It is absent for a moment,
    /// and for good after a crash or an erasure.
    pub reply: Option<String>,
    /// When it was carried out.
    pub created_at: Time,
}

impl Receipt {
    /// A receipt without its reply.
    pub fn new(name: Digest, attempt: Uuid, request: Digest, created_at: Time) -> Self {
        Self {
            name,
            attempt,
            request,
            reply: None,
            created_at,
        }
    }
}

/// Stores receipts. Changes need the lock of their name.
pub trait Receipts {
    /// The receipt with this name.
    fn find(&mut self, name: Digest) -> Result<Option<Receipt>, Fault>;
    /// Adds or replaces a receipt.
    fn save(&mut self, receipt: &Receipt) -> Result<(), Fault>;
    /// Removes a receipt.
    fn delete(&mut self, name: Digest) -> Result<(), Fault>;
    /// Removes the receipts from `time` and before.
    fn prune(&mut self, time: Time) -> Result<(), Fault>;
}

fn live_receipt(unit: &mut UnitOfWork, ticket: &Ticket) -> Result<Option<Receipt>, Fault> {
    let oldest = unit.now - KEPT_FOR;
    let found = unit.receipts()?.find(ticket.name)?;
    Ok(found.filter(|receipt| receipt.created_at > oldest))
}

fn lock_receipt(unit: &mut UnitOfWork, ticket: &Ticket) -> Result<Option<Receipt>, Fault> {
    unit.locks()?.lock(ticket.name)?;
    live_receipt(unit, ticket)
}

/// Leaves the ticket's receipt, or refuses the write if another attempt has.
pub(crate) fn claim(unit: &mut UnitOfWork, ticket: &Ticket) -> Result<(), Error> {
    if if_supported(unit.receipts())?.is_none() {
        return Ok(());
    }

    match lock_receipt(unit, ticket)? {
        Some(receipt) if ticket.has_left(&receipt) => Ok(()),
        Some(_) => Err(Rejection::conflict("this request has been carried out already").into()),
        None => {
            let receipt = ticket.receipt(unit.now);
            Ok(unit.receipts()?.save(&receipt)?)
        }
    }
}

/// The receipt that any attempt has left under a ticket's name.
pub fn receipt(cx: &Context, ticket: Ticket) -> Pending<Option<Receipt>> {
    cx.look_up(move |unit| Ok(if_supported(live_receipt(unit, &ticket))?.flatten()))
        .infallible()
}

/// Stores the reply for repeats, or with `None` frees the name. Another attempt's receipt stays as it is.
pub fn keep_reply(cx: &Context, ticket: Ticket, reply: Option<String>) -> Pending<()> {
    cx.write(move |unit| {
        if if_supported(unit.receipts())?.is_none() {
            return Ok(());
        }
        if lock_receipt(unit, &ticket)?.is_some_and(|receipt| !ticket.has_left(&receipt)) {
            return Ok(());
        }

        if reply.is_none() {
            return Ok(unit.receipts()?.delete(ticket.name)?);
        }
        let receipt = Receipt {
            reply,
            ..ticket.receipt(unit.now)
        };
        Ok(unit.receipts()?.save(&receipt)?)
    })
    .infallible()
}
