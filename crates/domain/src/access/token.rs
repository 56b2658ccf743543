//! Tokens for the admin API.

use super::credential::token_digest;
use super::{Actor, Grant, Permission};
use crate::catalog::ProjectId;
use crate::event::{EventType, NewEvent};
use crate::id::id_type;
use crate::time::Time;
use crate::{Context, Digest, Fault, Outcome, Page, PageRequest, Pending, Secret, check};

id_type! {
    /// Names an [`ApiToken`].
    TokenId
}

/// An admin API token, without its text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ApiToken {
    /// Its id. Later ids sort higher.
    pub id: TokenId,
    /// What it is for. Events record it as the actor.
    pub name: String,
    /// Its role and scope.
    pub grant: Grant,
    /// When it was made.
    pub created_at: Time,
}

impl ApiToken {
    /// A token from its stored parts.
    pub fn new(id: TokenId, name: String, grant: Grant, created_at: Time) -> Self {
        Self { id, name, grant, created_at }
    }

    fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.grant.project_id)
            .with("token_id", self.id.to_string())
            .with("name", &self.name)
            .with("role", self.grant.role.as_str())
    }
}

/// Stores API tokens, each under the digest of its text.
#[cfg_attr(test, mockall::automock)]
pub trait TokenRepository {
    /// Adds a token.
    fn insert(&mut self, token: &ApiToken, digest: Digest) -> Result<(), Fault>;
    /// The token with this id.
    fn find(&mut self, id: TokenId) -> Result<Option<ApiToken>, Fault>;
    /// The token whose text has this digest.
    fn find_by_digest(&mut self, digest: Digest) -> Result<Option<ApiToken>, Fault>;
    /// All tokens, or those confined to `project`.
    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<ApiToken>, Fault>;
    /// Removes a token.
    fn delete(&mut self, id: TokenId) -> Result<(), Fault>;
}

/// Finds who holds the token with this text.
pub fn authenticate(cx: &Context, text: &str) -> Pending<Option<Actor>> {
    let digest = token_digest(text);
    cx.look_up(move |unit| {
        let token = unit.tokens()?.find_by_digest(digest)?;
        Ok(token.map(|token| Actor::new(format!("token:{}", token.name), token.grant)))
    })
    .certain()
}

/// Makes a token. Its text is returned now and never again.
pub fn create_token(
    cx: &Context,
    actor: Actor,
    name: String,
    grant: Grant,
) -> Outcome<(ApiToken, Secret)> {
    cx.write(move |unit| {
        actor.ensure_may_give(unit, grant)?;
        check::filled("name", &name, check::NAME_LENGTH)?;
        let text = Secret::generate("kst_", unit.cx.entropy())?;
        let token = ApiToken::new(unit.cx.new_id(), name, grant, unit.now);
        unit.tokens()?.insert(&token, token_digest(text.expose()))?;
        unit.record(actor.name(), token.event(EventType::TokenCreated))?;
        Ok((token, text))
    })
}

/// Lists the tokens within the actor's scope.
pub fn list_tokens(cx: &Context, actor: Actor, page: PageRequest) -> Outcome<Page<ApiToken>> {
    cx.read(move |unit| {
        Ok(page.cut(unit.tokens()?.list(actor.grant().project_id, page)?, |token| token.id))
    })
}

/// Ends a token from the next request on.
pub fn delete_token(cx: &Context, actor: Actor, id: TokenId) -> Outcome<()> {
    cx.write(move |unit| {
        let token =
            actor.reach("token", unit.tokens()?.find(id)?, |token| token.grant.project_id)?;
        actor.require(Permission::Administer)?;
        unit.tokens()?.delete(id)?;
        Ok(unit.record(actor.name(), token.event(EventType::TokenDeleted))?)
    })
}
