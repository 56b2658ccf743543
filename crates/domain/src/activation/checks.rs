//! The checks that every use of a key must pass, in their order.

use super::seating::Seating;
use super::site::identity;
use super::{Activation, ActivationRequest, Refusal};
use crate::catalog::ItemId;
use crate::license::License;
use crate::signing::Signing;
use crate::time::Time;
use crate::{Context, UnitOfWork};

/// A use of a license that is about to be allowed or refused.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Attempt<'a> {
    /// The license that the key opened.
    pub license: &'a License,
    /// The one moment at which the whole use case happens.
    pub now: Time,
    /// The request for a seat. Absent when none is asked for, as on the status and usage routes.
    pub request: Option<&'a ActivationRequest>,
    /// The seat that the machine holds already.
    pub seat: Option<&'a Activation>,
    /// Present when a token is asked for.
    pub(super) signing: Option<&'a Signing>,
    /// Present with a request.
    pub(super) seating: Option<&'a Seating>,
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
    /// A use that asks for no seat.
    pub fn new(license: &'a License, now: Time) -> Self {
        Self {
            license,
            now,
            request: None,
            seat: None,
            signing: None,
            seating: None,
        }
    }

    /// Makes every check for a use that asks for no seat, but names its item.
    pub(crate) fn check_for_item(
        unit: &UnitOfWork,
        license: &'a License,
        item: ItemId,
    ) -> Result<(), Refusal> {
        let attempt = Self::new(license, unit.now);

        attempt.not_revoked()?;
        refuse_if(license.item_id != item, Refusal::ItemMismatch)?;
        attempt.check_all(unit.cx)
    }

    /// Apps rely on this order: it says which refusal wins when several apply.
    pub(super) fn check_all(&self, cx: &Context) -> Result<(), Refusal> {
        self.not_revoked()?;
        self.right_item()?;
        self.not_suspended()?;
        self.not_expired()?;
        self.verification_enabled()?;
        self.signing_key_known()?;
        self.build_covered()?;

        for rule in cx.rules() {
            rule.check(self)?;
        }

        let (Some(request), Some(seating)) = (self.request, self.seating) else {
            return Ok(());
        };
        self.replaced_seat_not_locked(seating)?;

        // A machine that already holds a seat keeps it, even on a full license.
        if seating.takes_seat() {
            self.new_seat_wanted(request, seating)?;
            self.seat_available(request, seating)?;
            self.transfer_available(seating)?;
        }
        Ok(())
    }

    /// The fewer checks for giving a seat back, which a suspended or expired key may do.
    pub(super) fn check_all_to_free(&self) -> Result<&'a Activation, Refusal> {
        self.not_revoked()?;
        self.verification_enabled()?;

        let Some(seat) = self.seat else {
            return Err(Refusal::ActivationNotFound);
        };
        refuse_if(seat.has_lapsed(self.now), Refusal::ActivationNotFound)?;
        refuse_if(seat.is_locked(self.now), Refusal::ActivationLocked)?;

        Ok(seat)
    }

    pub(super) fn not_revoked(&self) -> Result<(), Refusal> {
        refuse_if(self.license.revoked_at.is_some(), Refusal::KeyRevoked)
    }

    fn right_item(&self) -> Result<(), Refusal> {
        let is_other_item = self
            .request
            .is_some_and(|request| !request.accepts(self.license.item_id));
        refuse_if(is_other_item, Refusal::ItemMismatch)
    }

    fn not_suspended(&self) -> Result<(), Refusal> {
        refuse_if(self.license.is_suspended(), Refusal::KeySuspended)
    }

    fn not_expired(&self) -> Result<(), Refusal> {
        let has_expired = self.license.terms().has_expired(self.now);
        refuse_if(has_expired, Refusal::KeyExpired)
    }

    fn verification_enabled(&self) -> Result<(), Refusal> {
        let is_off = self
            .signing
            .is_some_and(|signing| !signing.verification_enabled);
        refuse_if(is_off, Refusal::VerificationNotEnabled)
    }

    fn signing_key_known(&self) -> Result<(), Refusal> {
        let is_unknown = self.signing.is_some_and(|signing| signing.key.is_none());
        refuse_if(is_unknown, Refusal::UnknownSigningKey)
    }

    /// Only the build's date counts, never today's: a covered build works for ever.
    fn build_covered(&self) -> Result<(), Refusal> {
        let Some(built) = self.request.and_then(|request| request.build_date) else {
            return Ok(());
        };
        let Some(updates_until) = self.license.terms().updates_until else {
            return Ok(());
        };

        refuse_if(
            built > updates_until,
            Refusal::UpdatesExpired { updates_until },
        )
    }

    fn replaced_seat_not_locked(&self, seating: &Seating) -> Result<(), Refusal> {
        let is_locked = seating
            .replaced
            .as_ref()
            .is_some_and(|seat| seat.is_locked(self.now));
        refuse_if(is_locked, Refusal::ActivationLocked)
    }

    /// A floating seat lapses by itself, so it is no surprise if one is gone.
    fn new_seat_wanted(
        &self,
        request: &ActivationRequest,
        seating: &Seating,
    ) -> Result<(), Refusal> {
        let only_renews = request.renew_only;
        let replaces_nothing = request.replace.is_some() && seating.replaced.is_none();
        let floats = self.license.terms().lease_seconds.is_some();

        refuse_if(
            (only_renews || replaces_nothing) && !floats,
            Refusal::ActivationNotFound,
        )
    }

    fn seat_available(
        &self,
        request: &ActivationRequest,
        seating: &Seating,
    ) -> Result<(), Refusal> {
        let terms = self.license.terms();
        let staying = self
            .license
            .activation_count
            .saturating_sub(seating.freed());

        let is_full = terms.max_activations.is_some_and(|limit| staying >= limit);
        let is_anothers_trial = self
            .license
            .only_machine()
            .is_some_and(|only| identity(terms, only) != identity(terms, request.machine.as_str()));

        refuse_if(
            is_full || is_anothers_trial,
            Refusal::ActivationLimitReached,
        )
    }

    /// A machine that is replaced goes on counting. A needless seat was never another machine.
    fn transfer_available(&self, seating: &Seating) -> Result<(), Refusal> {
        let (Some(most), Some(former)) = (
            self.license.terms().most_machines(),
            seating.former_machines,
        ) else {
            return Ok(());
        };

        let seated = self
            .license
            .activation_count
            .saturating_sub(seating.needless.len() as u32);
        refuse_if(
            seated.saturating_add(former) >= most,
            Refusal::TransferLimitReached,
        )
    }
}

fn refuse_if(condition: bool, refusal: Refusal) -> Result<(), Refusal> {
    if condition { Err(refusal) } else { Ok(()) }
}
