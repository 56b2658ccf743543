//! Tokens for the admin API.

use chrono::TimeDelta;

use super::actor::Identity;
use super::credential::token_digest;
use super::{Actor, Grant, Permission, UserId};
use crate::catalog::ProjectId;
use crate::event::{EventType, NewEvent, record_event};
use crate::id::id_type;
use crate::masking::masked_for;
use crate::storage::{self, Mode};
use crate::time::{self, Time};
use crate::{
    Context, Digest, Fault, Invalid, Outcome, Page, PageRequest, Pending, Rejection, Secret,
    UnitOfWork, check,
};

/// How every API token starts.
pub const TOKEN_PREFIX: &str = "kst_";

/// Noting every use would make every read a write.
const USE_NOTED_EVERY: TimeDelta = TimeDelta::minutes(1);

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
    /// The user who made it, or who made the token that made it.
    pub created_by: Option<UserId>,
    /// The last second at which it works.
    pub expires_at: Option<Time>,
    /// When it was last presented, to within a minute.
    pub last_used_at: Option<Time>,
}

impl ApiToken {
    /// A token from its stored parts.
    pub fn new(id: TokenId, name: String, grant: Grant, created_at: Time) -> Self {
        Self {
            id,
            name,
            grant,
            created_at,
            created_by: None,
            expires_at: None,
            last_used_at: None,
        }
    }

    /// Whether it has stopped working by itself.
    pub fn has_expired(&self, now: Time) -> bool {
        self.expires_at.is_some_and(|last| now > last)
    }

    pub(super) fn actor(self) -> Actor {
        let name = format!("token:{}", self.name);
        Actor::new(name, self.grant, Identity::Token(Box::new(self)))
    }

    fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.grant.project_id)
            .with("token_id", self.id.to_string())
            .with("name", &self.name)
            .with("role", self.grant.role.as_str())
            .with_some("expires_at", self.expires_at)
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

    /// Moves a token's `last_used_at` forward, never back.
    fn mark_used(&mut self, _id: TokenId, _at: Time) -> Result<(), Fault> {
        Ok(())
    }
}

/// Finds who holds the token with this text.
pub fn authenticate(cx: &Context, text: &str) -> Pending<Option<Actor>> {
    let digest = token_digest(text);

    cx.look_up(move |unit| {
        let stored = unit.tokens()?.find_by_digest(digest)?;
        let live = stored.filter(|token| !token.has_expired(unit.now));
        Ok(live.map(ApiToken::actor))
    })
    .infallible()
}

/// Notes that the actor's token is in use, unless that was done within the last minute.
pub fn note_token_use(cx: &Context, actor: &Actor) -> Pending<()> {
    let now = cx.now();
    let is_due = |token: &ApiToken| {
        token
            .last_used_at
            .is_none_or(|at| now - at >= USE_NOTED_EVERY)
    };

    match &actor.identity {
        Identity::Token(token) if is_due(token) => {
            let id = token.id;
            storage::run(cx, Mode::Write, move |db| db.tokens()?.mark_used(id, now))
        }
        _ => Pending::new(async { Ok(()) }),
    }
}

/// Makes a token. Its text is returned now and never again.
pub fn create_token(
    cx: &Context,
    actor: Actor,
    name: String,
    grant: Grant,
) -> Outcome<(ApiToken, Secret)> {
    create_token_until(cx, actor, name, grant, None)
}

/// As [`create_token`], with an expiry. A token that expires makes none that outlives it.
pub fn create_token_until(
    cx: &Context,
    actor: Actor,
    name: String,
    grant: Grant,
    expires_at: Option<Time>,
) -> Outcome<(ApiToken, Secret)> {
    cx.write_as(actor, move |unit, actor| {
        actor.ensure_may_give(unit, grant)?;
        check::filled("name", &name, check::NAME_LENGTH)?;

        let text = unit.new_secret(TOKEN_PREFIX)?;
        let mut token = ApiToken::new(unit.new_id(), name, grant, unit.now);
        token.created_by = actor.responsible_user();
        token.expires_at = allowed_expiry(actor, expires_at, unit.now)?;

        unit.tokens()?.insert(&token, token_digest(text.expose()))?;

        // An adapter that knows no such field would make a token that works for ever.
        if token.expires_at.is_some() {
            let stored = unit.tokens()?.find(token.id)?;
            if stored.and_then(|stored| stored.expires_at) != token.expires_at {
                let problem = "cannot be kept by this server's storage";
                return Err(Invalid::new("expires_at", problem).into());
            }
        }

        record_event(unit, actor.name(), token.event(EventType::TokenCreated))?;
        Ok((token, text))
    })
}

fn allowed_expiry(
    actor: &Actor,
    asked: Option<Time>,
    now: Time,
) -> Result<Option<Time>, Rejection> {
    time::check("expires_at", asked)?;
    if asked.is_some_and(|asked| asked <= now) {
        return Err(Invalid::new("expires_at", "must be in the future").into());
    }

    let own = match &actor.identity {
        Identity::Token(token) => token.expires_at,
        _ => None,
    };

    match (asked, own) {
        (Some(asked), Some(own)) if asked > own => Err(Rejection::Forbidden(format!(
            "this token expires at {}, and cannot make one that outlives it",
            time::format(own)
        ))),
        _ => Ok(asked.or(own)),
    }
}

/// Lists the tokens within the actor's scope.
pub fn list_tokens(cx: &Context, actor: Actor, page: PageRequest) -> Outcome<Page<ApiToken>> {
    cx.read_as(actor, move |unit, actor| {
        let tokens = unit.tokens()?.list(actor.grant().project_id, page)?;
        let tokens = page.cut(tokens, |token| token.id);
        Ok(masked_for(unit, actor, tokens)?)
    })
}

/// Ends a token, even for requests that have begun.
pub fn delete_token(cx: &Context, actor: Actor, id: TokenId) -> Outcome<()> {
    cx.change_access_as(actor, move |unit, actor| {
        let found = unit.tokens()?.find(id)?;
        let token = actor.find_in_scope("token", found, |token| token.grant.project_id)?;
        actor.require(Permission::Administer)?;

        Ok(end_token(unit, actor, &token)?)
    })
}

pub(super) fn end_token(
    unit: &mut UnitOfWork,
    actor: &Actor,
    token: &ApiToken,
) -> Result<(), Fault> {
    unit.tokens()?.delete(token.id)?;
    record_event(unit, actor.name(), token.event(EventType::TokenDeleted))
}
