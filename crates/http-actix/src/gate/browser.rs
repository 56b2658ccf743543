//! What a reply needs when it goes to a browser.

use actix_web::HttpRequest;
use actix_web::dev::ServiceResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_SECURITY_POLICY, HeaderValue, REFERRER_POLICY};

use crate::error::ApiError;
use crate::pages::layout::error_page;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
    connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Shows an error as a page that links to `home`, and confines what any page may load.
pub(super) fn as_page(mut response: ServiceResponse, home: &str) -> ServiceResponse {
    if let Some(error) = response.response().error()
        && let Some(error) = error.as_error::<ApiError>()
    {
        let page = error_page(error, home);
        response = response.into_response(page);
    }

    let headers = response.headers_mut();
    let is_sandboxed = headers
        .get(CONTENT_SECURITY_POLICY)
        .is_some_and(|own| own.as_bytes().starts_with(b"sandbox;"));
    if !is_sandboxed {
        headers.insert(CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY));
    }
    // `no-referrer` would also blank the `Origin` of our own forms.
    headers.insert(REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    response
}

/// A feed holds a seller's text, and must do nothing if a browser opens it.
pub(super) fn forbid_as_page(response: &mut ServiceResponse) {
    let headers = response.headers_mut();
    headers.insert(
        CONTENT_SECURITY_POLICY,
        HeaderValue::from_static("sandbox allow-downloads; default-src 'none'"),
    );
    headers.insert(REFERRER_POLICY, HeaderValue::from_static("no-referrer"));
}

/// Refuses a write that another site's page made the browser send.
///
/// Over plain HTTP browsers leave `Sec-Fetch-Site` out, but still send `Origin`. A request with
/// neither is from no browser, and so carries nobody's cookie but its own.
pub(super) fn refuse_cross_site(
    request: &HttpRequest,
    public_url: Option<&str>,
) -> Result<(), ApiError> {
    let header = |name| {
        let value = request.headers().get(name)?;
        Some(value.to_str().unwrap_or("?"))
    };

    let is_ours = match (header("sec-fetch-site"), header("origin")) {
        (Some(site), _) => site == "same-origin" || site == "none",
        (None, Some(origin)) => {
            let is_same_host = origin
                .split_once("://")
                .is_some_and(|(_, host)| Some(host) == header("host"));
            Some(origin) == public_url || is_same_host
        }
        (None, None) => true,
    };
    if is_ours || request.method().is_safe() {
        return Ok(());
    }

    Err(ApiError::new(
        StatusCode::FORBIDDEN,
        "this form was sent from another site",
    ))
}
