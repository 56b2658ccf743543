//! Tokens that let an app work offline.

use chrono::TimeDelta;

use super::activate::{Admission, Application, admit};
use super::{ActivationRequest, Decision, MachineId};
use crate::signing::Claims;
use crate::{Context, Fault};

const TOKEN_LIFETIME: TimeDelta = TimeDelta::days(7);

/// A machine asks for a seat and a token.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TokenRequest {
    pub activation: ActivationRequest,
}

impl TokenRequest {
    /// A request with nothing optional set.
    pub fn new(activation: ActivationRequest) -> Self {
        Self { activation }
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
pub fn verify(cx: &Context, request: TokenRequest) -> Decision<SignedToken> {
    let (signing_cx, machine) = (cx.clone(), request.activation.machine.clone());
    admit(cx, Application { request: request.activation, wants_token: true })
        .finish_with(move |admission| sign(&signing_cx, admission, machine))
}

fn sign(cx: &Context, admission: Admission, machine: MachineId) -> Result<SignedToken, Fault> {
    let (license, issued_at) = (admission.standing.license, admission.standing.at);
    let key = admission.signing.and_then(|signing| signing.key).ok_or_else(|| {
        Fault::internal(format!("project {} has lost its signing key", license.project_id))
    })?;
    let expires_at = issued_at + TOKEN_LIFETIME;
    let token = cx.signer().sign(&key, &Claims { license, machine, issued_at, expires_at })?;
    Ok(SignedToken { token, expires_in: (expires_at - issued_at).num_seconds() })
}
