//! Changes to a key's state.

use actix_web::ResponseError;
use actix_web::http::StatusCode;
use domain::license::{self, LicenseId, Renewal};
use serde::Deserialize;
use utoipa::ToSchema;

use super::key_body::Key;
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Revocation {
    /// Kept in the event.
    #[schema(max_length = 1024)]
    reason: Option<String>,
}

/// Revoke a key
///
/// Nothing undoes it. Repeating it is harmless.
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/revoke", tag = "Keys",
    params(("id" = uuid::Uuid, Path)),
    request_body = Option<Revocation>,
    responses((status = 200, description = "The key.", body = Key)),
)]
pub(crate) async fn revoke_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    AdminJson(body): AdminJson<Revocation>,
) -> Reply {
    let view = license::revoke(&cx, actor, id, body.reason).await??;
    Ok(Key::reply(view))
}

/// Suspend a key
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/suspend", tag = "Keys",
    params(("id" = uuid::Uuid, Path)),
    responses(
        (status = 200, description = "The key.", body = Key),
        (status = 409, description = "The key is revoked.", body = ApiError),
    ),
)]
pub(crate) async fn suspend_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
) -> Reply {
    let view = license::suspend(&cx, actor, id).await??;
    Ok(Key::reply(view))
}

/// Resume a key
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/resume", tag = "Keys",
    params(("id" = uuid::Uuid, Path)),
    responses(
        (status = 200, description = "The key.", body = Key),
        (status = 409, description = "The key is revoked.", body = ApiError),
    ),
)]
pub(crate) async fn resume_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
) -> Reply {
    let view = license::resume(&cx, actor, id).await??;
    Ok(Key::reply(view))
}

/// Exactly one of the two members.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RenewalRequest {
    /// Added to the later of now and the old expiry. A key that never expires stays so.
    #[schema(minimum = 1, maximum = 36500)]
    days: Option<u32>,
    /// A time, or a date to mean through that day, UTC.
    #[schema(example = "2040-06-26")]
    expires_at: Option<String>,
}

/// Renew a key
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/renew", tag = "Keys",
    params(("id" = uuid::Uuid, Path)),
    request_body = RenewalRequest,
    responses(
        (status = 200, description = "The key.", body = Key),
        (status = 409, description = "The key is revoked.", body = ApiError),
    ),
)]
pub(crate) async fn renew_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    AdminJson(body): AdminJson<RenewalRequest>,
) -> Reply {
    let renewal = Renewal::parse(body.days, body.expires_at.as_deref())?;
    let view = license::renew(&cx, actor, id, renewal).await??;
    Ok(Key::reply(view))
}

// Any other member or body is let through, since 0.1.0 read none here.
#[derive(Deserialize, ToSchema)]
pub(crate) struct Rotation {
    /// Mails the buyer the new key.
    /// `false` if absent.
    send_mail: Option<bool>,
}

/// Replace a leaked key
///
/// Seats and terms stay. The old text is `invalid_key` from now on, and stays reserved.
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/rotate", tag = "Keys",
    params(("id" = uuid::Uuid, Path)),
    request_body = Option<Rotation>,
    responses(
        (status = 200, description = "The key, with its new text.", body = Key),
        (status = 409, description = "The key is revoked, or the mail cannot be sent.", body = ApiError),
    ),
)]
pub(crate) async fn rotate_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    body: Result<AdminJson<Rotation>, ApiError>,
) -> Reply {
    let send_mail = match body {
        Ok(AdminJson(body)) => body.send_mail,
        Err(no_object) if no_object.status_code() == StatusCode::BAD_REQUEST => None,
        Err(error) => return Err(error),
    };

    let view = match send_mail {
        Some(true) => license::rotate_and_mail(&cx, actor, id).await??,
        _ => license::rotate(&cx, actor, id).await??,
    };
    Ok(Key::reply(view))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Move {
    /// An item of the key's project.
    item_id: uuid::Uuid,
}

/// Move a key to another item
///
/// It takes that item's seat limit and other terms. Its text, machines, order, `uses`, expiry and
/// `updates_until` stay.
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/move", tag = "Keys",
    params(("id" = uuid::Uuid, Path)),
    request_body = Move,
    responses(
        (status = 200, description = "The key.", body = Key),
        (status = 409, description = "The key is revoked, or the item has keys off.", body = ApiError),
    ),
)]
pub(crate) async fn move_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    AdminJson(body): AdminJson<Move>,
) -> Reply {
    let view = license::move_to(&cx, actor, id, body.item_id.into()).await??;
    Ok(Key::reply(view))
}
