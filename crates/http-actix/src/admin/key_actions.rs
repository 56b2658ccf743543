//! Changes to a key's state.

use domain::license::{self, LicenseId};
use serde::Deserialize;
use utoipa::ToSchema;

use super::key_body::Key;
use crate::error::Reply;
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
#[utoipa::path(post, path = "/api/v1/admin/keys/{id}/revoke", tag = "Keys", params(("id" = uuid::Uuid, Path)),
    request_body = Option<Revocation>,
    responses((status = 200, description = "The key.", body = Key)),
)]
pub(crate) async fn revoke_key(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<LicenseId>,
    AdminJson(body): AdminJson<Revocation>,
) -> Reply {
    Ok(Key::reply(license::revoke(&cx, actor, id, body.reason).await??))
}
