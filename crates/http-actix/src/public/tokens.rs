//! Seats that come with a signed token.

use domain::activation::{self, MachineId, SignedToken, TokenOptions};
use domain::license::PresentedKey;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::replies::{Deactivation, Success, Validity};
use super::{checked, seat_request};
use crate::deadline::with_deadline;
use crate::error::Reply;
use crate::extract::{Cx, PublicJson};
use crate::openapi::always_true;

seat_request! {
    struct VerifyRequest {
        machine_fingerprint,
        /// The signing key that this build of the app trusts.
        #[schema(max_length = 255)]
        kid: Option<String>,
        /// Returned as a claim, to tell a live answer from a replayed one.
        #[schema(max_length = 1024)]
        nonce: Option<String>,
    }
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Verified {
    #[schema(schema_with = always_true)]
    valid: bool,
    /// A JWT with the claims `sub`, `machine`, `item`, `iat` and `exp`, and the key's terms.
    token: String,
    /// Seconds.
    expires_in: i64,
}

impl From<SignedToken> for Verified {
    fn from(signed: SignedToken) -> Self {
        Self {
            valid: true,
            token: signed.token,
            expires_in: signed.expires_in,
        }
    }
}

/// Take a seat and get a token
///
/// Does what validate does, on the same seats, and signs a token for use offline.
#[utoipa::path(post, path = "/api/v1/license/verify", tag = "Apps",
    request_body = VerifyRequest,
    responses((status = 200, description = "The decision.", body = inline(Validity<Verified>))),
)]
pub(crate) async fn verify(cx: Cx, PublicJson(body): PublicJson<VerifyRequest>) -> Reply {
    let request = checked(|| body.seat())?;
    let options = checked(|| TokenOptions::new(body.kid, body.nonce))?;

    let decision = with_deadline(activation::verify(&cx, request, options)).await?;
    Ok(Validity::reply(decision.map(Verified::from)))
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct DeactivateVerifiedRequest {
    #[schema(max_length = 2048)]
    key: String,
    #[schema(min_length = 1, max_length = 512)]
    machine_fingerprint: String,
}

/// Free a seat taken by verify
#[utoipa::path(post, path = "/api/v1/license/deactivate", tag = "Apps",
    request_body = DeactivateVerifiedRequest,
    responses((status = 200, description = "The decision.", body = inline(Success<Deactivation>))),
)]
pub(crate) async fn deactivate_verified(
    cx: Cx,
    PublicJson(body): PublicJson<DeactivateVerifiedRequest>,
) -> Reply {
    let key = checked(|| PresentedKey::new(&body.key))?;
    let machine = checked(|| MachineId::new("machine_fingerprint", body.machine_fingerprint))?;

    let decision = with_deadline(activation::deactivate_verified(&cx, key, machine)).await?;
    Ok(Deactivation::reply(decision))
}
