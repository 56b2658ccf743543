//! A project's signing keys.

use domain::Page;
use domain::catalog::ProjectId;
use domain::signing::{self, KeyringEntry};
use serde::Serialize;
use utoipa::ToSchema;

use super::List;
use crate::error::Reply;
use crate::extract::{Caller, Cx, PathId};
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
    responses((status = 200, description = "All of them, on one page.", body = inline(List<SigningKey>))),
)]
pub(crate) async fn list_signing_keys(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
) -> Reply {
    let entries = signing::list_signing_keys(&cx, actor, id).await??;
    Ok(List::<SigningKey>::reply(Page { entries, next_cursor: None }))
}
