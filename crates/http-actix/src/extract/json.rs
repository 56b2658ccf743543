//! JSON bodies, whatever `Content-Type` says.

use std::pin::Pin;

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::{ADMIN_LIMIT, PUBLIC_LIMIT, body};
use crate::error::ApiError;

/// serde's messages quote the value that they refuse, however long.
const LONGEST_MESSAGE: usize = 600;

/// A public request's body. Every flaw in it is a 400.
pub struct PublicJson<T>(pub T);

/// An admin request's body. A bad member is a 422, and a POST with no body at all is `{}`.
pub struct AdminJson<T>(pub T);

type Reading<T> = Pin<Box<dyn Future<Output = Result<T, ApiError>>>>;

impl<T: DeserializeOwned> FromRequest for PublicJson<T> {
    type Error = ApiError;
    type Future = Reading<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let body = body::read(request, payload, PUBLIC_LIMIT);
        Box::pin(async move {
            let body = body.await?;
            parse_quickly(&body).map(Self)
        })
    }
}

impl<T: DeserializeOwned> FromRequest for AdminJson<T> {
    type Error = ApiError;
    type Future = Reading<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let body = body::read(request, payload, ADMIN_LIMIT);
        let is_post = request.method() == actix_web::http::Method::POST;

        Box::pin(async move {
            let body = body.await?;
            let json: &[u8] = if body.is_empty() && is_post {
                b"{}"
            } else {
                &body
            };
            parse(json, ApiError::unprocessable).map(Self)
        })
    }
}

/// Tracking the path to each member is slow, so only a body that has failed is read that way.
fn parse_quickly<T: DeserializeOwned>(body: &[u8]) -> Result<T, ApiError> {
    if is_object(body)
        && let Ok(value) = serde_json::from_slice(body)
    {
        return Ok(value);
    }

    parse(body, ApiError::bad_request)
}

fn parse<T: DeserializeOwned>(
    body: &[u8],
    bad_member: fn(String) -> ApiError,
) -> Result<T, ApiError> {
    let mut deserializer = serde_json::Deserializer::from_slice(checked_object(body)?);
    serde_path_to_error::deserialize(&mut deserializer)
        .map_err(|error| bad_member(plain_message(&error.to_string())))
}

/// The body without its byte order mark, if it is one JSON object.
fn checked_object(body: &[u8]) -> Result<&[u8], ApiError> {
    let body = body.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(body);

    if let Err(error) = serde_json::from_slice::<serde::de::IgnoredAny>(body) {
        return Err(ApiError::bad_request(format!(
            "the body is not valid JSON: {error}"
        )));
    }
    if !is_object(body) {
        return Err(ApiError::bad_request("the body must be a JSON object"));
    }

    Ok(body)
}

/// serde would also fill a struct from an array.
fn is_object(json: &[u8]) -> bool {
    json.trim_ascii_start().starts_with(b"{")
}

/// serde's message, without its line number and the names of Rust's types.
fn plain_message(text: &str) -> String {
    let message = match text.rsplit_once(" at line ") {
        Some((message, _)) => message,
        None => text,
    };

    let whole = "expected a whole number, 0 or more and not too large";
    shortened(message)
        .replace("expected u32", whole)
        .replace("expected u64", whole)
}

/// The message without its middle, if it is long. Its ends name the member and what was expected.
fn shortened(message: &str) -> String {
    let characters: Vec<_> = message.chars().collect();
    if characters.len() <= LONGEST_MESSAGE {
        return message.to_owned();
    }

    let start = &characters[..LONGEST_MESSAGE / 2];
    let end = &characters[characters.len() - LONGEST_MESSAGE / 2..];
    format!("{}…{}", String::from_iter(start), String::from_iter(end))
}

/// Tells an absent member (`None`) from one that is there, even as `null`.
pub(crate) fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    member: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(member).map(Some)
}
