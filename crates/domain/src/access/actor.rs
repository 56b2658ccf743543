//! Roles, project scope, and the checks that every seller's use case starts with.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use super::{ApiToken, UserId};
use crate::catalog::{ProjectId, find_project};
use crate::repeat::Ticket;
use crate::{Digest, Error, Invalid, Rejection, UnitOfWork, check};

/// How much a token or user may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[non_exhaustive]
pub enum Role {
    /// Everything.
    #[strum(serialize = "admin")]
    Admin,
    /// Reads, manages keys and frees seats.
    #[strum(serialize = "support")]
    Support,
    /// Reads, with keys masked and no secrets.
    #[strum(serialize = "viewer")]
    Viewer,
}

impl Role {
    /// Every variant.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for Role {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("role", text, Self::ALL, Self::as_str)
    }
}

/// Something that not every role may do. Every role may read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Permission {
    /// See keys in full; issue, change, suspend and revoke them; free seats.
    ManageKeys,
    /// Change projects, items and access, and see secrets.
    Administer,
}

/// A role, over every project or over one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// What the holder may do.
    pub role: Role,
    /// The only project that exists for the holder, if there is one.
    pub project_id: Option<ProjectId>,
}

impl Grant {
    /// A role over `project_id`, or over all projects.
    pub fn new(role: Role, project_id: Option<ProjectId>) -> Self {
        Self { role, project_id }
    }

    /// Whether this allows all that `other` does.
    pub(super) fn covers(self, other: Self) -> bool {
        let covers_role = match self.role {
            Role::Admin => true,
            Role::Support => other.role != Role::Admin,
            Role::Viewer => other.role == Role::Viewer,
        };

        covers_role && self.reaches(other.project_id)
    }

    /// Whether its scope holds a thing of `project`, or with `None` a thing of all projects.
    pub(crate) fn reaches(self, project: Option<ProjectId>) -> bool {
        self.project_id.is_none() || self.project_id == project
    }
}

/// Whoever makes a seller's request.
///
/// One that came from a token or a login is looked up again by each use case, so it stops working
/// as soon as that is removed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Actor {
    name: String,
    grant: Grant,
    pub(super) identity: Identity,
    pub(super) ticket: Option<Ticket>,
}

/// What an actor's rights rest on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Identity {
    Operator,
    Token(Box<ApiToken>),
    /// `login` is absent for a user whom the program itself vouches for.
    User {
        id: UserId,
        login: Option<Digest>,
    },
}

impl Actor {
    /// Someone with access to the server itself, who may do everything. `name` goes into events.
    pub fn operator(name: impl Into<String>) -> Self {
        let grant = Grant::new(Role::Admin, None);
        Self::new(name.into(), grant, Identity::Operator)
    }

    pub(crate) fn new(name: String, grant: Grant, identity: Identity) -> Self {
        Self {
            name,
            grant,
            identity,
            ticket: None,
        }
    }

    /// Has this actor's writes count once, however often their request is sent.
    #[must_use]
    pub fn with_ticket(self, ticket: Ticket) -> Self {
        Self {
            ticket: Some(ticket),
            ..self
        }
    }

    /// For a use case that a repeat is meant to finish.
    pub(crate) fn without_ticket(self) -> Self {
        Self {
            ticket: None,
            ..self
        }
    }

    /// Unlike its name, this is no other token's or user's.
    pub(crate) fn unique_name(&self) -> String {
        match &self.identity {
            Identity::Operator => format!("operator {}", self.name),
            Identity::Token(token) => format!("token {}", token.id),
            Identity::User { id, .. } => format!("user {id}"),
        }
    }

    /// The user who answers for what this actor does: themselves, or the maker of their token.
    pub(super) fn responsible_user(&self) -> Option<UserId> {
        match &self.identity {
            Identity::Operator => None,
            Identity::Token(token) => token.created_by,
            Identity::User { id, .. } => Some(*id),
        }
    }

    /// The name under which events record this actor.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The actor's role and scope.
    pub fn grant(&self) -> Grant {
        self.grant
    }

    /// Whether the actor's role has `permission`.
    pub fn may(&self, permission: Permission) -> bool {
        match self.grant.role {
            Role::Admin => true,
            Role::Support => permission == Permission::ManageKeys,
            Role::Viewer => false,
        }
    }

    /// Rejects an actor whose role lacks `permission`.
    pub fn require(&self, permission: Permission) -> Result<(), Rejection> {
        if self.may(permission) {
            return Ok(());
        }

        let reason = format!("the {} role may not do this", self.grant.role);
        Err(Rejection::Forbidden(reason))
    }

    /// Rejects an actor who is confined to one project.
    pub fn require_all_projects(&self) -> Result<(), Rejection> {
        if self.grant.project_id.is_some() {
            return Err(Rejection::Forbidden(
                "this needs access to all projects".into(),
            ));
        }

        Ok(())
    }

    /// Another project's things look exactly like things that do not exist.
    pub(crate) fn find_in_scope<T, P: Into<Option<ProjectId>>>(
        &self,
        kind: &'static str,
        found: Option<T>,
        owner: impl Fn(&T) -> P,
    ) -> Result<T, Rejection> {
        match found {
            Some(thing) if self.grant.reaches(owner(&thing).into()) => Ok(thing),
            _ => Err(Rejection::NotFound(kind)),
        }
    }

    /// The project that a list is narrowed to: the one asked for, or else the actor's own.
    pub(crate) fn scope(
        &self,
        unit: &mut UnitOfWork,
        asked: Option<ProjectId>,
    ) -> Result<Option<ProjectId>, Error> {
        match asked {
            Some(id) => Ok(Some(find_project(unit, self, id)?.id)),
            None => Ok(self.grant.project_id),
        }
    }

    /// Nobody grants more than they have.
    pub(crate) fn ensure_may_give(&self, unit: &mut UnitOfWork, grant: Grant) -> Result<(), Error> {
        match grant.project_id {
            Some(id) => {
                find_project(unit, self, id)?;
            }
            None => self.require_all_projects()?,
        }

        Ok(self.require(Permission::Administer)?)
    }
}
