//! Tokens that let an app work offline.

use super::admission::{Admission, FirstLook, SeatRequest};
use super::token::{SignedInAdvance, Unsigned};
use super::{ActivationRequest, Decision};
use crate::time::{Time, days};
use crate::{Context, Invalid, Pending, check};

const USUAL_TOKEN_DAYS: u32 = 7;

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

/// Does what [`validate`](super::validate) does, and gives a token once the seat is stored. If the
/// token cannot be signed, no seat is taken.
pub fn verify(
    cx: &Context,
    request: ActivationRequest,
    options: TokenOptions,
) -> Decision<SignedToken> {
    let machine = request.machine.clone();
    let token_for = move |admission: Admission| {
        let terms = admission.standing.license.terms();
        let now = admission.standing.at;
        let expires_at = no_later_than(
            now + days(terms.token_days.unwrap_or(USUAL_TOKEN_DAYS)),
            [terms.usable_until(), terms.lease_end(now)],
        );

        Unsigned::new(
            admission,
            machine.clone(),
            options.nonce.clone(),
            expires_at,
        )
    };

    let seat_request = SeatRequest {
        wants_token: true,
        kid: options.kid,
        ..SeatRequest::for_seat(request)
    };
    let first_look = seat_request.first_look(cx);

    let cx = cx.clone();
    Pending::from_steps(async move {
        let likely = match first_look.await?? {
            FirstLook::Seated(admission) => return Ok(token_for(admission)?.sign(&cx).await?),
            FirstLook::NeedsWrite(Some(admission)) => Some(token_for(admission)?),
            FirstLook::NeedsWrite(None) => None,
        };

        let in_advance = SignedInAdvance::new(&cx, likely).await?;
        let admission = seat_request.write(&cx).await??;
        let granted = token_for(admission)?;
        Ok(in_advance.confirm(&cx, granted).await?)
    })
}

pub(super) fn no_later_than<const N: usize>(wanted: Time, limits: [Option<Time>; N]) -> Time {
    limits.into_iter().flatten().fold(wanted, Time::min)
}
