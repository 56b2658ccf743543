//! The interactive API reference: Swagger UI, served from the binary.

use std::io;
use std::sync::LazyLock;

use actix_web::{HttpResponse, web};
use domain::{Fault, Rejection};
use flate2::bufread::DeflateDecoder;
use maud::{DOCTYPE, html};

use super::assets::file;
use super::layout::show;
use crate::error::Reply;
use crate::shared_body::shared_body;

const PACKED_STYLESHEET: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui.css"));
const PACKED_BUNDLE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui-bundle.js"));
/// The page does not load it. It is served because the page of 0.1.0 did.
const PACKED_PRESET: &[u8] =
    include_bytes!(concat!(env!("OUT_DIR"), "/swagger-ui-standalone-preset.js"));
const INITIALIZER: &[u8] = include_bytes!("../../assets/swagger-initializer.js");

/// Empty until the file is first asked for.
type Unpacked = LazyLock<io::Result<String>>;

static STYLESHEET: Unpacked = LazyLock::new(|| unpack(PACKED_STYLESHEET));
static BUNDLE: Unpacked = LazyLock::new(|| unpack(PACKED_BUNDLE));
static PRESET: Unpacked = LazyLock::new(|| unpack(PACKED_PRESET));

fn unpack(packed: &[u8]) -> io::Result<String> {
    io::read_to_string(DeflateDecoder::new(packed))
}

fn bytes_of(file: &'static Unpacked) -> Result<&'static [u8], Fault> {
    file.as_deref().map(str::as_bytes).map_err(Fault::internal)
}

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
        "swagger-ui.css" => ("text/css", bytes_of(&STYLESHEET)?),
        "swagger-ui-bundle.js" => ("text/javascript", bytes_of(&BUNDLE)?),
        "swagger-ui-standalone-preset.js" => ("text/javascript", bytes_of(&PRESET)?),
        "swagger-initializer.js" => ("text/javascript", INITIALIZER),
        _ => return Err(Rejection::NotFound("file").into()),
    };

    Ok(file(
        &format!("{content_type}; charset=utf-8"),
        shared_body(bytes),
    ))
}
