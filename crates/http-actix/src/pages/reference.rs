//! The interactive API reference: Swagger UI, served from the binary.

use std::sync::{Arc, OnceLock};

use actix_web::{HttpResponse, web};
use domain::{Fault, Rejection};
use maud::{DOCTYPE, html};
use utoipa_swagger_ui::{Config, SwaggerFile};

use super::assets::file;
use super::layout::show;
use crate::error::Reply;
use crate::shared_body::shared_body;

/// Swagger UI's own pages are not served, since they would lack our content security policy.
const FILES: [&str; 4] = [
    "swagger-ui.css",
    "swagger-ui-bundle.js",
    "swagger-ui-standalone-preset.js",
    "swagger-initializer.js",
];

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
                @for script in FILES.iter().filter(|file| file.ends_with(".js")) {
                    script src={ "/docs/" (script) } {}
                }
            }
        }
    })
}

pub(crate) async fn asset(name: web::Path<String>) -> Reply {
    static UNPACKED: [OnceLock<Option<SwaggerFile>>; FILES.len()] =
        [const { OnceLock::new() }; FILES.len()];

    let index = FILES
        .iter()
        .position(|file| *file == *name)
        .ok_or(Rejection::NotFound("file"))?;
    let found = UNPACKED[index].get_or_init(|| {
        let config = Config::from("/openapi.json")
            .use_base_layout()
            .validator_url("none");
        utoipa_swagger_ui::serve(&name, Arc::new(config))
            .ok()
            .flatten()
    });

    let found = found
        .as_ref()
        .ok_or_else(|| Fault::internal(format!("{name} is not built in")))?;
    Ok(file(&found.content_type, shared_body(&found.bytes[..])))
}
