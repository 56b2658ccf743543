//! What a seller does with releases.

use super::{Release, ReleaseFile, ReleaseId, ReleaseSettings, Version};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, find_item, item_to_change};
use crate::error::{if_supported, refuse_if_unsupported};
use crate::event::{EventType, record_event};
use crate::masking::masked_for;
use crate::{Context, Error, Fault, Invalid, Outcome, Page, PageRequest, Rejection, UnitOfWork};

/// Makes a release from what `edit` makes of the defaults.
pub fn create(
    cx: &Context,
    actor: Actor,
    item_id: ItemId,
    version: Version,
    edit: impl FnOnce(&mut ReleaseSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Release> {
    cx.write_as(actor, move |unit, actor| {
        let item = item_to_change(unit, actor, item_id)?;
        refuse_if_unsupported(unit.releases())?;

        let mut release = Release::new(unit.new_id(), item.id, version, unit.now);
        edit(&mut release.settings)?;
        check_release(unit, &release)?;
        release.published_at = release.settings.published.then_some(unit.now);

        unit.releases()?.insert(&release)?;
        record_event(
            unit,
            actor.name(),
            release.event(EventType::ReleaseCreated, &item),
        )?;
        if release.settings.published {
            record_event(
                unit,
                actor.name(),
                release.event(EventType::ReleasePublished, &item),
            )?;
        }
        Ok(release)
    })
}

/// Changes a release's settings, which may publish it or take it back.
pub fn update(
    cx: &Context,
    actor: Actor,
    id: ReleaseId,
    edit: impl FnOnce(&mut ReleaseSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Release> {
    cx.write_as(actor, move |unit, actor| {
        let (mut release, item) = release_to_change(unit, actor, id)?;

        let before = release.settings.clone();
        edit(&mut release.settings)?;
        if release.settings.version != before.version {
            release.ensure_may_change("this version")?;
        }
        check_release(unit, &release)?;

        let changed = release.settings.changed_since(&before);
        if changed.is_empty() {
            return Ok(release);
        }

        let event = if release.settings.published && !before.published {
            release.published_at.get_or_insert(unit.now);
            release.event(EventType::ReleasePublished, &item)
        } else {
            release
                .event(EventType::ReleaseUpdated, &item)
                .with("changed", changed)
        };
        unit.releases()?.update(&release)?;
        record_event(unit, actor.name(), event)?;
        Ok(release)
    })
}

/// Removes a release. Its files' bytes go with the next [`remove_loose_files`](super::remove_loose_files).
pub fn delete(cx: &Context, actor: Actor, id: ReleaseId) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let (release, item) = release_to_change(unit, actor, id)?;

        remove_release(unit, &release)?;
        Ok(record_event(
            unit,
            actor.name(),
            release.event(EventType::ReleaseDeleted, &item),
        )?)
    })
}

/// Removes a file from a release that has never been published.
pub fn delete_file(cx: &Context, actor: Actor, id: ReleaseId, name: String) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let (release, item) = release_to_change(unit, actor, id)?;
        let file = release.file(&name).ok_or(Rejection::NotFound("file"))?;

        remove_file(unit, &release, file)?;
        Ok(record_change_of_files(unit, actor, &release, &item)?)
    })
}

/// Finds a release.
pub fn get(cx: &Context, actor: Actor, id: ReleaseId) -> Outcome<Release> {
    cx.read_as(actor, move |unit, actor| {
        let (release, _) = find_release(unit, actor, id)?;
        Ok(masked_for(unit, actor, release)?)
    })
}

/// Lists an item's releases, the last made first.
pub fn list(
    cx: &Context,
    actor: Actor,
    item_id: ItemId,
    page: PageRequest,
) -> Outcome<Page<Release>> {
    cx.read_as(actor, move |unit, actor| {
        find_item(unit, actor, item_id)?;

        let releases = match if_supported(unit.releases())? {
            Some(releases) => releases.list(item_id, page)?,
            None => Vec::new(),
        };
        Ok(masked_for(
            unit,
            actor,
            page.cut(releases, |release| release.id),
        )?)
    })
}

fn check_release(unit: &mut UnitOfWork, release: &Release) -> Result<(), Error> {
    release.settings.check()?;

    match unit
        .releases()?
        .find_by_version(release.item_id, &release.settings.version)?
    {
        Some(other) if other.id != release.id => {
            let reason = format!("this item has a release {} already", other.settings.version);
            Err(Rejection::conflict(reason).into())
        }
        _ => Ok(()),
    }
}

fn find_release(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ReleaseId,
) -> Result<(Release, Item), Error> {
    let release = match if_supported(unit.releases())? {
        Some(releases) => releases.find(id)?,
        None => None,
    };
    let release = release.ok_or(Rejection::NotFound("release"))?;

    let item = unit.items()?.find(release.item_id)?;
    let item = actor.find_in_scope("release", item, |item| item.project_id)?;
    Ok((release, item))
}

/// It is read again under its item's lock, which every change to a release holds.
pub(super) fn release_to_change(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ReleaseId,
) -> Result<(Release, Item), Error> {
    let (_, item) = find_release(unit, actor, id)?;
    actor.require(Permission::Administer)?;

    unit.items()?.lock(item.id)?;
    find_release(unit, actor, id)
}

pub(super) fn remove_file(
    unit: &mut UnitOfWork,
    release: &Release,
    file: &ReleaseFile,
) -> Result<(), Error> {
    release.ensure_may_change("this file")?;

    let now = unit.now;
    unit.releases()?.delete_file(release.id, &file.name)?;
    Ok(unit.loose_files()?.save(file.id, now)?)
}

pub(super) fn record_change_of_files(
    unit: &mut UnitOfWork,
    actor: &Actor,
    release: &Release,
    item: &Item,
) -> Result<(), Fault> {
    let event = release
        .event(EventType::ReleaseUpdated, item)
        .with("changed", vec!["files"]);
    record_event(unit, actor.name(), event)
}

fn remove_release(unit: &mut UnitOfWork, release: &Release) -> Result<(), Fault> {
    let now = unit.now;
    for file in &release.files {
        unit.loose_files()?.save(file.id, now)?;
    }

    unit.releases()?.delete(release.id)
}

/// For an item that is being removed.
pub(crate) fn remove_releases_of(unit: &mut UnitOfWork, item: ItemId) -> Result<(), Fault> {
    unit.items()?.lock(item)?;

    for release in all_releases(unit, item)? {
        remove_release(unit, &release)?;
    }
    Ok(())
}

/// A storage without releases has none.
pub(super) fn all_releases(unit: &mut UnitOfWork, item: ItemId) -> Result<Vec<Release>, Fault> {
    let Some(releases) = if_supported(unit.releases())? else {
        return Ok(Vec::new());
    };

    PageRequest::read_all(|page| releases.list(item, page), |release| release.id)
}
