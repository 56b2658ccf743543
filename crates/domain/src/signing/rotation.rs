//! Changing signing keys without locking out apps that have shipped.

use super::keyring::store_signing_key;
use super::{KeyringEntry, SigningKey, call_signer};
use crate::access::{Actor, Permission};
use crate::catalog::{Project, ProjectId, find_project, project_to_change};
use crate::event::{EventType, NewEvent, record_event};
use crate::time::Time;
use crate::{Context, Error, Outcome, Pending, Rejection, UnitOfWork};

/// Publishes a new key. It signs only for apps that name it, until it is activated.
pub fn add_signing_key(cx: &Context, actor: Actor, id: ProjectId) -> Outcome<KeyringEntry> {
    let project = cx.look_up_as(actor.clone(), move |unit, actor| {
        project_to_administer(unit, actor, id)
    });

    let cx = cx.clone();
    Pending::from_steps(async move {
        let project = project.await??;
        let algorithm = project.token_algorithm;
        let key = call_signer(&cx, move |signer| signer.generate(algorithm)).await?;
        let entry = KeyringEntry::new(&cx, &project, key.clone(), cx.now()).await?;

        let stored = cx.write_as(actor, move |unit, actor| {
            project_to_change(unit, actor, id)?;

            store_signing_key(unit, id, &key)?;
            let event = event(EventType::SigningKeyCreated, id, &key.kid);
            record_event(unit, actor.name(), event)?;

            Ok(KeyringEntry {
                created_at: unit.now,
                ..entry
            })
        });
        Ok(stored.await??)
    })
}

/// Makes a key the default. Apps that embed the old one and send no `kid` stop working.
pub fn activate_signing_key(
    cx: &Context,
    actor: Actor,
    id: ProjectId,
    kid: String,
) -> Outcome<KeyringEntry> {
    let found = cx.look_up_as(actor.clone(), move |unit, actor| {
        let project = project_to_administer(unit, actor, id)?;
        Ok((project, find_signing_key(unit, id, &kid)?))
    });

    let cx = cx.clone();
    Pending::from_steps(async move {
        // This comes first, so that a damaged key never becomes the default.
        let (project, (key, created_at)) = found.await??;
        let entry = KeyringEntry::new(&cx, &project, key, created_at).await?;

        let stored = cx.write_as(actor, move |unit, actor| {
            make_default(unit, actor, id, &entry.kid)?;
            Ok(KeyringEntry {
                active: true,
                ..entry
            })
        });
        Ok(stored.await??)
    })
}

fn make_default(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ProjectId,
    kid: &str,
) -> Result<(), Error> {
    let mut project = project_to_change(unit, actor, id)?;
    find_signing_key(unit, id, kid)?;
    if project.default_kid == kid {
        return Ok(());
    }

    project.default_kid = kid.to_owned();
    unit.projects()?.update(&project)?;

    let event = event(EventType::SigningKeyUpdated, id, kid).with("active", true);
    Ok(record_event(unit, actor.name(), event)?)
}

/// Destroys a key. Apps that name it get `unknown_signing_key`.
pub fn withdraw_signing_key(cx: &Context, actor: Actor, id: ProjectId, kid: String) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let project = project_to_change(unit, actor, id)?;
        find_signing_key(unit, id, &kid)?;
        if project.default_kid == kid {
            let reason = "this is the default signing key; activate another first";
            return Err(Rejection::conflict(reason).into());
        }

        unit.signing_keys()?.delete(id, &kid)?;

        let event = event(EventType::SigningKeyDeleted, id, &kid);
        Ok(record_event(unit, actor.name(), event)?)
    })
}

fn project_to_administer(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ProjectId,
) -> Result<Project, Error> {
    let project = find_project(unit, actor, id)?;
    actor.require(Permission::Administer)?;
    Ok(project)
}

/// Does not parse the key, so that a damaged one can be withdrawn.
fn find_signing_key(
    unit: &mut UnitOfWork,
    project: ProjectId,
    kid: &str,
) -> Result<(SigningKey, Time), Error> {
    let keys = unit.signing_keys()?.list(project)?;
    let found = keys.into_iter().find(|(key, _)| key.kid == kid);
    Ok(found.ok_or(Rejection::NotFound("signing key"))?)
}

fn event(kind: EventType, project: ProjectId, kid: &str) -> NewEvent {
    NewEvent::new(kind, project)
        .with("project_id", project.to_string())
        .with("kid", kid)
}
