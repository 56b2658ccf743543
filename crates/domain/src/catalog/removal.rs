//! Removing an item or a project that was only tried out.

use super::project::project_to_change;
use super::{Item, ItemId, ProjectId, find_item, find_project};
use crate::access::{Actor, Permission};
use crate::buyer::forget_people_in;
use crate::error::refuse_if_unsupported;
use crate::event::{EventFilter, EventType, record_event};
use crate::license::{LicenseFilter, LicenseId};
use crate::outbox::remove_webhook;
use crate::purchase::{Purchase, all_orders_of, licenses_of, lock_payments};
use crate::release::remove_releases_of;
use crate::{Context, Error, Fault, Outcome, PageRequest, Rejection, UnitOfWork};

/// An item with more sales than this was no trial, and its records are worth keeping.
const MOST_SALES: u32 = 1000;

/// Removes things with all that refers to them, but for events. Totals stop counting their keys and seats.
pub trait Removal {
    /// Up to `limit` of an item's purchases.
    fn purchases_of(&mut self, item: &Item, limit: u32) -> Result<Vec<Purchase>, Fault>;
    /// Removes an item, its purchases, and these locked licenses. It fails if the item has any other.
    fn remove_item(&mut self, item: &Item, licenses: &[LicenseId]) -> Result<(), Fault>;
    /// Removes a project that has no item, logo, webhook or user, and the tokens that are confined to it.
    fn remove_project(&mut self, id: ProjectId) -> Result<(), Fault>;
}

/// Removes an item that has only test keys and their sales, with those and its releases.
pub fn delete_item(cx: &Context, actor: Actor, id: ItemId) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let project = find_item(unit, actor, id)?.project_id;
        actor.require(Permission::Administer)?;
        refuse_if_unsupported(unit.removal())?;

        lock_payments(unit, project)?;
        let item = find_item(unit, actor, id)?;
        remove_item(unit, actor, &item)
    })
}

/// Removes a project whose items could all be removed, with those and its secrets, webhooks and tokens.
pub fn delete_project(cx: &Context, actor: Actor, id: ProjectId) -> Outcome<()> {
    cx.change_access_as(actor, move |unit, actor| {
        find_project(unit, actor, id)?;
        actor.require(Permission::Administer)?;
        actor.require_all_projects()?;
        refuse_if_unsupported(unit.removal())?;

        // A sender holds its webhook's lock when it asks for the project's.
        for webhook in unit.webhooks()?.of_project(id)? {
            remove_webhook(unit, webhook.id)?;
        }

        let project = project_to_change(unit, actor, id)?;
        lock_payments(unit, id)?;
        for item in
            PageRequest::read_all(|page| unit.items()?.list(Some(id), page), |item| item.id)?
        {
            remove_item(unit, actor, &item)?;
        }

        if let Some(user) = unit
            .users()?
            .list(Some(id), PageRequest::default())?
            .first()
        {
            let reason = format!(
                "{} is a user of this project alone; remove them first",
                user.email
            );
            return Err(Rejection::conflict(reason).into());
        }

        let unmatched = EventFilter {
            project_id: Some(id),
            kind: Some(EventType::PurchaseUnmatched),
            ..EventFilter::default()
        };
        forget_people_in(unit, unmatched)?;

        if let Some(logo) = project.logo_id {
            unit.logos()?.delete(logo)?;
        }
        unit.removal()?.remove_project(id)?;

        Ok(record_event(
            unit,
            actor.name(),
            project.event(EventType::ProjectDeleted),
        )?)
    })
}

fn remove_item(unit: &mut UnitOfWork, actor: &Actor, item: &Item) -> Result<(), Error> {
    let refusal = |why: &str| {
        Rejection::conflict(format!(
            "the item {} {why}, so it can only be archived",
            item.settings.name
        ))
    };
    unit.locks()?.lock(all_orders_of(item.id))?;

    let test_keys =
        lock_test_keys(unit, item)?.ok_or_else(|| refusal("has keys that are not test keys"))?;

    let purchases = unit.removal()?.purchases_of(item, MOST_SALES + 1)?;
    if purchases.len() > MOST_SALES as usize {
        return Err(refusal(&format!("has over {MOST_SALES} sales")).into());
    }
    for purchase in purchases.iter().filter(|it| !it.order.is_test) {
        let keys = licenses_of(unit, purchase)?;
        if keys.is_empty() {
            return Err(refusal("has sales that are not test sales").into());
        }
        if keys.iter().any(|key| !key.terms().test) {
            return Err(refusal("has sold keys that have moved to another").into());
        }
    }

    // No erasure could find these events afterwards.
    for id in &test_keys {
        forget_people_in(
            unit,
            EventFilter {
                license_id: Some(*id),
                ..EventFilter::default()
            },
        )?;
    }
    remove_releases_of(unit, item.id)?;
    unit.removal()?.remove_item(item, &test_keys)?;
    Ok(record_event(
        unit,
        actor.name(),
        item.event(EventType::ItemDeleted),
    )?)
}

/// Gives `None` at the first other key.
fn lock_test_keys(unit: &mut UnitOfWork, item: &Item) -> Result<Option<Vec<LicenseId>>, Fault> {
    let now = unit.now;
    let filter = LicenseFilter {
        item_id: Some(item.id),
        ..LicenseFilter::default()
    };

    let mut ids: Vec<LicenseId> = Vec::new();
    loop {
        let page = PageRequest::large(ids.last().map(|id| (*id).into()));
        let licenses = unit.license_search()?.list(&filter, page, now)?;
        if licenses.is_empty() {
            return Ok(Some(ids));
        }

        for license in licenses {
            if !unit
                .licenses()?
                .lock(license.id, now)?
                .is_some_and(|it| it.terms().test)
            {
                return Ok(None);
            }
            ids.push(license.id);
        }
    }
}
