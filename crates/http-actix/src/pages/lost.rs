//! A browser that asks for a page which is not there.

use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse};
use uuid::Uuid;

use super::layout::{error_page, go_to};
use crate::error::ApiError;

/// The first page of the part of the site that a path belongs to, if it is for people.
fn home_of(path: &str) -> Option<&'static str> {
    match path.split('/').nth(1)? {
        "admin" => Some("/admin"),
        "portal" | "claim" => Some("/portal"),
        _ => None,
    }
}

/// Gives `None` for a request that is no browser's.
pub(crate) fn not_found(request: &HttpRequest) -> Option<HttpResponse> {
    let path = request.path();
    let accept = request
        .headers()
        .get("accept")
        .and_then(|it| it.to_str().ok());
    let wants_page =
        !path.starts_with("/api/") && accept.is_some_and(|it| it.starts_with("text/html"));
    let home = home_of(path).or(wants_page.then_some("/portal"))?;

    let trimmed = path.trim_end_matches('/');
    if trimmed != path && trimmed.starts_with(home) && request.method().is_safe() {
        return Some(match request.query_string() {
            "" => go_to(trimmed),
            query => go_to(format!("{trimmed}?{query}")),
        });
    }

    let error = ApiError::new(StatusCode::NOT_FOUND, "there is no such page");
    Some(error_page(&error, home))
}

/// Leads from the address that a form posts to, opened as a page, to the thing that it is about.
pub(crate) fn page_of_action(request: &HttpRequest) -> Option<HttpResponse> {
    let home = home_of(request.path()).filter(|_| request.method().is_safe())?;

    let segments: Vec<_> = request.path().split('/').collect();
    Some(match segments.as_slice() {
        [_, "admin", things, id, _, ..] if id.parse::<Uuid>().is_ok() => {
            go_to(format!("/admin/{things}/{id}"))
        }
        _ => go_to(home),
    })
}
