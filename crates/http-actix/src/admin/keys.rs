//! Issuing, finding and editing keys.

use actix_web::{HttpRequest, HttpResponse};
use domain::license::{self, Idempotency, IssueRequest, LicenseId, LicenseKey};
use domain::{Digest, Fault};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::key_body::{Key, KeyChanges, NewKeys};
use super::key_filter::KeyFilter;
use super::{List, Paging, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, parse_query};
use crate::repeats::idempotency_key;
use crate::transfer;

#[derive(Serialize, ToSchema)]
struct IssuedKeys {
    data: Vec<Key>,
}

/// Issue keys
///
/// A term that is absent is copied from the item.
#[utoipa::path(post, path = "/api/v1/admin/keys", tag = "Keys",
    request_body = NewKeys,
    params(
        ("Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
            description = "Repeating a request under the same name returns the same keys."),
    ),
    responses(
        (status = 201, description = "The keys.", body = IssuedKeys),
        (status = 409, body = ApiError,
            description = "The key is taken, the item has keys off, the mail cannot be sent, or \
                the Idempotency-Key named another request."),
    ),
)]
pub(crate) async fn issue_keys(
    cx: Cx,
    Caller(actor): Caller,
    http: HttpRequest,
    AdminJson(body): AdminJson<NewKeys>,
) -> Reply {
    let mut request = IssueRequest::new(body.item_id.into());
    assign(&mut request.count, body.count);
    assign(&mut request.send_mail, body.send_mail);
    request.batch.clone_from(&body.batch);
    request.key = body.key.as_deref().map(LicenseKey::new).transpose()?;

    if let Some(name) = idempotency_key(&http) {
        let body_json = serde_json::to_string(&body).map_err(Fault::internal)?;
        request.idempotency = Some(Idempotency {
            name,
            request: Digest::of(&[&body_json]),
        });
    }

    let issued = license::issue(&cx, actor, request, |settings| body.apply(settings)).await??;
    let data = issued.into_iter().map(Key::from).collect();
    Ok(HttpResponse::Created().json(IssuedKeys { data }))
}

/// One page of a list, newest first.
#[derive(ToSchema)]
#[expect(dead_code, reason = "a `List<Key>` is described without the terms")]
struct KeyPage {
    data: Vec<Key>,
    /// The `cursor` of the next page, or `null` on the last.
    #[schema(required)]
    next_cursor: Option<Uuid>,
}

/// List keys
#[utoipa::path(get, path = "/api/v1/admin/keys", tag = "Keys", params(KeyFilter, Paging), responses(
    (status = 200, description = "A page of keys.", body = inline(KeyPage)),
    (status = 409, description = "This server's storage cannot filter so.", body = ApiError),
))]
pub(crate) async fn list_keys(cx: Cx, Caller(actor): Caller, http: HttpRequest) -> Reply {
    let pairs = http.query_string().split('&');
    let (paging, filter): (Vec<_>, Vec<_>) =
        pairs.partition(|pair| pair.starts_with("limit=") || pair.starts_with("cursor="));
    let paging: Paging = parse_query(&paging.join("&"))?;
    let filter: KeyFilter = parse_query(&filter.join("&"))?;

    let page = license::list(&cx, actor, filter.parse()?, paging.page()?).await??;
    Ok(List::<Key>::reply(page))
}

/// Download keys
///
/// The file is an item's export, newest first, with each key's item in a last column.
#[utoipa::path(get, path = "/api/v1/admin/keys/export.csv", tag = "Keys", params(KeyFilter),
    responses(
        (status = 200, description = "The keys.", body = String, content_type = "text/csv"),
        (status = 403, description = "It is for admins, and with a `batch` for support too.", body = ApiError),
        (status = 409, description = "This server's storage cannot filter so.", body = ApiError),
    ),
)]
pub(crate) async fn download_keys(
    cx: Cx,
    Caller(actor): Caller,
    Query(filter): Query<KeyFilter>,
) -> Reply {
    transfer::export_matching(&cx, actor, filter.parse()?).await
}

/// Read a key
#[utoipa::path(get, path = "/api/v1/admin/keys/{id}", tag = "Keys",
    params(("id" = Uuid, Path)),
    responses((status = 200, description = "The key.", body = Key)),
)]
pub(crate) async fn get_key(cx: Cx, Caller(actor): Caller, PathId(id): PathId<LicenseId>) -> Reply {
    let view = license::get(&cx, actor, id).await??;
    Ok(Key::reply(view))
}

/// Change a key
///
/// A limit below the seats in use evicts nobody and admits nobody new.
#[utoipa::path(patch, path = "/api/v1/admin/keys/{id}", tag = "Keys", params(("id" = Uuid, Path)),
    request_body = KeyChanges,
    responses(
        (status = 200, description = "The key.", body = Key),
        (status = 409, description = "This server's storage cannot hold it.", body = ApiError),
    ),
)]
pub(crate) async fn update_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    AdminJson(body): AdminJson<KeyChanges>,
) -> Reply {
    let view = license::update(&cx, actor, id, |settings| body.apply(settings)).await??;
    Ok(Key::reply(view))
}
