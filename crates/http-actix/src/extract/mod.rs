//! Reading requests. Each extractor fails with the API's own status and a message naming the cause.

mod body;
mod json;

use std::future::{Ready, ready};
use std::ops::Deref;

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{FromRequest, HttpMessage, HttpRequest, web};
use domain::access::Actor;
use domain::{Context, Fault};
use serde::de::DeserializeOwned;
use uuid::Uuid;

pub(crate) use self::body::{
    announced_length, read as read_body, read_chunks, too_large, too_slow,
};
pub(crate) use self::json::present;
pub use self::json::{AdminJson, PublicJson};
use crate::HttpSettings;
use crate::error::ApiError;

/// The largest body that a stranger may send.
pub(crate) const PUBLIC_LIMIT: usize = 64 << 10;
/// The largest body that a seller may send, other than a file.
pub(crate) const ADMIN_LIMIT: usize = 1 << 20;

/// The ports that use cases are called with.
pub type Cx = web::Data<Context>;

/// The actor that the route's guard let in.
pub struct Caller(pub Actor);

impl FromRequest for Caller {
    type Error = ApiError;
    type Future = Ready<Result<Self, ApiError>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let caller = match request.extensions().get::<Actor>() {
            Some(actor) => Ok(Self(actor.clone())),
            None => Err(Fault::internal("this route's guard names no actor").into()),
        };
        ready(caller)
    }
}

/// The path's first parameter, as an id. One that is no UUID names nothing.
pub struct PathId<Id>(pub Id);

impl<Id: From<Uuid>> FromRequest for PathId<Id> {
    type Error = ApiError;
    type Future = Ready<Result<Self, ApiError>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let text = match request.match_info().iter().next() {
            Some((_name, text)) => text,
            None => "",
        };
        ready(path_id(text).map(Self))
    }
}

pub(crate) fn path_id<Id: From<Uuid>>(text: &str) -> Result<Id, ApiError> {
    match text.parse::<Uuid>() {
        Ok(id) => Ok(Id::from(id)),
        Err(_) => Err(ApiError::new(
            StatusCode::NOT_FOUND,
            "not found: the id in the path is not a UUID",
        )),
    }
}

/// The query string. An empty filter is an error: taking it for none would widen a list unnoticed.
pub struct Query<T>(pub T);

impl<T: DeserializeOwned> FromRequest for Query<T> {
    type Error = ApiError;
    type Future = Ready<Result<Self, ApiError>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(parse_query(request.query_string()).map(Self))
    }
}

pub(crate) fn parse_query<T: DeserializeOwned>(query: &str) -> Result<T, ApiError> {
    let pairs = form_urlencoded::parse(query.as_bytes());
    let deserializer = serde_urlencoded::Deserializer::new(pairs);
    serde_path_to_error::deserialize(deserializer).map_err(ApiError::unprocessable)
}

impl<T> Deref for Query<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// The server's URL: as configured, or else as this client reached it.
pub(crate) fn base_url(request: &HttpRequest) -> String {
    if let Some(settings) = HttpSettings::of(request)
        && let Some(url) = &settings.public_url
    {
        return url.clone();
    }

    let connection = request.connection_info();
    format!("{}://{}", connection.scheme(), connection.host())
}
