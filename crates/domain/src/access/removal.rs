//! Taking away some or all of a user's access, with that of the tokens that they made.

use super::login::end_logins;
use super::token::end_token;
use super::user::{OWNER, find_user, user_to_change};
use super::{Actor, ApiToken, Grant, Role, User};
use crate::error::{if_supported, refuse_if_unsupported};
use crate::event::{EventType, changed_fields, record_event};
use crate::masking::masked_for;
use crate::{Context, Error, Fault, Outcome, PageRequest, Rejection, UnitOfWork};

/// What becomes of the tokens that a user made. The user may still know their texts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TheirTokens {
    /// They stop working.
    End,
    /// They go on working.
    Keep,
}

/// The tokens within the actor's scope that a user made, themselves or through another token.
pub fn tokens_made_by(cx: &Context, actor: Actor, email: String) -> Outcome<Vec<ApiToken>> {
    cx.read_as(actor, move |unit, actor| {
        let user = find_user(unit, actor, &email)?;
        let tokens = tokens_of(unit, actor, &user)?;
        Ok(masked_for(unit, actor, tokens)?)
    })
}

/// Removes a user, and ends their logins and tokens. The last admin of all projects stays.
pub fn remove_user(cx: &Context, actor: Actor, email: String) -> Outcome<()> {
    remove_user_and(cx, actor, email, TheirTokens::End)
}

/// As [`remove_user`], with a choice about their tokens.
pub fn remove_user_and(
    cx: &Context,
    actor: Actor,
    email: String,
    their_tokens: TheirTokens,
) -> Outcome<()> {
    cx.change_access_as(actor, move |unit, actor| {
        let user = user_to_change(unit, actor, &email)?;
        ensure_an_owner_stays(unit, &user, "the last admin cannot be removed")?;

        if their_tokens == TheirTokens::End {
            for token in tokens_of(unit, actor, &user)? {
                end_token(unit, actor, &token)?;
            }
        }

        end_logins(unit, user.id)?;
        if let Some(second_factors) = if_supported(unit.second_factors())? {
            second_factors.delete(user.id)?;
        }
        unit.users()?.delete(user.id)?;

        let event = user.event(EventType::UserDeleted);
        Ok(record_event(unit, actor.name(), event)?)
    })
}

/// Gives a user another role or scope, from their next request on. `their_tokens` is about those
/// that can do what the user no longer may.
pub fn change_grant(
    cx: &Context,
    actor: Actor,
    email: String,
    grant: Grant,
    their_tokens: TheirTokens,
) -> Outcome<User> {
    cx.change_access_as(actor, move |unit, actor| {
        let mut user = user_to_change(unit, actor, &email)?;
        actor.ensure_may_give(unit, grant)?;

        let changed = changed_fields!(user.grant, grant; role, project_id);
        if changed.is_empty() {
            return Ok(user);
        }

        ensure_an_owner_stays(unit, &user, "the last admin of all projects must stay one")?;

        if their_tokens == TheirTokens::End {
            for token in tokens_of(unit, actor, &user)? {
                if !grant.covers(token.grant) {
                    end_token(unit, actor, &token)?;
                }
            }
        }

        refuse_if_unsupported(unit.users()?.set_grant(user.id, grant))?;
        user.grant = grant;

        let event = user.event(EventType::UserUpdated).with("changed", changed);
        record_event(unit, actor.name(), event)?;
        Ok(user)
    })
}

fn ensure_an_owner_stays(
    unit: &mut UnitOfWork,
    leaving: &User,
    refusal: &str,
) -> Result<(), Error> {
    if leaving.grant == OWNER && unit.users()?.count_unconfined(Role::Admin)? == 1 {
        return Err(Rejection::conflict(refusal).into());
    }

    Ok(())
}

fn tokens_of(unit: &mut UnitOfWork, actor: &Actor, user: &User) -> Result<Vec<ApiToken>, Fault> {
    let Some(tokens) = if_supported(unit.tokens())? else {
        return Ok(Vec::new());
    };

    let project = actor.grant().project_id;
    let mut theirs = PageRequest::read_all(|page| tokens.list(project, page), |token| token.id)?;
    theirs.retain(|token| token.created_by == Some(user.id));
    Ok(theirs)
}
