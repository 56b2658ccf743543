//! Recording a sale and issuing its keys.

use super::billing::stores_billing;
use super::refund::revoke_order;
use super::{Order, Purchase, PurchaseView, mask_order_id};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, ProjectId, find_item};
use crate::event::{EventType, record_event};
use crate::license::{License, LicenseSettings, Terms, add_licenses, draft_license};
use crate::masking::masked_for;
use crate::outbox::{Parcel, post_mail};
use crate::{Context, Digest, Error, Fault, Outcome, Page, PageRequest, Rejection, UnitOfWork};

/// The answer to a reported sale.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sale {
    /// The purchase and its keys.
    pub view: PurchaseView,
    /// False if the same order and item had been recorded before.
    pub is_new: bool,
}

/// Records a sale from any shop. Reporting it again changes nothing.
pub fn record(cx: &Context, actor: Actor, item_id: ItemId, order: Order) -> Outcome<Sale> {
    cx.write_as(actor, move |unit, actor| {
        record_in(unit, actor, item_id, order)
    })
}

/// As [`record`], within a unit of work.
pub fn record_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    item_id: ItemId,
    order: Order,
) -> Result<Sale, Error> {
    unit.ensure_writing()?;
    let item = find_item(unit, actor, item_id)?;
    actor.require(Permission::ManageKeys)?;
    order.check()?;

    if let Some(earlier) = lock_order(unit, &item, &order.order_id)? {
        return Ok(Sale {
            view: view_purchase(unit, actor, earlier)?,
            is_new: false,
        });
    }

    let mut purchase = Purchase::new(unit.new_id(), item.project_id, item.id, order, unit.now);
    let terms = item.settings.offer.terms(unit.now);
    complete_sale(unit, actor.name(), &item, &mut purchase, terms)?;
    mail_keys(unit, &purchase)?;

    Ok(Sale {
        view: view_purchase(unit, actor, purchase)?,
        is_new: true,
    })
}

/// Lists the purchases within the actor's scope.
pub fn list(
    cx: &Context,
    actor: Actor,
    project_id: Option<ProjectId>,
    page: PageRequest,
) -> Outcome<Page<PurchaseView>> {
    cx.read_as(actor, move |unit, actor| {
        let project_id = actor.scope(unit, project_id)?;
        let purchases = unit.purchases()?.list(project_id, page)?;
        let purchases = page.cut(purchases, |purchase| purchase.id);

        let mut entries = Vec::new();
        for purchase in purchases.entries {
            entries.push(view_purchase(unit, actor, purchase)?);
        }

        let views = Page {
            entries,
            next_cursor: purchases.next_cursor,
        };
        Ok(masked_for(unit, actor, views)?)
    })
}

/// The lock that an import takes, since it may bring keys of any order.
pub(crate) fn all_orders_of(item: ItemId) -> Digest {
    Digest::of(&["import", &item.to_string()])
}

/// Waits for every other write about this order, and returns its purchase if there is one.
pub(super) fn lock_order(
    unit: &mut UnitOfWork,
    item: &Item,
    order_id: &str,
) -> Result<Option<Purchase>, Fault> {
    unit.locks()?.lock_shared(all_orders_of(item.id))?;
    unit.locks()?
        .lock(Digest::of(&["order", &item.id.to_string(), order_id]))?;

    let purchases = unit.purchases()?.with_order(item.project_id, order_id)?;
    Ok(purchases.into_iter().find(|it| it.item_id == item.id))
}

pub(crate) fn licenses_of(
    unit: &mut UnitOfWork,
    purchase: &Purchase,
) -> Result<Vec<License>, Fault> {
    licenses_sold_as(
        unit,
        purchase.project_id,
        purchase.item_id,
        &purchase.order.order_id,
    )
}

/// An order's licenses of one item, wherever they have moved since. Oldest first.
pub(super) fn licenses_sold_as(
    unit: &mut UnitOfWork,
    project: ProjectId,
    item: ItemId,
    order_id: &str,
) -> Result<Vec<License>, Fault> {
    let now = unit.now;
    if !stores_billing(unit)? {
        return unit.license_search()?.with_order(item, order_id, now);
    }

    let mut sold = Vec::new();
    for license in unit
        .license_search()?
        .with_sale_id(project, order_id, now)?
    {
        if license.order_id.as_deref() != Some(order_id) {
            continue;
        }

        let sold_as = unit.billings()?.find(license.id)?.and_then(|it| it.sold_as);
        if sold_as.unwrap_or(license.item_id) == item {
            sold.push(license);
        }
    }
    Ok(sold)
}

/// Stores a new purchase and issues its keys on `terms`.
pub(super) fn complete_sale(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    purchase: &mut Purchase,
    terms: Terms,
) -> Result<(), Error> {
    let order = purchase.order.clone();
    let refunds = unit.purchases()?.refunded(item.id, &[&order.order_id])?;
    let is_refunded = !refunds.is_empty();

    purchase.refunded_at = is_refunded.then_some(unit.now);
    unit.purchases()?.insert(purchase)?;

    // An order whose keys were imported has them already.
    if item.settings.keys_enabled && licenses_of(unit, purchase)?.is_empty() {
        let settings = LicenseSettings {
            email: order.email,
            name: order.name,
            terms,
            ..LicenseSettings::default()
        };

        let mut licenses = Vec::new();
        for _ in 0..order.quantity {
            let mut license = draft_license(unit, item, None, settings.clone())?;
            license.order_id = Some(order.order_id.clone());
            licenses.push(license);
        }

        add_licenses(unit, actor, &licenses)?.map_err(Rejection::from)?;
    }

    record_event(unit, actor, purchase.event(EventType::PurchaseCompleted))?;
    if is_refunded {
        revoke_order(unit, actor, item, &order.order_id, "refund")?;
    }
    Ok(())
}

pub(super) fn mail_keys(unit: &mut UnitOfWork, purchase: &Purchase) -> Result<(), Fault> {
    let has_key = licenses_of(unit, purchase)?
        .iter()
        .any(|license| license.revoked_at.is_none());

    if has_key && purchase.order.email.is_some() {
        post_mail(unit, Parcel::PurchaseMail(purchase.id))?;
    }
    Ok(())
}

fn view_purchase(
    unit: &mut UnitOfWork,
    actor: &Actor,
    mut purchase: Purchase,
) -> Result<PurchaseView, Fault> {
    let keys = licenses_of(unit, &purchase)?
        .into_iter()
        .map(|license| license.view(actor, unit.now))
        .collect();

    if !actor.may(Permission::ManageKeys) {
        purchase.order.order_id = mask_order_id(&purchase.order.order_id);
    }

    Ok(PurchaseView { purchase, keys })
}
