//! The interactive API reference: Swagger UI, served from the binary.

use actix_web::{HttpResponse, web};
use domain::Rejection;
use maud::{DOCTYPE, html};

use super::assets::file;
use super::layout::show;
use crate::error::Reply;
use crate::shared_body::shared_body;

const STYLESHEET: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui.css"));
const BUNDLE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui-bundle.js"));
/// The page does not load it. It is served because the page of 0.1.0 did.
const PRESET: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui-standalone-preset.js"));
const INITIALIZER: &[u8] = include_bytes!("../../assets/swagger-initializer.js");

/// Swagger UI's own page is not served, since it would lack our content security policy.
pub(crate) async fn page() -> HttpResponse {
    show(html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "API reference · Keystile" }
                link rel="icon" href="/assets/icon.svg";
                link rel="stylesheet" href="/docs/swagger-ui.css";
            }
            body {
                main #swagger-ui {}
                script src="/docs/swagger-ui-bundle.js" {}
                script src="/docs/swagger-initializer.js" {}
            }
        }
    })
}

pub(crate) async fn asset(name: web::Path<String>) -> Reply {
    let (content_type, bytes) = match name.as_str() {
        "swagger-ui.css" => ("text/css", STYLESHEET),
        "swagger-ui-bundle.js" => ("text/javascript", BUNDLE),
        "swagger-ui-standalone-preset.js" => ("text/javascript", PRESET),
        "swagger-initializer.js" => ("text/javascript", INITIALIZER),
        _ => return Err(Rejection::NotFound("file").into()),
    };

    Ok(file(
        &format!("{content_type}; charset=utf-8"),
        shared_body(bytes),
    ))
}
