//! The route that serves the OpenAPI document.

use std::sync::LazyLock;

use actix_web::http::header::ContentType;
use actix_web::web::Bytes;
use actix_web::{HttpResponse, web};

use crate::shared_body::shared_body;

/// It is written when it is first asked for, which on most servers is never.
pub(crate) struct ServedDocument(LazyLock<Bytes, Box<dyn FnOnce() -> Bytes + Send>>);

impl ServedDocument {
    pub(crate) fn new(write: impl FnOnce() -> String + Send + 'static) -> Self {
        Self(LazyLock::new(Box::new(|| write().into())))
    }
}

/// Read this document
#[utoipa::path(get, path = "/openapi.json", tag = "Server", responses(
    (status = 200, description = "The OpenAPI document.", body = Object),
))]
pub(crate) async fn openapi(document: web::Data<ServedDocument>) -> HttpResponse {
    let body = shared_body(document.0.clone());
    HttpResponse::Ok()
        .content_type(ContentType::json())
        .body(body)
}
