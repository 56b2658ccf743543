//! The signing keys that a project has, and who gets to see which part of them.

use super::{Algorithm, PublicKey, SigningKey, call_signer};
use crate::access::{Actor, Permission};
use crate::catalog::{ItemId, Project, ProjectId, find_project};
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, Pending, Rejection, Secret, UnitOfWork};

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
        Self {
            verification_enabled,
            key,
        }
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
    /// Asks the signer for the key's public half, which fails if the key is damaged.
    pub(super) async fn new(
        cx: &Context,
        project: &Project,
        key: SigningKey,
        created_at: Time,
    ) -> Result<Self, Fault> {
        let asked = key.clone();
        let public_key = call_signer(cx, move |signer| signer.public_key(&asked)).await?;

        let secret = match key.algorithm {
            Algorithm::Hs256 => Some(key.material),
            _ => None,
        };
        Ok(Self {
            public_key,
            secret,
            active: key.kid == project.default_kid,
            kid: key.kid,
            algorithm: key.algorithm,
            created_at,
        })
    }
}

pub(crate) fn key_lost(project: ProjectId) -> Fault {
    Fault::internal(format!(
        "project {project} has lost its default signing key; restore a backup"
    ))
}

pub(crate) fn store_signing_key(
    unit: &mut UnitOfWork,
    project: ProjectId,
    key: &SigningKey,
) -> Result<(), Fault> {
    let now = unit.now;
    unit.signing_keys()?.insert(project, key, now)
}

/// A project's keys as they are stored.
struct Keyring {
    project: Project,
    keys: Vec<(SigningKey, Time)>,
}

impl Keyring {
    fn of_project(unit: &mut UnitOfWork, project: Project) -> Result<Self, Error> {
        let keys = unit.signing_keys()?.list(project.id)?;
        if !keys.iter().any(|(key, _)| key.kid == project.default_kid) {
            return Err(key_lost(project.id).into());
        }

        Ok(Self { project, keys })
    }

    fn of_item(unit: &mut UnitOfWork, id: ItemId) -> Result<Self, Error> {
        let item = unit.items()?.find(id)?.ok_or(Rejection::NotFound("item"))?;
        let project = unit.projects()?.find(item.project_id)?;
        let project = project.ok_or(Rejection::NotFound("project"))?;

        Self::of_project(unit, project)
    }

    async fn entries(self, cx: &Context) -> Result<Vec<KeyringEntry>, Fault> {
        let mut entries = Vec::new();
        for (key, created_at) in self.keys {
            entries.push(KeyringEntry::new(cx, &self.project, key, created_at).await?);
        }

        Ok(entries)
    }
}

/// Lists a project's signing keys.
pub fn list_signing_keys(cx: &Context, actor: Actor, id: ProjectId) -> Outcome<Vec<KeyringEntry>> {
    let found = cx.look_up_as(actor, move |unit, actor| {
        let project = find_project(unit, actor, id)?;
        let keyring = Keyring::of_project(unit, project)?;
        Ok((keyring, actor.may(Permission::Administer)))
    });

    let cx = cx.clone();
    Pending::from_steps(async move {
        let (keyring, may_see_secrets) = found.await??;
        let mut entries = keyring.entries(&cx).await?;

        if !may_see_secrets {
            for entry in &mut entries {
                entry.secret = None;
            }
        }

        Ok(entries)
    })
}

/// Every public key of an item's project, for anyone who knows the item's id.
pub fn public_keys(cx: &Context, item: ItemId) -> Outcome<Vec<PublicKey>> {
    let keyring = cx.look_up(move |unit| Keyring::of_item(unit, item));

    let cx = cx.clone();
    Pending::from_steps(async move {
        let entries = keyring.await??.entries(&cx).await?;
        let public_keys = entries.into_iter().filter_map(|entry| entry.public_key);
        Ok(public_keys.collect())
    })
}

/// The default public key of an item's project, for anyone who knows the item's id.
pub fn default_public_key(cx: &Context, item: ItemId) -> Outcome<PublicKey> {
    let keyring = cx.look_up(move |unit| Keyring::of_item(unit, item));

    let cx = cx.clone();
    Pending::from_steps(async move {
        let entries = keyring.await??.entries(&cx).await?;
        let default = entries.into_iter().find(|entry| entry.active);

        let missing = Rejection::NotFound("public key: this project signs with a shared secret");
        Ok(default.and_then(|entry| entry.public_key).ok_or(missing)?)
    })
}
