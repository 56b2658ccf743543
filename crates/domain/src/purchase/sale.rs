//! Recording a sale and issuing its keys.

use super::billing::{ensure_billing_is_stored, lock_payments, stores_billing};
use super::link::link_keys;
use super::refund::revoke_order;
use super::renewal::{extend_by_term, is_renewal, keys_renewed_by, record_period};
use super::settle::save_changes;
use super::settlement::give_item;
use super::unmatched::waiting_sales;
use super::{Lack, Order, Purchase, PurchaseView, UnmatchedSale};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, ProjectId, find_item};
use crate::event::{EventType, record_event};
use crate::license::{License, LicenseSettings, Mailbox, Terms, add_licenses, draft_license};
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

    if order.needs_billing() {
        ensure_billing_is_stored(unit)?;
    }
    lock_payments(unit, item.project_id)?;

    let earlier = lock_order(unit, &item, &order.order_id)?;
    let is_new = earlier.is_none();
    let purchase = match earlier {
        Some(purchase) => purchase,
        None => match waiting_sale(unit, &item, &order)? {
            Some(waiting) => record_waiting(unit, actor.name(), &item, order, waiting)?,
            None => record_new(unit, actor.name(), &item, order)?,
        },
    };

    Ok(Sale {
        view: view_purchase(unit, actor, purchase)?,
        is_new,
    })
}

/// A shop's sale with this order's id that lacks its item.
fn waiting_sale(
    unit: &mut UnitOfWork,
    item: &Item,
    order: &Order,
) -> Result<Option<UnmatchedSale>, Fault> {
    if order.renews.is_some() {
        return Ok(None);
    }

    let waiting = waiting_sales(unit, item.project_id, &order.order_id)?;
    Ok(waiting
        .into_iter()
        .find(|it| it.lack == Lack::Item && it.order.order_id == order.order_id))
}

/// Settles that sale, so that its shop's refunds and renewals reach its keys.
fn record_waiting(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    order: Order,
    mut waiting: UnmatchedSale,
) -> Result<Purchase, Error> {
    waiting.order.email = order.email.or(waiting.order.email);
    waiting.order.name = order.name.or(waiting.order.name);
    waiting.line.quantity = order.quantity.max(waiting.line.quantity);
    give_item(unit, actor, &waiting, item.clone())?;

    let purchase = lock_order(unit, item, &order.order_id)?;
    Ok(purchase.ok_or(Rejection::NotFound("purchase"))?)
}

fn record_new(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    order: Order,
) -> Result<Purchase, Error> {
    let mut purchase = Purchase::new(
        unit.new_id(),
        item.project_id,
        item.id,
        order.clone(),
        unit.now,
    );

    // An order whose keys were imported has them already.
    let imported = licenses_of(unit, &purchase)?;
    ensure_same_buyer(&order, &imported)?;
    let is_renewal = imported.is_empty() && is_renewal(unit, item, &order)?;

    give_subscription(unit, actor, &order, &imported)?;
    if imported.is_empty() && !is_renewal {
        let mut terms = item.settings.offer.terms(unit.now);
        if order.subscription_id.is_some() || order.paid_through.is_some() {
            terms.start(unit.now);
        }
        terms.expires_at = order.paid_through.or(terms.expires_at);

        let mut licenses = issue_keys(unit, actor, item, &order, terms)?;
        if order.payment_id.is_some() {
            link_keys(unit, actor, &mut licenses)?;
        }
    }
    complete_sale(unit, actor, item, &mut purchase)?;

    if is_renewal && order.paid_through.is_none() && purchase.refunded_at.is_none() {
        extend_by_term(unit, actor, item, &mut purchase)?;
    }
    record_period(unit, actor, &purchase)?;

    mail_keys(unit, &purchase)?;
    Ok(purchase)
}

fn give_subscription(
    unit: &mut UnitOfWork,
    actor: &str,
    order: &Order,
    imported: &[License],
) -> Result<(), Fault> {
    if order.subscription_id.is_none() {
        return Ok(());
    }

    let now = unit.now;
    for key in imported {
        if let Some(mut license) = unit.licenses()?.lock(key.id, now)? {
            let before = license.settings.clone();
            license
                .settings
                .subscription_id
                .clone_from(&order.subscription_id);
            save_changes(unit, actor, &license, &before)?;
        }
    }
    Ok(())
}

/// A new shop may count its orders from 1 again, and its buyer must not get an old buyer's key.
fn ensure_same_buyer(order: &Order, imported: &[License]) -> Result<(), Rejection> {
    let Some(buyer) = order.email.as_deref().map(Mailbox::of) else {
        return Ok(());
    };

    let addresses = imported
        .iter()
        .filter_map(|it| it.settings.email.as_deref());
    let owners: Vec<_> = addresses.map(Mailbox::of).collect();
    if !owners.is_empty() && !owners.contains(&buyer) {
        return Err(Rejection::conflict(
            "an imported key has this order_id under another e-mail address",
        ));
    }
    Ok(())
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

pub(super) fn item_of(unit: &mut UnitOfWork, id: ItemId) -> Result<Item, Error> {
    Ok(unit.items()?.find(id)?.ok_or(Rejection::NotFound("item"))?)
}

/// A key on `terms` for each unit of an order, unless its item has keys off.
pub(super) fn issue_keys(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    order: &Order,
    terms: Terms,
) -> Result<Vec<License>, Error> {
    if !item.settings.keys_enabled {
        return Ok(Vec::new());
    }

    let settings = LicenseSettings {
        email: order.email.clone(),
        name: order.name.clone(),
        metadata: None,
        terms: Terms {
            test: order.is_test,
            ..terms
        },
        subscription_id: order.subscription_id.clone(),
        payment_id: order.payment_id.clone(),
    };

    let mut licenses = Vec::new();
    for _ in 0..order.quantity {
        let mut license = draft_license(unit, item, None, settings.clone())?;
        license.order_id = Some(order.order_id.clone());
        licenses.push(license);
    }

    add_licenses(unit, actor, &licenses)?.map_err(Rejection::from)?;
    Ok(licenses)
}

/// Stores a new purchase, whose keys are there already. A refund that came first revokes them.
pub(super) fn complete_sale(
    unit: &mut UnitOfWork,
    actor: &str,
    item: &Item,
    purchase: &mut Purchase,
) -> Result<(), Fault> {
    let order_id = purchase.order.order_id.clone();
    let is_refunded = !unit
        .purchases()?
        .refunded(item.id, &[&order_id])?
        .is_empty();

    purchase.refunded_at = is_refunded.then_some(unit.now);
    unit.purchases()?.insert(purchase)?;
    record_event(unit, actor, purchase.event(EventType::PurchaseCompleted))?;

    if is_refunded {
        revoke_order(unit, actor, item, &order_id, "refund")?;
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
    purchase: Purchase,
) -> Result<PurchaseView, Fault> {
    let mut licenses = licenses_of(unit, &purchase)?;
    if licenses.is_empty() {
        licenses = keys_renewed_by(unit, purchase.project_id, purchase.item_id, &purchase.order)?;
    }

    let keys = licenses
        .into_iter()
        .map(|license| license.view(actor, unit.now))
        .collect();

    Ok(PurchaseView {
        purchase: purchase.view(actor),
        keys,
    })
}
