//! Whom and what events are about, by their present names. An event holds their ids.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use super::{Detail, Event};
use crate::access::Actor;
use crate::catalog::ItemId;
use crate::error::if_supported;
use crate::license::LicenseId;
use crate::masking::masked_for;
use crate::purchase::PurchaseId;
use crate::{Context, Outcome};

/// Names for a list of events. Whatever is gone, or out of the actor's scope, has none.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Subjects {
    /// Each item's name.
    pub items: BTreeMap<ItemId, String>,
    /// The name of each license's buyer, or else their address.
    pub holders: BTreeMap<LicenseId, Option<String>>,
    /// The same for purchases.
    pub buyers: BTreeMap<PurchaseId, Option<String>>,
}

impl Event {
    /// The fact called `name`, as an id or a time.
    pub fn parsed<T: FromStr>(&self, name: &str) -> Option<T> {
        match self.data.get(name)? {
            Detail::Text(text) => text.parse().ok(),
            _ => None,
        }
    }
}

/// Looks up the names for `events`, masked as the actor's role requires.
pub fn subjects(cx: &Context, actor: Actor, events: &[Event]) -> Outcome<Subjects> {
    let item_ids = |event: &Event| [event.parsed("item_id"), event.parsed("from_item_id")];
    let items: BTreeSet<ItemId> = events.iter().flat_map(item_ids).flatten().collect();
    let licenses: BTreeSet<_> = events.iter().filter_map(|event| event.license_id).collect();
    let purchases: BTreeSet<PurchaseId> = events
        .iter()
        .filter_map(|event| event.parsed("purchase_id"))
        .collect();

    cx.read_as(actor, move |unit, actor| {
        let now = unit.now;
        let is_in_scope = |project| actor.grant().reaches(Some(project));
        let mut subjects = Subjects::default();

        for &id in &items {
            if let Some(item) = unit
                .items()?
                .find(id)?
                .filter(|it| is_in_scope(it.project_id))
            {
                subjects.items.insert(id, item.settings.name);
            }
        }
        for &id in &licenses {
            if let Some(license) = unit
                .licenses()?
                .find(id, now)?
                .filter(|it| is_in_scope(it.project_id))
            {
                let settings = license.view(actor, now).license.settings;
                subjects
                    .holders
                    .insert(id, settings.name.or(settings.email));
            }
        }
        for &id in &purchases {
            let found = if_supported(unit.purchases().and_then(|it| it.find(id)))?.flatten();
            if let Some(purchase) = found.filter(|it| is_in_scope(it.project_id)) {
                subjects
                    .buyers
                    .insert(id, purchase.order.name.or(purchase.order.email));
            }
        }

        Ok(masked_for(unit, actor, subjects)?)
    })
}
