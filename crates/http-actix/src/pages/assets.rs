//! The files that pages load, compiled into the binary.

use actix_web::HttpResponse;
use actix_web::http::header::CACHE_CONTROL;

pub(super) fn file(
    content_type: &str,
    body: impl actix_web::body::MessageBody + 'static,
) -> HttpResponse {
    HttpResponse::Ok()
        .content_type(content_type)
        .insert_header((CACHE_CONTROL, "max-age=600"))
        .body(body)
}

pub(crate) async fn stylesheet() -> HttpResponse {
    file(
        "text/css; charset=utf-8",
        include_str!("../../assets/keystile.css"),
    )
}

pub(crate) async fn script() -> HttpResponse {
    file(
        "text/javascript; charset=utf-8",
        include_str!("../../assets/keystile.js"),
    )
}

pub(crate) async fn icon() -> HttpResponse {
    file("image/svg+xml", include_str!("../../assets/icon.svg"))
}
