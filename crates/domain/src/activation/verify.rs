//! Tokens that let an app work offline.

use chrono::TimeDelta;

use super::admission::{Admission, Application};
use super::{ActivationRequest, Decision, Label, MachineId, Refusal};
use crate::access::Actor;
use crate::context::Unit;
use crate::error::{Step, apart};
use crate::license::{License, LicenseId};
use crate::signing::{self, Claims};
use crate::time::{Time, days};
use crate::{Context, Fault, Invalid, Outcome, Rejection, check};

const TOKEN_LIFETIME: TimeDelta = TimeDelta::days(7);

/// What an app may ask of its token.
#[derive(Debug, Clone, Default)]
pub struct TokenOptions {
    kid: Option<String>,
    nonce: Option<String>,
}

impl TokenOptions {
    /// `kid` names the signing key that the app trusts. `nonce` comes back as a claim, which tells
    /// a live answer from a replayed one.
    pub fn new(kid: Option<String>, nonce: Option<String>) -> Result<Self, Invalid> {
        check::optional_text("kid", &kid, 255)?;
        check::optional_text("nonce", &nonce, 1024)?;
        Ok(Self { kid, nonce })
    }
}

/// Proof of a seat, which an app can check without the server.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignedToken {
    pub token: String,
    /// The token's lifetime in seconds.
    pub expires_in: i64,
}

/// Does what [`validate`](super::validate) does, and signs a token once the seat is stored.
pub fn verify(
    cx: &Context,
    request: ActivationRequest,
    options: TokenOptions,
) -> Decision<SignedToken> {
    let (signing_cx, machine) = (cx.clone(), request.machine.clone());
    let application =
        Application { wants_token: true, kid: options.kid, ..Application::for_seat(request) };
    application.admit(cx).finish_with(move |admission| {
        let (terms, now) = (admission.standing.license.terms(), admission.standing.at);
        let expires_at =
            no_later_than(now + TOKEN_LIFETIME, [terms.usable_until(), terms.lease_end(now)]);
        Unsigned { admission, machine, nonce: options.nonce, expires_at }.sign(&signing_cx)
    })
}

/// A machine with no network, for which someone else asks.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OfflineRequest {
    pub machine: MachineId,
    pub label: Option<Label>,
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
    cx.write(move |unit| {
        let license = unit.license_to_change(&actor, id)?;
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

fn no_later_than<const N: usize>(wanted: Time, limits: [Option<Time>; N]) -> Time {
    limits.into_iter().flatten().fold(wanted, Time::min)
}

/// A token that is decided on, and waits to be signed outside the lock.
pub(super) struct Unsigned {
    admission: Admission,
    machine: MachineId,
    nonce: Option<String>,
    expires_at: Time,
}

impl Unsigned {
    pub(super) fn sign(self, cx: &Context) -> Result<SignedToken, Fault> {
        let Self { admission, machine, nonce, expires_at } = self;
        let (license, issued_at) = (admission.standing.license, admission.standing.at);
        let key = admission.signing_key.ok_or_else(|| signing::key_lost(license.project_id))?;
        let token =
            cx.signer().sign(&key, &Claims { license, machine, nonce, issued_at, expires_at })?;
        Ok(SignedToken { token, expires_in: (expires_at - issued_at).num_seconds() })
    }
}
