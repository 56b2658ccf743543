//! Long tokens for machines that never see the network.

use super::admission::{Admission, SeatRequest};
use super::token::{SignedInAdvance, Unsigned};
use super::verify::no_later_than;
use super::{ActivationRequest, Label, MachineId, Refusal, SignedToken, TokenOptions};
use crate::access::{Actor, Permission};
use crate::error::split_fault;
use crate::license::{License, LicenseId, find_license, license_to_change};
use crate::time::{Time, days};
use crate::{Context, Error, Fault, Outcome, Pending, Rejection, UnitOfWork};

/// A machine with no network, for which someone else asks.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OfflineRequest {
    /// The machine that gets the seat.
    pub machine: MachineId,
    /// A name by which people recognise the machine.
    pub label: Option<Label>,
    /// What is asked of the token.
    pub options: TokenOptions,
}

impl OfflineRequest {
    /// A request with nothing optional set.
    pub fn new(machine: MachineId) -> Self {
        Self {
            machine,
            label: None,
            options: TokenOptions::default(),
        }
    }

    /// The request for a seat and the end of its token, if the license allows such tokens.
    fn seat_request(&self, license: &License, now: Time) -> Option<(SeatRequest, Time)> {
        let mut terms = license.terms().clone();
        terms.start(now);

        let lifetime = days(terms.offline_days?);
        let expires_at = no_later_than(now + lifetime, [terms.usable_until()]);

        let mut request = ActivationRequest::new((&license.key).into(), self.machine.clone());
        request.label = self.label.clone();

        let seat_request = SeatRequest {
            request,
            wants_token: true,
            kid: self.options.kid.clone(),
            lock_until: Some(expires_at),
        };
        Some((seat_request, expires_at))
    }

    fn token(&self, admission: Admission, expires_at: Time) -> Result<Unsigned, Fault> {
        Unsigned::new(
            admission,
            self.machine.clone(),
            self.options.nonce.clone(),
            expires_at,
        )
    }
}

/// Takes a seat and signs a token for the license's `offline_days`. Until that expires, only a
/// seller can free the seat.
pub fn offline_token(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    request: OfflineRequest,
) -> Outcome<Result<SignedToken, Refusal>> {
    let asked = request.clone();
    let likely = cx.look_up_as(actor.clone(), move |unit, actor| {
        let license = find_license(unit, actor, id)?;
        actor.require(Permission::ManageKeys)?;
        Ok(predict_offline(unit, license, &asked)?)
    });

    let cx = cx.clone();
    Pending::from_steps(async move {
        let in_advance = SignedInAdvance::new(&cx, likely.await??).await?;

        let decision = cx.write_as(actor, move |unit, actor| {
            let license = license_to_change(unit, actor, id)?;
            let admitted = admit_offline(unit, actor.name(), license, &request);
            Ok(split_fault(admitted)?)
        });

        match decision.await?? {
            Ok(granted) => Ok(Ok(in_advance.confirm(&cx, granted).await?)),
            Err(Refusal::OfflineNotAvailable) => {
                Err(Rejection::conflict("this key has no offline_days").into())
            }
            Err(refusal) => Ok(Err(refusal)),
        }
    })
}

/// The token that [`admit_offline`] would grant, if any.
pub(super) fn predict_offline(
    unit: &mut UnitOfWork,
    license: License,
    offline: &OfflineRequest,
) -> Result<Option<Unsigned>, Fault> {
    let Some((seat_request, expires_at)) = offline.seat_request(&license, unit.now) else {
        return Ok(None);
    };

    let seat = unit.activations()?.find(license.id, &offline.machine)?;
    let predicted = seat_request.predict(unit, license, seat);
    let Ok(admission) = split_fault(predicted)? else {
        return Ok(None);
    };

    let token = offline.token(admission, expires_at)?;
    Ok(Some(token))
}

pub(super) fn admit_offline(
    unit: &mut UnitOfWork,
    actor: &str,
    license: License,
    offline: &OfflineRequest,
) -> Result<Unsigned, Error<Refusal>> {
    let Some((seat_request, expires_at)) = offline.seat_request(&license, unit.now) else {
        super::Attempt::new(&license, unit.now).check_all(unit.cx)?;
        return Err(Refusal::OfflineNotAvailable.into());
    };

    let admission = seat_request.admit_under_lock(unit, actor, license)?;
    Ok(offline.token(admission, expires_at)?)
}
