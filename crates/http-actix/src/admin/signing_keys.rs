//! A project's signing keys.

use actix_web::{HttpResponse, web};
use domain::Page;
use domain::catalog::ProjectId;
use domain::signing::{self, KeyringEntry};
use serde::Serialize;
use utoipa::ToSchema;

use super::List;
use crate::error::{ApiError, Reply};
use crate::extract::{Caller, Cx, PathId, path_id};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct SigningKey {
    kid: String,
    algorithm: &'static str,
    /// Whether this key signs for apps that name none.
    active: bool,
    /// In PEM form. `null` for HS256.
    public_key: Option<String>,
    /// For HS256, and for admins only: text whose UTF-8 bytes are the HMAC key.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    secret: Option<String>,
    created_at: Timestamp,
}

impl From<KeyringEntry> for SigningKey {
    fn from(entry: KeyringEntry) -> Self {
        Self {
            kid: entry.kid,
            algorithm: entry.algorithm.as_str(),
            active: entry.active,
            public_key: entry.public_key.map(|key| key.pem),
            secret: entry.secret.map(|secret| secret.expose().to_owned()),
            created_at: Timestamp(entry.created_at),
        }
    }
}

/// List a project's signing keys
#[utoipa::path(get, path = "/api/v1/admin/projects/{id}/signing-keys", tag = "Projects",
    params(("id" = uuid::Uuid, Path)),
    responses(
        (status = 200, description = "All of them, on one page.", body = inline(List<SigningKey>)),
    ),
)]
pub(crate) async fn list_signing_keys(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
) -> Reply {
    let entries = signing::list_signing_keys(&cx, actor, id).await??;
    Ok(List::<SigningKey>::reply(Page {
        entries,
        next_cursor: None,
    }))
}

/// Add a signing key
///
/// It is published at once, but signs only for apps that name its `kid`, until it is activated.
#[utoipa::path(post, path = "/api/v1/admin/projects/{id}/signing-keys", tag = "Projects",
    params(("id" = uuid::Uuid, Path)),
    responses((status = 201, description = "The signing key.", body = SigningKey)),
)]
pub(crate) async fn add_signing_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
) -> Reply {
    let entry = signing::add_signing_key(&cx, actor, id).await??;
    Ok(HttpResponse::Created().json(SigningKey::from(entry)))
}

/// Make a signing key the default
///
/// This breaks apps that embed the old key and send no `kid`.
#[utoipa::path(post, path = "/api/v1/admin/projects/{id}/signing-keys/{kid}/activate",
    tag = "Projects",
    params(("id" = uuid::Uuid, Path), ("kid" = String, Path)),
    responses((status = 200, description = "The signing key.", body = SigningKey)),
)]
pub(crate) async fn activate_signing_key(
    cx: Cx,
    Caller(actor): Caller,
    path: web::Path<(String, String)>,
) -> Reply {
    let (id, kid) = path.into_inner();
    let entry = signing::activate_signing_key(&cx, actor, path_id(&id)?, kid).await??;
    Ok(HttpResponse::Ok().json(SigningKey::from(entry)))
}

/// Withdraw a signing key
#[utoipa::path(delete, path = "/api/v1/admin/projects/{id}/signing-keys/{kid}", tag = "Projects",
    params(("id" = uuid::Uuid, Path), ("kid" = String, Path)),
    responses(
        (status = 204, description = "The key is destroyed."),
        (status = 409, description = "It is the default key.", body = ApiError),
    ),
)]
pub(crate) async fn withdraw_signing_key(
    cx: Cx,
    Caller(actor): Caller,
    path: web::Path<(String, String)>,
) -> Reply {
    let (id, kid) = path.into_inner();
    signing::withdraw_signing_key(&cx, actor, path_id(&id)?, kid).await??;
    Ok(HttpResponse::NoContent().finish())
}
