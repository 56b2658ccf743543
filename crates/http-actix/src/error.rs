//! Replies that are not decisions: `{"error": "a message that names the cause"}`.

use std::fmt;

use actix_web::http::header::{self, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::{HttpRequest, HttpResponse, ResponseError};
use domain::{Fault, Invalid, Rejection};
use serde::Serialize;
use utoipa::ToSchema;

use crate::pages::lost;

/// Why a request failed.
#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Error)]
pub struct ApiError {
    /// A message that names the cause.
    error: String,
    #[serde(skip)]
    status: StatusCode,
    #[serde(skip)]
    retry_after: Option<u64>,
}

/// What a handler returns. `?` turns a fault or a rejection into its reply.
pub type Reply = Result<HttpResponse, ApiError>;

impl ApiError {
    /// A reply with this status and message.
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        Self {
            error: message.to_string(),
            status,
            retry_after: None,
        }
    }

    pub(crate) fn bad_request(message: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub(crate) fn unprocessable(message: impl ToString) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, message)
    }

    pub(crate) fn retry_after(self, seconds: u64) -> Self {
        Self {
            retry_after: Some(seconds),
            ..self
        }
    }

    /// The status and headers, for a body of the caller's choice.
    pub(crate) fn head(&self) -> actix_web::HttpResponseBuilder {
        let mut response = HttpResponse::build(self.status);
        if let Some(seconds) = self.retry_after {
            response.insert_header((header::RETRY_AFTER, seconds));
        }
        if self.status == StatusCode::UNAUTHORIZED {
            response.insert_header((header::WWW_AUTHENTICATE, "Bearer"));
        }
        response
    }
}

impl fmt::Display for ApiError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.error)
    }
}

impl ResponseError for ApiError {
    fn status_code(&self) -> StatusCode {
        self.status
    }

    fn error_response(&self) -> HttpResponse {
        self.head().json(self)
    }
}

/// The cause goes to the log. The caller learns only whether trying again may help.
impl From<Fault> for ApiError {
    fn from(fault: Fault) -> Self {
        if let Fault::Unavailable(cause) = &fault {
            tracing::warn!(cause, "a request could not be answered now");
            let message =
                "the database or another service is unreachable or overloaded; try again shortly";
            return Self::new(StatusCode::SERVICE_UNAVAILABLE, message).retry_after(2);
        }

        tracing::error!(cause = %fault, "a request failed");
        Self::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "internal error; the server's log has the cause",
        )
    }
}

impl From<Rejection> for ApiError {
    fn from(rejection: Rejection) -> Self {
        let status = match rejection {
            Rejection::NotFound(_) => StatusCode::NOT_FOUND,
            Rejection::AccessEnded => StatusCode::UNAUTHORIZED,
            Rejection::Forbidden(_) => StatusCode::FORBIDDEN,
            Rejection::Conflict(_) => StatusCode::CONFLICT,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        Self::new(status, rejection)
    }
}

impl From<Invalid> for ApiError {
    fn from(invalid: Invalid) -> Self {
        Rejection::from(invalid).into()
    }
}

pub(crate) fn method_not_allowed(request: &HttpRequest, allowed: &[Method]) -> HttpResponse {
    if let Some(redirect) = lost::page_of_action(request) {
        return redirect;
    }

    let names: Vec<_> = allowed.iter().map(Method::as_str).collect();
    let allowed = names.join(", ");

    let error = ApiError::new(
        StatusCode::METHOD_NOT_ALLOWED,
        format!("this route takes {allowed}"),
    );
    error
        .head()
        .insert_header((header::ALLOW, allowed))
        .json(error)
}

/// A web app that mistypes a public path should be able to read why it failed.
pub(crate) async fn no_such_route(request: HttpRequest) -> HttpResponse {
    if let Some(page) = lost::not_found(&request) {
        return page;
    }

    let path = request.path();
    let message = if request.method() == Method::PUT && path.ends_with("/files/") {
        "put the file's name after /files/; curl may not add it to a URL that has a query"
    } else {
        "no such route"
    };
    let mut response = ApiError::new(StatusCode::NOT_FOUND, message).error_response();

    let is_public = path.starts_with("/api/") && !path.starts_with("/api/v1/admin");
    if is_public {
        response.headers_mut().insert(
            header::ACCESS_CONTROL_ALLOW_ORIGIN,
            HeaderValue::from_static("*"),
        );
    }
    response
}
