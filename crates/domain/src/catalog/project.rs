//! Projects: groups of items that share a signing key and a team.

use std::collections::{BTreeMap, BTreeSet};

use super::{Brand, LogoId};
use crate::access::{Actor, Permission};
use crate::event::{EventType, NewEvent, changed_fields, record_event};
use crate::id::id_type;
use crate::masking::masked_for;
use crate::purchase::{STRIPE, ShopProfile, ensure_billing_is_stored};
use crate::signing::{Algorithm, call_signer, store_signing_key};
use crate::time::Time;
use crate::{
    Context, Error, Fault, Invalid, Outcome, Page, PageRequest, Pending, Secret, UnitOfWork, check,
};

id_type! {
    /// Names a [`Project`].
    ProjectId
}

/// A group of items.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Project {
    /// Its id. Later ids sort higher.
    pub id: ProjectId,
    /// What a seller can change.
    pub settings: ProjectSettings,
    /// Fixed at creation, because shipped apps accept one algorithm.
    pub token_algorithm: Algorithm,
    /// The signing key for apps that name none.
    pub default_kid: String,
    /// Its seller's logo.
    pub logo_id: Option<LogoId>,
    /// When it was made.
    pub created_at: Time,
}

impl Project {
    /// A project with default settings.
    pub fn new(
        id: ProjectId,
        token_algorithm: Algorithm,
        default_kid: String,
        created_at: Time,
    ) -> Self {
        Self {
            id,
            settings: ProjectSettings::default(),
            token_algorithm,
            default_kid,
            logo_id: None,
            created_at,
        }
    }

    pub(super) fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.id)
            .with("project_id", self.id.to_string())
            .with("name", &self.settings.name)
    }
}

/// The part of a project that a seller edits.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProjectSettings {
    /// What people call it.
    pub name: String,
    /// Whether apps can get signed tokens for use offline.
    pub verification_enabled: bool,
    /// Turns on the route that Stripe sends events to. No reply ever holds it.
    pub stripe_webhook_secret: Option<Secret>,
    /// The same for every other shop, by its name.
    pub shop_secrets: BTreeMap<String, Secret>,
    /// How its seller appears to buyers.
    pub brand: Brand,
}

impl ProjectSettings {
    /// The secret of the shop with this name, if that shop is on.
    pub fn shop_secret(&self, shop: &str) -> Option<&Secret> {
        if shop == STRIPE {
            return self.stripe_webhook_secret.as_ref();
        }
        self.shop_secrets.get(shop)
    }

    /// Turns the shop with this name on or off.
    pub fn set_shop_secret(&mut self, shop: &str, secret: Option<Secret>) {
        match secret {
            secret if shop == STRIPE => self.stripe_webhook_secret = secret,
            Some(secret) => drop(self.shop_secrets.insert(shop.to_owned(), secret)),
            None => drop(self.shop_secrets.remove(shop)),
        }
    }

    /// The names of the other shops' secrets that differ from those in `before`.
    fn changed_secrets(&self, before: &Self) -> Vec<String> {
        let shops: BTreeSet<_> = self
            .shop_secrets
            .keys()
            .chain(before.shop_secrets.keys())
            .collect();
        let changed = shops
            .into_iter()
            .filter(|shop| self.shop_secret(shop) != before.shop_secret(shop));
        changed
            .map(|shop| format!("{shop}{}", ShopProfile::SECRET_SUFFIX))
            .collect()
    }

    fn check(&self) -> Result<(), Invalid> {
        check::filled("name", &self.name, check::NAME_LENGTH)?;
        if let Some(secret) = &self.stripe_webhook_secret {
            check::stripe_name("stripe_webhook_secret", secret.expose(), "whsec_")?;
        }

        self.brand.check()
    }
}

fn check_storable(
    unit: &mut UnitOfWork,
    settings: &ProjectSettings,
    before: &ProjectSettings,
) -> Result<(), Error> {
    if settings.brand != before.brand {
        ensure_billing_is_stored(unit)?;
    }

    for (shop, secret) in &settings.shop_secrets {
        if before.shop_secret(shop) == Some(secret) {
            continue;
        }
        ensure_billing_is_stored(unit)?;

        let invalid =
            |problem| Invalid::new("the secret", format!("in {shop}_webhook_secret {problem}"));
        if shop == STRIPE || !unit.cx.shop_profiles().any(|it| it.name == shop) {
            return Err(invalid("is for no shop that this server knows".to_owned()).into());
        }

        let text = secret.expose();
        check::filled("secret", text, 255).map_err(|flaw| invalid(flaw.problem))?;
        if text.trim() != text {
            return Err(invalid("must not start or end with a space".to_owned()).into());
        }
    }
    Ok(())
}

