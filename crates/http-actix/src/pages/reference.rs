//! The interactive API reference: Swagger UI, served from the binary.

use std::sync::Arc;

use actix_web::{HttpResponse, web};
use domain::{Fault, Rejection};
use maud::{DOCTYPE, html};
use utoipa_swagger_ui::Config;

use super::assets::file;
use super::layout::show;
use crate::error::Reply;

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
                @for script in ["swagger-ui-bundle", "swagger-ui-standalone-preset", "swagger-initializer"] {
                    script src={ "/docs/" (script) ".js" } {}
                }
            }
        }
    })
}

pub(crate) async fn asset(name: web::Path<String>) -> Reply {
    let config = Config::from("/openapi.json").use_base_layout().validator_url("none");
    let found = utoipa_swagger_ui::serve(&name, Arc::new(config)).map_err(Fault::internal)?;
    // Its own pages would be served without our content security policy.
    let found = found
        .filter(|_| name.ends_with(".js") || name.ends_with(".css"))
        .ok_or(Rejection::NotFound("file"))?;
    Ok(file(&found.content_type, found.bytes.into_owned()))
}
