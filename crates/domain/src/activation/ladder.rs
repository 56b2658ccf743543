//! The one ordered ladder of checks that every use of a key climbs.

use super::{Activation, MachineId, Refusal};
use crate::Context;
use crate::license::License;
use crate::signing::Signing;
use crate::time::Time;

/// A use of a license that is about to be allowed or refused.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Attempt<'a> {
    pub license: &'a License,
    pub now: Time,
    /// The machine that asks for a seat. Absent when none is asked for, as on the status route.
    pub machine: Option<&'a MachineId>,
    /// The seat that this machine holds already.
    pub seat: Option<&'a Activation>,
    /// Present when a token is asked for.
    pub(super) signing: Option<&'a Signing>,
}

/// A check of your own, made after the built-in ones and before seats are counted.
///
/// It holds wherever a key is used, but never keeps a machine from freeing its seat. It may run
/// more than once for a request, and under the license's lock, so it must be quick and do no I/O.
pub trait ActivationRule: Send + Sync {
    /// Allows the attempt, or refuses it, usually with [`Refusal::Custom`].
    fn check(&self, attempt: &Attempt<'_>) -> Result<(), Refusal>;
}

impl<'a> Attempt<'a> {
    pub(super) fn new(license: &'a License, now: Time) -> Self {
        Self { license, now, machine: None, seat: None, signing: None }
    }

    /// Apps rely on this order: it says which refusal wins when several apply.
    pub(super) fn climb(&self, cx: &Context) -> Result<(), Refusal> {
        self.not_revoked()?;
        self.verification_enabled()?;
        cx.rules().iter().try_for_each(|rule| rule.check(self))?;
        self.seat_available()
    }

    /// The shorter ladder for giving a seat back.
    pub(super) fn climb_to_free(&self) -> Result<&'a Activation, Refusal> {
        self.not_revoked()?;
        self.verification_enabled()?;
        self.seat.ok_or(Refusal::ActivationNotFound)
    }

    fn not_revoked(&self) -> Result<(), Refusal> {
        refuse_if(self.license.revoked_at.is_some(), Refusal::KeyRevoked)
    }

    fn verification_enabled(&self) -> Result<(), Refusal> {
        let is_off = self.signing.is_some_and(|signing| !signing.verification_enabled);
        refuse_if(is_off, Refusal::VerificationNotEnabled)
    }

    /// A machine that already holds a seat keeps it, even on a full license.
    fn seat_available(&self) -> Result<(), Refusal> {
        let needs_a_seat = self.machine.is_some() && self.seat.is_none();
        let is_full = self.license.remaining_activations() == Some(0);
        refuse_if(needs_a_seat && is_full, Refusal::ActivationLimitReached)
    }
}

fn refuse_if(condition: bool, refusal: Refusal) -> Result<(), Refusal> {
    if condition { Err(refusal) } else { Ok(()) }
}
