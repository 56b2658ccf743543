//! The signing keys that a project has, and who gets to see which part of them.

use super::{Algorithm, PublicKey, SigningKey};
use crate::access::{Actor, Permission};
use crate::catalog::{ItemId, Project, ProjectId, find_project};
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, Rejection, Secret, UnitOfWork};

/// What a project's tokens are signed with, if they are signed at all.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signing {
    /// Whether the project signs tokens.
    pub verification_enabled: bool,
    /// Absent if the project has no key of the name that was asked for.
    pub key: Option<SigningKey>,
}

impl Signing {
    /// A project's setting, and the key that was asked for if it exists.
    pub fn new(verification_enabled: bool, key: Option<SigningKey>) -> Self {
        Self { verification_enabled, key }
    }
}

/// Stores signing keys.
#[cfg_attr(test, mockall::automock)]
pub trait SigningKeyRepository {
    /// Adds a key to a project.
    fn insert(
        &mut self,
        project: ProjectId,
        key: &SigningKey,
        created_at: Time,
    ) -> Result<(), Fault>;
    /// A project's keys, each with its time of creation, newest first.
    fn list(&mut self, project: ProjectId) -> Result<Vec<(SigningKey, Time)>, Fault>;
    /// Removes a key.
    fn delete(&mut self, project: ProjectId, kid: &str) -> Result<(), Fault>;
    /// An existing project's verification setting, with its key called `kid` or else its default.
    fn signing(&mut self, project: ProjectId, kid: Option<String>) -> Result<Signing, Fault>;
}

/// A signing key as a seller sees it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyringEntry {
    /// Its name in tokens' headers.
    pub kid: String,
    /// What it signs with.
    pub algorithm: Algorithm,
    /// Whether this is the project's default key.
    pub active: bool,
    /// When it was made.
    pub created_at: Time,
    /// Absent for a shared secret.
    pub public_key: Option<PublicKey>,
    /// An HS256 key's secret, for admins only.
    pub secret: Option<Secret>,
}

impl KeyringEntry {
    pub(super) fn new(
        cx: &Context,
        project: &Project,
        key: SigningKey,
        created_at: Time,
        with_secret: bool,
    ) -> Result<Self, Fault> {
        Ok(Self {
            public_key: cx.signer().public_key(&key)?,
            secret: Some(key.material).filter(|_| with_secret && key.algorithm == Algorithm::Hs256),
            active: key.kid == project.default_kid,
            kid: key.kid,
            algorithm: key.algorithm,
            created_at,
        })
    }
}

pub(crate) fn key_lost(project: ProjectId) -> Fault {
    Fault::internal(format!("project {project} has lost its default signing key; restore a backup"))
}

pub(crate) fn store_signing_key(
    unit: &mut UnitOfWork,
    project: ProjectId,
    key: &SigningKey,
) -> Result<(), Fault> {
    let now = unit.now;
    unit.signing_keys()?.insert(project, key, now)
}

fn read_keyring(
    unit: &mut UnitOfWork,
    project: &Project,
    with_secrets: bool,
) -> Result<Vec<KeyringEntry>, Error> {
    let keys = unit.signing_keys()?.list(project.id)?;
    if !keys.iter().any(|(key, _)| key.kid == project.default_kid) {
        return Err(key_lost(project.id).into());
    }
    let entry =
        |(key, created_at)| Ok(KeyringEntry::new(unit.cx, project, key, created_at, with_secrets)?);
    keys.into_iter().map(entry).collect()
}

fn keyring_of_item(unit: &mut UnitOfWork, id: ItemId) -> Result<Vec<KeyringEntry>, Error> {
    let item = unit.items()?.find(id)?.ok_or(Rejection::NotFound("item"))?;
    let project = unit.projects()?.find(item.project_id)?.ok_or(Rejection::NotFound("project"))?;
    read_keyring(unit, &project, false)
}

/// Lists a project's signing keys.
pub fn list_signing_keys(cx: &Context, actor: Actor, id: ProjectId) -> Outcome<Vec<KeyringEntry>> {
    cx.read_as(actor, move |unit, actor| {
        let project = find_project(unit, actor, id)?;
        read_keyring(unit, &project, actor.may(Permission::Administer))
    })
}

/// Every public key of an item's project, for anyone who knows the item's id.
pub fn public_keys(cx: &Context, item: ItemId) -> Outcome<Vec<PublicKey>> {
    cx.look_up(move |unit| {
        Ok(keyring_of_item(unit, item)?.into_iter().filter_map(|entry| entry.public_key).collect())
    })
}

/// The default public key of an item's project, for anyone who knows the item's id.
pub fn default_public_key(cx: &Context, item: ItemId) -> Outcome<PublicKey> {
    cx.look_up(move |unit| {
        let default = keyring_of_item(unit, item)?.into_iter().find(|entry| entry.active);
        let missing = Rejection::NotFound("public key: this project signs with a shared secret");
        Ok(default.and_then(|entry| entry.public_key).ok_or(missing)?)
    })
}
