//! What a user was doing when they were asked to sign in: a page, and maybe a form on its way to it.

use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::StatusCode;
use actix_web::http::header::REFERER;
use actix_web::{HttpRequest, HttpResponse};
use domain::{Context, Secret};
use maud::{Markup, html};

use super::sign_in::{go_with, sign_in_page};
use crate::extract::{PUBLIC_LIMIT, read_body};
use crate::pages::form::{Form, KEPT};
use crate::pages::layout::{centered_page, go_to};
use crate::pages::{cookie, once};

const NEXT: &str = "next";

/// Leaves room in the sign-in form for an address and a password.
const LONGEST_KEPT: usize = PUBLIC_LIMIT - 8192;

pub(crate) async fn ask_to_sign_in(cx: &Context, mut request: ServiceRequest) -> ServiceResponse {
    if request.method().is_safe() {
        let response = to_sign_in(request.uri().path_and_query().map(|it| it.as_str()));
        return request.into_response(response);
    }

    let (head, payload) = request.parts_mut();
    let body = read_body(head, payload, PUBLIC_LIMIT)
        .await
        .unwrap_or_default();
    if !once::is_in(&body) || request.path() == "/admin/sign-out" {
        let response = to_sign_in(referring_path(request.request()));
        return request.into_response(response);
    }

    let form = if may_be_kept(&body) {
        Form::default()
            .with(NEXT, request.path())
            .with(KEPT, String::from_utf8_lossy(&body))
            .failed(
                StatusCode::FORBIDDEN,
                "your login has ended. Sign in, and what you entered can still be sent",
            )
    } else {
        Form::default()
            .with_some(NEXT, referring_path(request.request()))
            .failed(
                StatusCode::FORBIDDEN,
                "your login has ended. Sign in, and fill in the form again",
            )
    };
    match sign_in_page(cx, &form).await {
        Ok(page) => request.into_response(page),
        Err(error) => request.error_response(error),
    }
}

fn to_sign_in(next: Option<&str>) -> HttpResponse {
    match next.filter(|path| is_ours(path)) {
        Some(path) => {
            let path: String = form_urlencoded::byte_serialize(path.as_bytes()).collect();
            go_to(format!("/admin/sign-in?{NEXT}={path}"))
        }
        None => go_to("/admin/sign-in"),
    }
}

/// Without `?saved`, which would be said of the form that was lost.
fn referring_path(request: &HttpRequest) -> Option<&str> {
    let url = request.headers().get(REFERER)?.to_str().ok()?;
    let (_scheme, rest) = url.split_once("://")?;
    Some(rest[rest.find('/')?..].trim_end_matches("?saved"))
}

fn is_ours(path: &str) -> bool {
    path.starts_with("/admin/")
        && path.chars().all(|c| c.is_ascii_graphic() && c != '\\')
        && !path.contains("/.")
}

/// No page ever holds a password or a secret that was typed.
fn may_be_kept(body: &[u8]) -> bool {
    let is_secret =
        |name: &str| name.contains("password") || name.contains("secret") || name == "code";

    let length: usize = form_urlencoded::byte_serialize(body).map(str::len).sum();
    length <= LONGEST_KEPT && !form_urlencoded::parse(body).any(|(name, _)| is_secret(&name))
}

/// Only a form that this server wrote can bring a kept one. A link cannot.
pub(super) fn from_link(query: &Form) -> Form {
    Form::default().with(NEXT, query.raw(NEXT))
}

/// A new form, which carries on what `form` does.
pub(super) fn carried_by(form: &Form) -> Form {
    from_link(form).with(KEPT, form.raw(KEPT))
}

pub(super) fn hidden_fields(form: &Form) -> Markup {
    html! { @for name in [NEXT, KEPT] { @if form.flag(name) { (form.hidden(name)) } } }
}

/// Starts the login, and goes on where the user was.
pub(super) fn resume(request: &HttpRequest, login: &Secret, form: &Form) -> HttpResponse {
    let next = form.raw(NEXT);
    if !is_ours(next) {
        return go_with(request, Some(login), "/admin");
    }
    if !form.flag(KEPT) {
        return go_with(request, Some(login), next);
    }

    let content = html! {
        form.card method="post" action=(next) {
            @for (name, value) in form_urlencoded::parse(form.raw(KEPT).as_bytes()) {
                input type="hidden" name=(name) value=(value);
            }
            p { "What you entered before has not been saved yet." }
            div.row { button { "Send it now" } a.button.quiet href="/admin" { "Drop it" } }
        }
    };
    HttpResponse::Ok()
        .insert_header(cookie::header(request, Some(login)))
        .content_type("text/html; charset=utf-8")
        .body(centered_page("You are signed in again", content).into_string())
}
