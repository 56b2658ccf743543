//! Changing signing keys without locking out apps that have shipped.

use super::KeyringEntry;
use super::keyring::store_signing_key;
use crate::access::Actor;
use crate::catalog::{Project, ProjectId, project_to_change};
use crate::event::{EventType, NewEvent, record_event};
use crate::{Context, Error, Outcome, Rejection, UnitOfWork};

/// Publishes a new key. It signs only for apps that name it, until it is activated.
pub fn add_signing_key(cx: &Context, actor: Actor, id: ProjectId) -> Outcome<KeyringEntry> {
    cx.write_as(actor, move |unit, actor| {
        let project = project_to_change(unit, actor, id)?;
        let key = unit.cx.signer().generate(project.token_algorithm)?;
        store_signing_key(unit, id, &key)?;
        record_event(unit, actor.name(), event(EventType::SigningKeyCreated, id, &key.kid))?;
        entry(unit, &project, &key.kid)
    })
}

/// Makes a key the default. Apps that embed the old one and send no `kid` stop working.
pub fn activate_signing_key(
    cx: &Context,
    actor: Actor,
    id: ProjectId,
    kid: String,
) -> Outcome<KeyringEntry> {
    cx.write_as(actor, move |unit, actor| {
        let mut project = project_to_change(unit, actor, id)?;
        ensure_signing_key(unit, id, &kid)?;
        if project.default_kid != kid {
            project.default_kid.clone_from(&kid);
            unit.projects()?.update(&project)?;
            record_event(
                unit,
                actor.name(),
                event(EventType::SigningKeyUpdated, id, &kid).with("active", true),
            )?;
        }
        entry(unit, &project, &kid)
    })
}

/// Destroys a key. Apps that name it get `unknown_signing_key`.
pub fn withdraw_signing_key(cx: &Context, actor: Actor, id: ProjectId, kid: String) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let project = project_to_change(unit, actor, id)?;
        ensure_signing_key(unit, id, &kid)?;
        if project.default_kid == kid {
            return Err(Rejection::conflict(
                "this is the default signing key; activate another first",
            )
            .into());
        }
        unit.signing_keys()?.delete(id, &kid)?;
        Ok(record_event(unit, actor.name(), event(EventType::SigningKeyDeleted, id, &kid))?)
    })
}

/// Does not read the key itself, so that a damaged one can be withdrawn.
fn ensure_signing_key(unit: &mut UnitOfWork, project: ProjectId, kid: &str) -> Result<(), Error> {
    let exists = unit.signing_keys()?.list(project)?.iter().any(|(key, _)| key.kid == kid);
    Ok(exists.then_some(()).ok_or(Rejection::NotFound("signing key"))?)
}

fn entry(unit: &mut UnitOfWork, project: &Project, kid: &str) -> Result<KeyringEntry, Error> {
    let stored = unit.signing_keys()?.list(project.id)?.into_iter().find(|(key, _)| key.kid == kid);
    let (key, created_at) = stored.ok_or(Rejection::NotFound("signing key"))?;
    Ok(KeyringEntry::new(unit.cx, project, key, created_at, true)?)
}

fn event(kind: EventType, project: ProjectId, kid: &str) -> NewEvent {
    NewEvent::new(kind, project).with("project_id", project.to_string()).with("kid", kid)
}
