//! People who sign in to the dashboard.
//!
//! Hashing a password is slow on purpose, and must not happen under a lock. So the use cases that
//! take one block their thread, and return no `Pending`.

use chrono::TimeDelta;

use super::actor::Identity;
use super::login::end_logins;
use super::password::hash_new;
use super::password_check::GUESSES_AT_ACCOUNT;
use super::setup::close_setup_links;
use super::{Actor, Grant, Permission, Role, second_factor};
use crate::catalog::ProjectId;
use crate::error::if_supported;
use crate::event::{EventType, NewEvent, record_event};
use crate::id::id_type;
use crate::license::fold_email;
use crate::masking::masked_for;
use crate::throttle::Throttle;
use crate::time::Time;
use crate::{
    Context, Digest, Error, Fault, Invalid, Outcome, Page, PageRequest, Rejection, Secret,
    UnitOfWork, check,
};

/// An admin of all projects. There is always one left.
pub(super) const OWNER: Grant = Grant {
    role: Role::Admin,
    project_id: None,
};

/// Addresses are unique on a server, so adding one tells whether another project has it.
const ADDED_BY_CONFINED_ADMINS: Throttle = Throttle {
    name: "users added",
    most: 50,
    window: TimeDelta::days(1),
};

id_type! {
    /// Names a [`User`].
    UserId
}

/// Someone who can sign in.
#[derive(Debug, Clone, Eq)]
#[non_exhaustive]
pub struct User {
    /// Its id. Later ids sort higher.
    pub id: UserId,
    /// In lower case.
    pub email: String,
    /// Its role and scope.
    pub grant: Grant,
    /// When it was made.
    pub created_at: Time,
    /// The login by which they were found, which their actor then depends on.
    login: Option<Digest>,
}

/// A user is the same however they were found.
impl PartialEq for User {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            id,
            email,
            grant,
            created_at,
            login: _,
        } = self;
        (id, email, grant, created_at) == (&other.id, &other.email, &other.grant, &other.created_at)
    }
}

impl User {
    /// A user from its stored parts.
    pub fn new(id: UserId, email: String, grant: Grant, created_at: Time) -> Self {
        Self {
            id,
            email,
            grant,
            created_at,
            login: None,
        }
    }

    pub(super) fn signed_in_by(self, login: Digest) -> Self {
        Self {
            login: Some(login),
            ..self
        }
    }

    /// The user as the maker of requests.
    pub fn actor(&self) -> Actor {
        let identity = Identity::User {
            id: self.id,
            login: self.login,
        };
        Actor::new(format!("user:{}", self.email), self.grant, identity)
    }

    pub(super) fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.grant.project_id)
            .with("email", &self.email)
            .with("role", self.grant.role.as_str())
    }
}

/// Stores users, each with the hash of a password.
pub trait UserRepository {
    /// Adds a user.
    fn insert(&mut self, user: &User, hash: &Secret) -> Result<(), Fault>;
    /// The user with this address.
    fn find_by_email(&mut self, email: &str) -> Result<Option<(User, Secret)>, Fault>;
    /// All users, or those confined to `project`.
    fn list(&mut self, project: Option<ProjectId>, page: PageRequest) -> Result<Vec<User>, Fault>;
    /// How many users have this role and are confined to no project.
    fn count_unconfined(&mut self, role: Role) -> Result<u64, Fault>;
    /// Replaces a user's hash.
    fn set_hash(&mut self, id: UserId, hash: &Secret) -> Result<(), Fault>;
    /// Removes a user who has no logins.
    fn delete(&mut self, id: UserId) -> Result<(), Fault>;

    /// Replaces a user's role and scope.
    fn set_grant(&mut self, _id: UserId, _grant: Grant) -> Result<(), Fault> {
        Err(Fault::Unsupported("way to change a role"))
    }
}

