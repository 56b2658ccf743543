//! Why the holder of a key gets nothing.

use actix_web::http::StatusCode;
use actix_web::http::header::WWW_AUTHENTICATE;
use actix_web::{HttpResponse, ResponseError};
use domain::activation::Refusal;
use domain::{Fault, Invalid, Rejection};

use crate::error::ApiError;
use crate::public::replies::Validity;

/// Updaters read only the status, so here a refusal is no 200.
#[derive(Debug)]
pub(crate) enum Denial {
    NoKey,
    Refused(Refusal),
    Other(ApiError),
}

pub(crate) type Answer = Result<HttpResponse, Denial>;

impl std::fmt::Display for Denial {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::NoKey => f.write_str(
                "a license key is needed: as `Authorization: Bearer KEY`, as Basic's password, or as `?key=KEY`",
            ),
            Self::Refused(refusal) => refusal.fmt(f),
            Self::Other(error) => error.fmt(f),
        }
    }
}

impl ResponseError for Denial {
    fn error_response(&self) -> HttpResponse {
        match self {
            // Some clients send a password only once they are asked for it in this way.
            Self::NoKey => HttpResponse::Unauthorized()
                .insert_header((
                    WWW_AUTHENTICATE,
                    r#"Basic realm="Your license key is the password", charset="UTF-8""#,
                ))
                .json(ApiError::new(StatusCode::UNAUTHORIZED, self)),
            Self::Refused(refusal) => {
                let mut response = Validity::<()>::reply(Err(*refusal));
                *response.status_mut() = StatusCode::FORBIDDEN;
                response
            }
            Self::Other(error) => error.error_response(),
        }
    }
}

impl From<Refusal> for Denial {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<ApiError> for Denial {
    fn from(error: ApiError) -> Self {
        Self::Other(error)
    }
}

impl From<Fault> for Denial {
    fn from(fault: Fault) -> Self {
        Self::Other(fault.into())
    }
}

impl From<Invalid> for Denial {
    fn from(invalid: Invalid) -> Self {
        Self::Other(ApiError::bad_request(invalid))
    }
}

pub(super) fn not_found(what: &'static str) -> Denial {
    Denial::Other(Rejection::NotFound(what).into())
}
