//! Tokens that let an app work offline.

use chrono::TimeDelta;

use super::admission::{Admission, Application};
use super::{ActivationRequest, Decision, MachineId};
use crate::signing::{self, Claims};
use crate::time::Time;
use crate::{Context, Fault, Invalid, check};

const TOKEN_LIFETIME: TimeDelta = TimeDelta::days(7);

/// What an app may ask of its token.
#[derive(Debug, Clone, Default)]
pub struct TokenOptions {
    pub(super) kid: Option<String>,
    pub(super) nonce: Option<String>,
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
    /// What the signer made.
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
    let signing_cx = cx.clone();
    let machine = request.machine.clone();
    let application =
        Application { wants_token: true, kid: options.kid, ..Application::for_seat(request) };
    application.admit(cx).finish_with(move |admission| {
        let terms = admission.standing.license.terms();
        let now = admission.standing.at;
        let expires_at =
            no_later_than(now + TOKEN_LIFETIME, [terms.usable_until(), terms.lease_end(now)]);
        Unsigned { admission, machine, nonce: options.nonce, expires_at }.sign(&signing_cx)
    })
}

pub(super) fn no_later_than<const N: usize>(wanted: Time, limits: [Option<Time>; N]) -> Time {
    limits.into_iter().flatten().fold(wanted, Time::min)
}

/// A token that is decided on, and waits to be signed outside the lock.
pub(super) struct Unsigned {
    pub(super) admission: Admission,
    pub(super) machine: MachineId,
    pub(super) nonce: Option<String>,
    pub(super) expires_at: Time,
}

impl Unsigned {
    pub(super) fn sign(self, cx: &Context) -> Result<SignedToken, Fault> {
        let Self { admission, machine, nonce, expires_at } = self;
        let license = admission.standing.license;
        let issued_at = admission.standing.at;
        let key = admission.signing_key.ok_or_else(|| signing::key_lost(license.project_id))?;
        let token =
            cx.signer().sign(&key, &Claims { license, machine, nonce, issued_at, expires_at })?;
        Ok(SignedToken { token, expires_in: (expires_at - issued_at).num_seconds() })
    }
}
