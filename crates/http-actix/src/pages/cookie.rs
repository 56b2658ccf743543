//! The cookie that carries a login.

use actix_web::HttpRequest;
use actix_web::http::header::{COOKIE, HeaderName, SET_COOKIE};
use cookie::time::Duration;
use cookie::{Cookie, SameSite};
use domain::Secret;
use domain::access::LOGIN_LIFETIME;

use crate::HttpSettings;

const NAME: &str = "keystile_login";

/// Other programs on the same host may set cookies that cannot be read. Those are passed over.
pub(crate) fn login(request: &HttpRequest) -> Option<Secret> {
    for line in request.headers().get_all(COOKIE) {
        let mut cookies = Cookie::split_parse(String::from_utf8_lossy(line.as_bytes())).flatten();
        if let Some(ours) = cookies.find(|cookie| cookie.name() == NAME) {
            return Some(ours.value().to_owned().into());
        }
    }
    None
}

/// The header that stores `login`, or that removes the cookie.
pub(super) fn header(request: &HttpRequest, login: Option<&Secret>) -> (HeaderName, String) {
    let settings = HttpSettings::of(request);
    let public_url = settings.and_then(|settings| settings.public_url.as_deref());
    let (value, seconds) = match login {
        Some(login) => (login.expose(), LOGIN_LIFETIME.num_seconds()),
        None => ("", 0),
    };

    let cookie = Cookie::build((NAME, value))
        .path("/admin")
        .max_age(Duration::seconds(seconds))
        .http_only(true)
        .same_site(SameSite::Lax)
        .secure(public_url.is_some_and(|url| url.starts_with("https:")));
    (SET_COOKIE, cookie.to_string())
}
