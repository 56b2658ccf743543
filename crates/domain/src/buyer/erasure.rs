//! Removing a person's details. Their keys go on working.

use std::collections::BTreeSet;

use super::Buyer;
use crate::access::{Actor, Permission};
use crate::catalog::{ProjectId, find_project};
use crate::error::refuse_if_unsupported;
use crate::event::{Detail, Event, EventFilter, EventType, NewEvent, record_event};
use crate::license::License;
use crate::outbox::{Channel, lock_channel};
use crate::purchase::{Order, Purchase, all_unmatched, lock_payments, mask_order_id};
use crate::{Context, Fault, Outcome, PageRequest, UnitOfWork, check};

/// The facts of a key's events that are always its buyer's. A mail server's error quotes the address.
const PERSONAL_FACTS: [&str; 3] = ["email", "error", "label"];

/// A shorter name would be found within ordinary words.
const SHORTEST_NAME: usize = 3;

/// What an erasure found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Erased {
    /// Licenses that had the address.
    pub keys: u64,
    /// Purchases and unmatched sales that had it.
    pub sales: u64,
}

/// Removes an address from a project, with the name, metadata and machine labels that go with it.
pub fn erase(cx: &Context, actor: Actor, project: ProjectId, email: String) -> Outcome<Erased> {
    cx.write_as(actor, move |unit, actor| {
        find_project(unit, actor, project)?;
        actor.require(Permission::Administer)?;
        check::email("email", email.trim())?;
        refuse_if_unsupported(unit.buyer_records())?;

        lock_payments(unit, project)?;
        lock_channel(unit, Channel::Mail)?;

        let buyer = Buyer::new(project, &email);
        let licenses = buyer.lock_licenses(unit)?;
        let purchases = purchases_of(unit, &buyer, &licenses)?;

        let mut words = BTreeSet::from([buyer.folded.clone()]);
        let names = licenses.iter().filter_map(|it| it.settings.name.as_deref());
        let names = names.chain(purchases.iter().filter_map(|it| it.order.name.as_deref()));
        words.extend(
            names
                .map(|name| name.trim().to_lowercase())
                .filter(|name| name.len() >= SHORTEST_NAME),
        );

        let mut unmatched = all_unmatched(unit, project)?;
        unmatched.retain(|sale| buyer.has(&sale.order.email));
        let erased = Erased {
            keys: licenses.len() as u64,
            sales: (purchases.len() + unmatched.len()) as u64,
        };

        let orders = purchases
            .iter()
            .map(|it| &it.order)
            .chain(unmatched.iter().map(|it| &it.order));
        let orders = orders.map(|order| mask_order_id(&order.order_id)).collect();
        erase_events(unit, &buyer, &licenses, &words, &orders)?;

        let ids: Vec<_> = licenses.iter().map(|license| license.id).collect();
        unit.buyer_records()?
            .erase_traces(project, &buyer.folded, &ids)?;

        for mut license in licenses {
            license.settings.email = None;
            license.settings.name = None;
            license.settings.metadata = None;
            unit.licenses()?.update(&license)?;
        }
        for mut purchase in purchases {
            erase_order(
                unit,
                project,
                &mut purchase.order,
                purchase.customer_id.take(),
            )?;
            unit.purchases()?.update(&purchase)?;
        }
        for mut sale in unmatched {
            erase_order(unit, project, &mut sale.order, sale.customer_id.take())?;
            unit.unmatched_sales()?.save(&sale)?;
        }

        let event = NewEvent::new(EventType::BuyerErased, project)
            .with("keys", erased.keys)
            .with("sales", erased.sales);
        record_event(unit, actor.name(), event)?;
        Ok(erased)
    })
}

/// A key's own sale may have an address that was corrected since. Under another name it was a gift.
fn purchases_of(
    unit: &mut UnitOfWork,
    buyer: &Buyer,
    licenses: &[License],
) -> Result<Vec<Purchase>, Fault> {
    let mut purchases = buyer.purchases(unit)?;

    let orders: BTreeSet<_> = licenses
        .iter()
        .filter_map(|it| Some((it.order_id.as_ref()?, it.settings.name.as_ref()?)))
        .collect();
    for (order_id, name) in orders {
        for purchase in unit.purchases()?.with_order(buyer.project, order_id)? {
            if purchase.order.name.as_ref() == Some(name) && !purchases.contains(&purchase) {
                purchases.push(purchase);
            }
        }
    }
    Ok(purchases)
}

/// The shop's record of its customer may have an address that the seller has corrected since.
fn erase_order(
    unit: &mut UnitOfWork,
    project: ProjectId,
    order: &mut Order,
    customer_id: Option<String>,
) -> Result<(), Fault> {
    order.email = None;
    order.name = None;

    match customer_id {
        Some(id) => unit.customers()?.delete(project, &id),
        None => Ok(()),
    }
}

/// Takes all that could tell of a person from these events.
pub(crate) fn forget_people_in(unit: &mut UnitOfWork, filter: EventFilter) -> Result<(), Fault> {
    let is_personal = |name: &str, _: &Detail| name == "reason" || PERSONAL_FACTS.contains(&name);
    rewrite_events(unit, filter, |event| event.data.unset_where(is_personal))
}

/// `words` are the buyer's address and names, in lower case. `orders` are their orders' ids, as events have them.
fn erase_events(
    unit: &mut UnitOfWork,
    buyer: &Buyer,
    licenses: &[License],
    words: &BTreeSet<String>,
    orders: &BTreeSet<String>,
) -> Result<(), Fault> {
    let is_personal = |name: &str, detail: &Detail| match detail {
        Detail::Text(_) if PERSONAL_FACTS.contains(&name) => true,
        Detail::Text(text) if !name.ends_with("_id") && name != "key" => {
            let text = text.to_lowercase();
            words.iter().any(|word| text.contains(word))
        }
        _ => false,
    };

    for license in licenses {
        let filter = EventFilter {
            license_id: Some(license.id),
            ..EventFilter::default()
        };
        rewrite_events(unit, filter, |event| event.data.unset_where(is_personal))?;
    }

    // These may be about no key, or about one that has another address by now.
    for kind in [EventType::PurchaseUnmatched, EventType::MailFailed] {
        let filter = EventFilter {
            project_id: Some(buyer.project),
            kind: Some(kind),
            ..EventFilter::default()
        };
        rewrite_events(unit, filter, |event| {
            let has_their_order = event
                .parsed("order_id")
                .is_some_and(|id: String| orders.contains(&id));
            let is_theirs = has_their_order || buyer.has(&event.parsed("email"));
            is_theirs && event.data.unset_where(is_personal)
        })?;
    }
    Ok(())
}

/// `change` says whether it has changed an event.
fn rewrite_events(
    unit: &mut UnitOfWork,
    filter: EventFilter,
    change: impl Fn(&mut Event) -> bool,
) -> Result<(), Fault> {
    let mut page = PageRequest::large(None);
    loop {
        let events = unit.events()?.list(filter, page)?;
        let events = page.cut(events, |event| event.id);

        for mut event in events.entries {
            if change(&mut event) {
                unit.buyer_records()?.rewrite_event(&event)?;
            }
        }
        if events.next_cursor.is_none() {
            return Ok(());
        }
        page = PageRequest::large(events.next_cursor);
    }
}
