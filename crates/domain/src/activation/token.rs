//! Signing a token, which never happens under a lock.

use super::admission::Admission;
use super::{MachineId, SignedToken};
use crate::signing::{self, Claims, SigningKey, call_signer};
use crate::time::Time;
use crate::{Context, Fault};

/// A token that is decided on.
#[derive(Clone)]
pub(super) struct Unsigned {
    key: SigningKey,
    claims: Claims,
}

impl Unsigned {
    pub(super) fn new(
        admission: Admission,
        machine: MachineId,
        nonce: Option<String>,
        expires_at: Time,
    ) -> Result<Self, Fault> {
        let license = admission.standing.license;
        let issued_at = admission.standing.at;
        let Some(key) = admission.signing_key else {
            return Err(signing::key_lost(license.project_id));
        };

        let claims = Claims {
            license,
            machine,
            nonce,
            issued_at,
            expires_at,
        };
        Ok(Self { key, claims })
    }

    pub(super) async fn sign(self, cx: &Context) -> Result<SignedToken, Fault> {
        let expires_in = (self.claims.expires_at - self.claims.issued_at).num_seconds();
        let token = call_signer(cx, move |signer| signer.sign(&self.key, &self.claims)).await?;

        Ok(SignedToken { token, expires_in })
    }

    /// Whether this token may be given out in place of `later`.
    fn stands_for(&self, later: &Self) -> bool {
        self.key == later.key
            && self.claims.license.settings == later.claims.license.settings
            && self.claims.expires_at <= later.claims.expires_at
    }
}

/// The token that a write will probably grant. Signing it first means that a signer which fails
/// takes nobody's seat.
pub(super) struct SignedInAdvance(Option<(Unsigned, SignedToken)>);

impl SignedInAdvance {
    pub(super) async fn new(cx: &Context, likely: Option<Unsigned>) -> Result<Self, Fault> {
        let Some(likely) = likely else {
            return Ok(Self(None));
        };

        let token = likely.clone().sign(cx).await?;
        Ok(Self(Some((likely, token))))
    }

    /// The token for what the write did grant. It is signed anew if the license has changed.
    pub(super) async fn confirm(
        self,
        cx: &Context,
        granted: Unsigned,
    ) -> Result<SignedToken, Fault> {
        match self.0 {
            Some((likely, token)) if likely.stands_for(&granted) => Ok(token),
            _ => granted.sign(cx).await,
        }
    }
}
