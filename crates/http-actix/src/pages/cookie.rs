//! The cookie that carries a login.

use actix_web::http::header::{COOKIE, HeaderName, SET_COOKIE};
use actix_web::{HttpRequest, web};
use domain::Secret;
use domain::access::LOGIN_LIFETIME;

use crate::HttpSettings;

const PREFIX: &str = "keystile_login=";

pub(crate) fn login(request: &HttpRequest) -> Option<Secret> {
    let cookies = request
        .headers()
        .get_all(COOKIE)
        .flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
    let mut ours =
        cookies.filter_map(|cookie| str::from_utf8(cookie).ok()?.trim().strip_prefix(PREFIX));
    ours.next().map(|value| value.to_owned().into())
}

/// The header that stores `login`, or that removes the cookie.
pub(super) fn header(request: &HttpRequest, login: Option<&Secret>) -> (HeaderName, String) {
    let public_url =
        request.app_data::<web::Data<HttpSettings>>().and_then(|it| it.public_url.as_deref());
    let secure =
        if public_url.is_some_and(|url| url.starts_with("https:")) { "; Secure" } else { "" };
    let (value, seconds) =
        login.map_or(("", 0), |login| (login.expose(), LOGIN_LIFETIME.num_seconds()));
    (
        SET_COOKIE,
        format!("{PREFIX}{value}; Path=/admin; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}"),
    )
}
