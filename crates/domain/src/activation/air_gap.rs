//! Long tokens for machines that never see the network.

use super::admission::Application;
use super::verify::{Unsigned, no_later_than};
use super::{ActivationRequest, Label, MachineId, Refusal};
use super::{SignedToken, TokenOptions};
use crate::access::Actor;
use crate::error::{Step, apart};
use crate::license::{License, LicenseId};
use crate::time::days;
use crate::unit::Unit;
use crate::{Context, Outcome, Rejection};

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
        Self { machine, label: None, options: TokenOptions::default() }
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
    let signing_cx = cx.clone();
    cx.write_as(actor, move |unit, actor| {
        let license = unit.license_to_change(actor, id)?;
        match apart(admit_offline(unit, actor.name(), license, request))? {
            Err(Refusal::OfflineNotAvailable) => {
                Err(Rejection::conflict("this key has no offline_days").into())
            }
            decision => Ok(decision),
        }
    })
    .finish_with(move |decision| match decision {
        Ok(unsigned) => unsigned.sign(&signing_cx).map(Ok),
        Err(refusal) => Ok(Err(refusal)),
    })
}

pub(super) fn admit_offline(
    unit: &mut Unit,
    actor: &str,
    license: License,
    offline: OfflineRequest,
) -> Step<Unsigned, Refusal> {
    let OfflineRequest { machine, label, options } = offline;
    let Some(span) = license.terms().offline_days.map(days) else {
        super::Attempt::new(&license, unit.now).climb(unit.cx)?;
        return Err(Refusal::OfflineNotAvailable.into());
    };
    let expires_at = no_later_than(unit.now + span, [license.terms().usable_until()]);
    let request = ActivationRequest {
        label,
        ..ActivationRequest::new((&license.key).into(), machine.clone())
    };
    let application =
        Application { request, wants_token: true, kid: options.kid, lock_until: Some(expires_at) };
    let admission = application.admit_under_lock(unit, actor, license)?;
    Ok(Unsigned { admission, machine, nonce: options.nonce, expires_at })
}
