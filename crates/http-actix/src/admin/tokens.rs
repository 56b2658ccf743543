//! API tokens.

use actix_web::HttpResponse;
use domain::access::{self, ApiToken, Grant, Role, TokenId};
use domain::time::parse_end;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, Paging};
use crate::error::Reply;
use crate::extract::{AdminJson, Caller, Cx, PathId, Query};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Token {
    id: Uuid,
    name: String,
    role: &'static str,
    project_id: Option<Uuid>,
    created_at: Timestamp,
    expires_at: Option<Timestamp>,
    /// To within a minute.
    last_used_at: Option<Timestamp>,
    /// Shown once, when the token is made.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    token: Option<String>,
}

impl From<ApiToken> for Token {
    fn from(token: ApiToken) -> Self {
        Self {
            id: token.id.into(),
            name: token.name,
            role: token.grant.role.as_str(),
            project_id: token.grant.project_id.map(Into::into),
            created_at: Timestamp(token.created_at),
            expires_at: token.expires_at.map(Timestamp),
            last_used_at: token.last_used_at.map(Timestamp),
            token: None,
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewToken {
    #[schema(min_length = 1, max_length = 255)]
    name: String,
    /// `admin` if absent.
    #[schema(pattern = "^(admin|support|viewer)$")]
    role: Option<String>,
    /// Confines the token to this project.
    project_id: Option<Uuid>,
    /// A time, or a date to mean through that day, UTC. By default, when the calling token expires.
    #[schema(example = "2040-06-26")]
    expires_at: Option<String>,
}

/// Create a token
#[utoipa::path(post, path = "/api/v1/admin/tokens", tag = "Access",
    request_body = NewToken,
    responses((status = 201, description = "The token, with its text.", body = Token)),
)]
pub(crate) async fn create_token(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewToken>,
) -> Reply {
    let role = match &body.role {
        Some(name) => name.parse()?,
        None => Role::Admin,
    };
    let grant = Grant::new(role, body.project_id.map(Into::into));
    let expires_at = match &body.expires_at {
        Some(text) => Some(parse_end("expires_at", text)?),
        None => None,
    };

    let (token, text) =
        access::create_token_until(&cx, actor, body.name, grant, expires_at).await??;
    Ok(HttpResponse::Created().json(Token {
        token: Some(text.expose().to_owned()),
        ..token.into()
    }))
}

/// List tokens
#[utoipa::path(get, path = "/api/v1/admin/tokens", tag = "Access",
    params(Paging),
    responses(
        (status = 200, body = inline(List<Token>),
            description = "A page of tokens, without their texts."),
    ),
)]
pub(crate) async fn list_tokens(cx: Cx, Caller(actor): Caller, query: Query<Paging>) -> Reply {
    let page = access::list_tokens(&cx, actor, query.page()?).await??;
    Ok(List::<Token>::reply(page))
}

/// Delete a token
#[utoipa::path(delete, path = "/api/v1/admin/tokens/{id}", tag = "Access",
    params(("id" = Uuid, Path)),
    responses((status = 204, description = "The token no longer works.")),
)]
pub(crate) async fn delete_token(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<TokenId>,
) -> Reply {
    access::delete_token(&cx, actor, id).await??;
    Ok(HttpResponse::NoContent().finish())
}