/// Stores projects.
#[cfg_attr(test, mockall::automock)]
pub trait ProjectRepository {
    /// Adds a project.
    fn insert(&mut self, project: &Project) -> Result<(), Fault>;
    /// The project with this id.
    fn find(&mut self, id: ProjectId) -> Result<Option<Project>, Fault>;
    /// As `find`, and no other write can lock the project until this one ends.
    fn lock(&mut self, id: ProjectId) -> Result<Option<Project>, Fault>;
    /// Stores a locked project's changes.
    fn update(&mut self, project: &Project) -> Result<(), Fault>;
    /// All projects, or just `only`.
    fn list(&mut self, only: Option<ProjectId>, page: PageRequest) -> Result<Vec<Project>, Fault>;
}

pub(crate) fn find_project(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ProjectId,
) -> Result<Project, Error> {
    let found = unit.projects()?.find(id)?;
    Ok(actor.find_in_scope("project", found, |project| project.id)?)
}

pub(crate) fn project_to_change(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ProjectId,
) -> Result<Project, Error> {
    let found = unit.projects()?.lock(id)?;
    let project = actor.find_in_scope("project", found, |project| project.id)?;

    actor.require(Permission::Administer)?;
    Ok(project)
}

/// Makes a project, with its first signing key, from what `edit` makes of the defaults.
pub fn create_project(
    cx: &Context,
    actor: Actor,
    algorithm: Algorithm,
    edit: impl FnOnce(&mut ProjectSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Project> {
    let allowed = cx.look_up_as(actor.clone(), |_, actor| ensure_may_create(actor));

    let cx = cx.clone();
    Pending::from_steps(async move {
        allowed.await??;

        let mut settings = ProjectSettings::default();
        edit(&mut settings)?;
        settings.check()?;

        let key = call_signer(&cx, move |signer| signer.generate(algorithm)).await?;

        let stored = cx.write_as(actor, move |unit, actor| {
            ensure_may_create(actor)?;
            check_storable(unit, &settings, &ProjectSettings::default())?;

            let mut project = Project::new(unit.new_id(), algorithm, key.kid.clone(), unit.now);
            project.settings = settings;

            unit.projects()?.insert(&project)?;
            store_signing_key(unit, project.id, &key)?;
            record_event(unit, actor.name(), project.event(EventType::ProjectCreated))?;
            Ok(project)
        });
        Ok(stored.await??)
    })
}

fn ensure_may_create(actor: &Actor) -> Result<(), Error> {
    actor.require(Permission::Administer)?;
    Ok(actor.require_all_projects()?)
}

/// Changes a project's settings.
pub fn update_project(
    cx: &Context,
    actor: Actor,
    id: ProjectId,
    edit: impl FnOnce(&mut ProjectSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Project> {
    cx.write_as(actor, move |unit, actor| {
        let mut project = project_to_change(unit, actor, id)?;

        let before = project.settings.clone();
        edit(&mut project.settings)?;
        project.settings.check()?;
        check_storable(unit, &project.settings, &before)?;

        let secrets = project.settings.changed_secrets(&before);
        let mut changed: Vec<&str> = changed_fields!(before, project.settings;
            name, verification_enabled, stripe_webhook_secret);
        changed.extend(project.settings.brand.changed_since(&before.brand));
        changed.extend(secrets.iter().map(String::as_str));

        if !changed.is_empty() {
            unit.projects()?.update(&project)?;
            let event = project
                .event(EventType::ProjectUpdated)
                .with("changed", changed);
            record_event(unit, actor.name(), event)?;
        }

        Ok(project)
    })
}

/// Finds a project.
pub fn get_project(cx: &Context, actor: Actor, id: ProjectId) -> Outcome<Project> {
    cx.look_up_as(actor, move |unit, actor| get_project_in(unit, actor, id))
}

/// As [`get_project`], within a unit of work.
pub fn get_project_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ProjectId,
) -> Result<Project, Error> {
    let project = find_project(unit, actor, id)?;
    Ok(masked_for(unit, actor, project)?)
}

/// Lists the projects within the actor's scope.
pub fn list_projects(cx: &Context, actor: Actor, page: PageRequest) -> Outcome<Page<Project>> {
    cx.read_as(actor, move |unit, actor| {
        let projects = unit.projects()?.list(actor.grant().project_id, page)?;
        let projects = page.cut(projects, |project| project.id);
        Ok(masked_for(unit, actor, projects)?)
    })
}
