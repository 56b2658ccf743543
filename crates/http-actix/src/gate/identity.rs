//! Who is behind a request: the holder of an API token, or a user who is signed in.

use std::time::Duration;

use actix_web::HttpMessage;
use actix_web::dev::ServiceRequest;
use actix_web::http::{StatusCode, header};
use actix_web::rt::time::timeout;

use super::{Entry, Gate};
use crate::deadline::with_deadline;
use crate::error::ApiError;
use crate::pages::cookie;

const LONGEST_WAIT_TO_NOTE_USE: Duration = Duration::from_millis(500);

impl Gate {
    pub(super) async fn recognise_user(&self, request: &ServiceRequest) -> Result<Entry, ApiError> {
        let Some(login) = cookie::login(request.request()) else {
            return Ok(Entry::SignInFirst);
        };
        let Some(user) = with_deadline(domain::access::signed_in_user(&self.cx, &login)).await?
        else {
            return Ok(Entry::SignInFirst);
        };

        request.extensions_mut().insert(user);
        Ok(Entry::Granted)
    }

    pub(super) async fn authenticate(&self, request: &ServiceRequest) -> Result<(), ApiError> {
        if let Some(token) = bearer_token(request)
            && let Some(actor) =
                with_deadline(domain::access::authenticate(&self.cx, token)).await?
        {
            // A full disk or a stuck writer must not keep anyone from reading.
            let note_use = domain::access::note_token_use(&self.cx, &actor);
            let _ = timeout(LONGEST_WAIT_TO_NOTE_USE, note_use).await;

            request.extensions_mut().insert(actor);
            return Ok(());
        }

        // A request with no token guesses nothing.
        let address = self.proxies.client_address(request.request());
        if bearer_token(request).is_some() && !self.is_exempt(address) {
            let allowance = self.failures.spend(address.into());
            allowance.check("failed attempts")?;
        }

        let message = "a valid API token is needed, as `Authorization: Bearer TOKEN`";
        Err(ApiError::new(StatusCode::UNAUTHORIZED, message))
    }
}

fn bearer_token(request: &ServiceRequest) -> Option<&str> {
    let value = request.headers().get(header::AUTHORIZATION)?;
    let (scheme, token) = value.to_str().ok()?.split_once(' ')?;
    if !scheme.eq_ignore_ascii_case("bearer") {
        return None;
    }

    Some(token.trim())
}
