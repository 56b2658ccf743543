//! Issuing, finding and editing keys.

use actix_web::{HttpRequest, HttpResponse};
use domain::license::{
    self, Idempotency, IssueRequest, LicenseFilter, LicenseId, LicenseKey, SearchText,
};
use domain::{Digest, Fault, Invalid};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::key_body::{Key, KeyChanges, NewKeys};
use super::{List, assign, list_query};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query};
use crate::repeats::idempotency_key;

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

list_query! {
    struct KeyQuery {
        project_id: Option<Uuid>,
        item_id: Option<Uuid>,
        #[param(pattern = "^(active|suspended|expired|revoked)$")]
        status: Option<String>,
        /// A whole key in any spelling, a whole order id, or the start of an e-mail address.
        #[param(min_length = 1)]
        q: Option<String>,
    }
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
#[utoipa::path(get, path = "/api/v1/admin/keys", tag = "Keys", params(KeyQuery), responses(
    (status = 200, description = "A page of keys.", body = inline(KeyPage)),
))]
pub(crate) async fn list_keys(cx: Cx, Caller(actor): Caller, query: Query<KeyQuery>) -> Reply {
    let mut filter = LicenseFilter::default();
    filter.project_id = query.project_id.map(Into::into);
    filter.item_id = query.item_id.map(Into::into);
    filter.status = query.status.as_deref().map(str::parse).transpose()?;

    if let Some(q) = &query.q {
        // A script that looks up an unset key must not be given every key.
        let text = SearchText::parse(q)?.ok_or(Invalid::new("q", "must not be blank"))?;
        filter.text = Some(text);
    }

    let page = license::list(&cx, actor, filter, query.page()?).await??;
    Ok(List::<Key>::reply(page))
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
