//! What anyone may know about an item.

use std::collections::BTreeMap;

use actix_web::http::header::{ACCEPT, ContentType, VARY};
use actix_web::{HttpRequest, HttpResponse};
use domain::catalog::{self, ItemId};
use domain::signing;
use serde::Serialize;
use utoipa::ToSchema;

use crate::deadline::with_deadline;
use crate::error::Reply;
use crate::extract::{Cx, PathId};

/// Read an item's license agreement
#[utoipa::path(get, path = "/api/v1/items/{item_id}/license.txt", tag = "Apps",
    params(("item_id" = uuid::Uuid, Path)),
    responses(
        (status = 200, description = "The agreement.", body = String, content_type = "text/plain"),
    ),
)]
pub(crate) async fn license_text(cx: Cx, PathId(item): PathId<ItemId>) -> Reply {
    let text = with_deadline(catalog::agreement_text(&cx, item)).await??;
    Ok(HttpResponse::Ok()
        .content_type(ContentType::plaintext())
        .body(text))
}

/// A JSON Web Key Set.
#[derive(Serialize, ToSchema)]
struct Jwks {
    #[schema(value_type = Vec<BTreeMap<String, String>>)]
    keys: Vec<BTreeMap<&'static str, String>>,
}

/// List the public keys of an item's project
///
/// A project that signs with HS256 has none.
#[utoipa::path(get, path = "/api/v1/items/{item_id}/jwks.json", tag = "Apps",
    params(("item_id" = uuid::Uuid, Path)),
    responses((status = 200, description = "The keys.", body = Jwks)),
)]
pub(crate) async fn jwks(cx: Cx, PathId(item): PathId<ItemId>) -> Reply {
    let keys = with_deadline(signing::public_keys(&cx, item)).await??;
    let keys = keys
        .into_iter()
        .map(|key| BTreeMap::from_iter(key.jwk))
        .collect();

    Ok(HttpResponse::Ok().json(Jwks { keys }))
}

const PEM: &str = "application/x-pem-file";

/// Read the default public key of an item's project
#[utoipa::path(get, path = "/api/v1/items/{item_id}/public-key.pem", tag = "Apps",
    params(("item_id" = uuid::Uuid, Path)),
    responses(
        (status = 200, content((String = "application/x-pem-file"), (String = "text/plain")),
            description = "The key. It is called `text/plain` if only that is accepted."),
    ),
)]
pub(crate) async fn public_key(cx: Cx, http: HttpRequest, PathId(item): PathId<ItemId>) -> Reply {
    let key = with_deadline(signing::default_public_key(&cx, item)).await??;

    // Generated clients read no body of a type that they do not know.
    let wants_text = http
        .headers()
        .get(ACCEPT)
        .is_some_and(|it| it == "text/plain");
    Ok(HttpResponse::Ok()
        .content_type(if wants_text { "text/plain" } else { PEM })
        .append_header((VARY, "Accept"))
        .body(key.pem))
}