pub(super) fn add_user(
    unit: &mut UnitOfWork,
    actor: &str,
    email: &str,
    grant: Grant,
    hash: &Secret,
) -> Result<User, Error> {
    let email = fold_email(email);
    check::email("email", &email)?;
    if unit.users()?.find_by_email(&email)?.is_some() {
        return Err(Invalid::new("email", "belongs to a user already").into());
    }

    let user = User::new(unit.new_id(), email, grant, unit.now);
    unit.users()?.insert(&user, hash)?;
    close_setup_links(unit)?;

    record_event(unit, actor, user.event(EventType::UserCreated))?;
    Ok(user)
}

pub(super) fn find_user(unit: &mut UnitOfWork, actor: &Actor, email: &str) -> Result<User, Error> {
    check::text("email", email, 320)?;

    let account = unit.users()?.find_by_email(&fold_email(email))?;
    let found = account.map(|(user, _)| user);
    Ok(actor.find_in_scope("user", found, |user| user.grant.project_id)?)
}

pub(super) fn user_to_change(
    unit: &mut UnitOfWork,
    actor: &Actor,
    email: &str,
) -> Result<User, Error> {
    let user = find_user(unit, actor, email)?;
    actor.require(Permission::Administer)?;
    Ok(user)
}

pub(super) fn set_password(
    unit: &mut UnitOfWork,
    actor: &str,
    user: &User,
    hash: &Secret,
) -> Result<(), Fault> {
    unit.users()?.set_hash(user.id, hash)?;
    end_logins(unit, user.id)?;

    let event = user
        .event(EventType::UserUpdated)
        .with("changed", vec!["password"]);
    record_event(unit, actor, event)
}

/// Adds a user.
pub fn create_user(
    cx: &Context,
    actor: Actor,
    email: String,
    password: &Secret,
    grant: Grant,
) -> Result<Result<User, Rejection>, Fault> {
    let hash = hash_new(cx, password)?;

    cx.change_access_as(actor, move |unit, actor| {
        actor.ensure_may_give(unit, grant)?;
        let hash = hash?;

        if let Some(project) = actor.grant().project_id {
            let spent = ADDED_BY_CONFINED_ADMINS.spend(unit, &project.to_string());
            if let Some(Err(_)) = if_supported(spent)? {
                let reason =
                    "this project's admins have added many users today; try again tomorrow";
                return Err(Rejection::conflict(reason).into());
            }
        }

        add_user(unit, actor.name(), &email, grant, &hash)
    })
    .wait()
}

/// Gives another user a new password, and ends all of their logins. From an
/// [operator](Actor::operator), who is the last resort, it also turns their second factor off.
pub fn reset_password(
    cx: &Context,
    actor: Actor,
    email: String,
    password: &Secret,
) -> Result<Result<(), Rejection>, Fault> {
    let hash = hash_new(cx, password)?;

    cx.change_access_as(actor, move |unit, actor| {
        let user = user_to_change(unit, actor, &email)?;
        if actor.responsible_user() == Some(user.id) {
            let reason = "changing your own needs your present password";
            return Err(Rejection::conflict(reason).into());
        }

        GUESSES_AT_ACCOUNT.forget(unit, &user.email)?;
        if actor.identity == Identity::Operator {
            second_factor::turn_off(unit, actor.name(), &user)?;
        }

        Ok(set_password(unit, actor.name(), &user, &hash?)?)
    })
    .wait()
}

/// Finds a user.
pub fn get_user(cx: &Context, actor: Actor, email: String) -> Outcome<User> {
    cx.look_up_as(actor, move |unit, actor| find_user(unit, actor, &email))
}

/// Lists the users within the actor's scope.
pub fn list_users(cx: &Context, actor: Actor, page: PageRequest) -> Outcome<Page<User>> {
    cx.read_as(actor, move |unit, actor| {
        let users = unit.users()?.list(actor.grant().project_id, page)?;
        let users = page.cut(users, |user| user.id);
        Ok(masked_for(unit, actor, users)?)
    })
}
