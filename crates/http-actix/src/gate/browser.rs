//! What a reply needs when it goes to a browser.

use actix_web::dev::ServiceResponse;
use actix_web::http::header::{CONTENT_SECURITY_POLICY, HeaderValue, REFERRER_POLICY};

use crate::error::ApiError;
use crate::pages::layout::error_page;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; \
    connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Shows an error as a page that links to `home`, and confines what any page may load.
pub(super) fn as_page(mut response: ServiceResponse, home: &str) -> ServiceResponse {
    if let Some(error) = response.response().error().and_then(|error| error.as_error::<ApiError>())
    {
        let page = error_page(error, home);
        response = response.into_response(page);
    }
    let headers = response.headers_mut();
    headers.insert(CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY));
    // `no-referrer` would also blank the `Origin` of our own forms.
    headers.insert(REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    response
}
