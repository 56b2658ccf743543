//! What every page has around its content.

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::{ContentType, LOCATION};
use maud::{DOCTYPE, Markup, html};

use super::brand::Branding;
use crate::error::ApiError;

pub(super) fn document(title: &str, body: Markup) -> Markup {
    let head = html! {
        title { (title) " · Keystile" }
        link rel="icon" href="/assets/icon.svg";
    };
    bare_document(head, body)
}

/// A page that says nothing of whose it is, beyond `head`.
pub(super) fn bare_document(head: Markup, body: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="robots" content="noindex";
                link rel="stylesheet" href="/assets/keystile.css";
                script type="module" src="/assets/keystile.js" {}
                (head)
            }
            body { (body) }
        }
    }
}

/// One column in the middle of the window, for signing in and the like.
pub(super) fn centered_page(title: &str, content: Markup) -> Markup {
    let body = html! {
        main.lone {
            img src="/assets/icon.svg" alt="" width="36" height="36";
            h1 { (title) }
            (content)
        }
    };
    document(title, body)
}

pub(super) fn respond(status: StatusCode, page: Markup) -> HttpResponse {
    HttpResponse::build(status)
        .content_type(ContentType::html())
        .body(page.into_string())
}

pub(super) fn show(page: Markup) -> HttpResponse {
    respond(StatusCode::OK, page)
}

pub(crate) fn go_to(path: impl Into<String>) -> HttpResponse {
    HttpResponse::SeeOther()
        .insert_header((LOCATION, path.into()))
        .finish()
}

pub(crate) async fn to_portal() -> HttpResponse {
    go_to("/portal")
}

pub(crate) async fn to_dashboard() -> HttpResponse {
    go_to("/admin")
}

/// For a form that has been sent before.
pub(crate) fn done_already() -> HttpResponse {
    let content = html! {
        p { "This form was sent before, so nothing was done a second time. To do it again, open the form anew." }
        p.muted { "A token, a secret or recovery codes are shown only once. If you have missed them, replace them." }
        p { a.button href="/admin" { "Go to the dashboard" } }
    };
    show(centered_page("Done already", content))
}

/// An error as a page, with a link to `home`.
pub(crate) fn error_page(error: &ApiError, home: &str) -> HttpResponse {
    let status = actix_web::ResponseError::status_code(error);
    let content = html! {
        p { (super::widgets::sentence(&error.to_string())) }
        p { a href=(home) { "Back to the start" } }
    };

    let title = status.canonical_reason().unwrap_or("Error");
    let page = if home == "/admin" {
        centered_page(title, content)
    } else {
        Branding::default().page(title, content)
    };

    error
        .head()
        .content_type(ContentType::html())
        .body(page.into_string())
}
