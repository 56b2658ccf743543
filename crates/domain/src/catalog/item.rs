//! Items: the things sold.

use super::project::find_project;
use super::{Agreement, ProjectId};
use crate::access::{Actor, Permission};
use crate::event::{EventType, NewEvent, changed_fields, record_event};
use crate::id::id_type;
use crate::license::Offer;
use crate::masking::masked_for;
use crate::purchase::{check_sold_id, ensure_billing_is_stored};
use crate::time::Time;
use crate::{
    Context, Digest, Error, Fault, Invalid, Outcome, Page, PageRequest, Rejection, UnitOfWork,
    check,
};

const MOST_SHOP_IDS: usize = 100;

id_type! {
    /// Names an [`Item`].
    ItemId
}

/// A thing that is sold.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// Its id. Later ids sort higher.
    pub id: ItemId,
    /// The project that it belongs to.
    pub project_id: ProjectId,
    /// What a seller can change.
    pub settings: ItemSettings,
    /// When it was made.
    pub created_at: Time,
}

impl Item {
    /// An item with default settings.
    pub fn new(id: ItemId, project_id: ProjectId, created_at: Time) -> Self {
        Self {
            id,
            project_id,
            settings: ItemSettings::default(),
            created_at,
        }
    }

    pub(crate) fn ensure_has_keys(&self) -> Result<(), Rejection> {
        if !self.settings.keys_enabled {
            return Err(Rejection::conflict("this item has keys_enabled off"));
        }
        Ok(())
    }

    pub(crate) fn ensure_is_of(&self, project: ProjectId) -> Result<(), Invalid> {
        if self.project_id != project {
            return Err(Invalid::new(
                "item_id",
                "must be an item of the same project",
            ));
        }
        Ok(())
    }

    pub(crate) fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.project_id)
            .with("item_id", self.id.to_string())
            .with("name", &self.settings.name)
    }
}

/// The part of an item that a seller edits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ItemSettings {
    /// What people call it.
    pub name: String,
    /// Whether a sale of this item comes with a key.
    pub keys_enabled: bool,
    /// The terms of keys issued from now on.
    pub offer: Offer,
    /// What its buyers agree to.
    pub agreement: Agreement,
    /// The id of the Stripe payment link that sells this item.
    pub stripe_payment_link: Option<String>,
    /// What sells it in each shop, as `SHOP:ID`. An id that several items list is a bundle.
    pub shop_ids: Option<Vec<String>>,
    /// Hides it from the dashboard's choices. Its keys and sales go on as before.
    pub archived: bool,
}

impl Default for ItemSettings {
    fn default() -> Self {
        Self {
            name: String::new(),
            keys_enabled: true,
            offer: Offer::default(),
            agreement: Agreement::default(),
            stripe_payment_link: None,
            shop_ids: None,
            archived: false,
        }
    }
}

impl ItemSettings {
    pub(crate) fn lists(&self, sold_id: &str) -> bool {
        self.shop_ids.iter().flatten().any(|id| id == sold_id)
    }

    fn check(&self) -> Result<(), Invalid> {
        check::filled("name", &self.name, check::NAME_LENGTH)?;
        self.offer.check()?;
        if let Some(id) = &self.stripe_payment_link {
            check::stripe_name("stripe_payment_link", id, "plink_")?;
        }

        self.agreement.check()
    }

    fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        let own = changed_fields!(before, self; name, keys_enabled, stripe_payment_link, shop_ids, archived);
        let offer = self.offer.changed_since(&before.offer);
        let agreement = changed_fields!(before.agreement, self.agreement;
            license_text, license_spdx, license_holder);

        [own, offer, agreement].concat()
    }
}

/// Stores items.
#[cfg_attr(test, mockall::automock)]
pub trait ItemRepository {
    /// Adds an item.
    fn insert(&mut self, item: &Item) -> Result<(), Fault>;
    /// The item with this id.
    fn find(&mut self, id: ItemId) -> Result<Option<Item>, Fault>;
    /// As `find`, and no other write can lock the item until this one ends.
    fn lock(&mut self, id: ItemId) -> Result<Option<Item>, Fault>;
    /// The item of `project` that this Stripe payment link sells.
    fn find_by_payment_link(
        &mut self,
        project: ProjectId,
        link: &str,
    ) -> Result<Option<Item>, Fault>;
    /// Stores a locked item's changes.
    fn update(&mut self, item: &Item) -> Result<(), Fault>;
    /// All items, or those of `project`.
    fn list(&mut self, project: Option<ProjectId>, page: PageRequest) -> Result<Vec<Item>, Fault>;

    /// The items of `project` that have `shop_ids`, oldest first. Only a storage with a
    /// [`BillingRepository`](crate::purchase::BillingRepository) has any.
    fn with_shop_ids(&mut self, _project: ProjectId) -> Result<Vec<Item>, Fault> {
        Ok(Vec::new())
    }

    /// The `key_prefix` of each item that has one, or of each such item of `project`. Only a storage with a
    /// [`BillingRepository`](crate::purchase::BillingRepository) has any.
    fn key_prefixes(&mut self, _project: Option<ProjectId>) -> Result<Vec<String>, Fault> {
        Ok(Vec::new())
    }
}

/// Only new ids are checked, so that a shop which a team has removed keeps no item from being edited.
fn check_selling(
    unit: &mut UnitOfWork,
    settings: &ItemSettings,
    before: &ItemSettings,
) -> Result<(), Error> {
    if settings.shop_ids.is_some() || settings.offer.needs_billing() || settings.archived {
        ensure_billing_is_stored(unit)?;
    }

    let ids = settings.shop_ids.as_deref().unwrap_or_default();
    if ids.len() > MOST_SHOP_IDS {
        return Err(
            Invalid::new("shop_ids", format!("must be at most {MOST_SHOP_IDS} ids")).into(),
        );
    }

    for id in ids.iter().filter(|id| !before.lists(id)) {
        check_sold_id(unit.cx, id)?;
    }
    Ok(())
}

fn check_item(unit: &mut UnitOfWork, item: &Item) -> Result<(), Error> {
    item.settings.check()?;
    let Some(link) = &item.settings.stripe_payment_link else {
        return Ok(());
    };

    unit.locks()?.lock(Digest::of(&["payment link", link]))?;
    match unit.items()?.find_by_payment_link(item.project_id, link)? {
        Some(other) if other.id != item.id => {
            Err(Rejection::conflict("another item has this stripe_payment_link").into())
        }
        _ => Ok(()),
    }
}

pub(crate) fn find_item(unit: &mut UnitOfWork, actor: &Actor, id: ItemId) -> Result<Item, Error> {
    let found = unit.items()?.find(id)?;
    Ok(actor.find_in_scope("item", found, |item| item.project_id)?)
}

pub(crate) fn item_to_change(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ItemId,
) -> Result<Item, Error> {
    let found = unit.items()?.lock(id)?;
    let item = actor.find_in_scope("item", found, |item| item.project_id)?;
    actor.require(Permission::Administer)?;
    Ok(item)
}

/// Makes an item from what `edit` makes of the defaults.
pub fn create_item(
    cx: &Context,
    actor: Actor,
    project_id: ProjectId,
    edit: impl FnOnce(&mut ItemSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Item> {
    cx.write_as(actor, move |unit, actor| {
        find_project(unit, actor, project_id)?;
        actor.require(Permission::Administer)?;

        let mut item = Item::new(unit.new_id(), project_id, unit.now);
        edit(&mut item.settings)?;
        check_item(unit, &item)?;
        check_selling(unit, &item.settings, &ItemSettings::default())?;

        unit.items()?.insert(&item)?;
        record_event(unit, actor.name(), item.event(EventType::ItemCreated))?;
        Ok(item)
    })
}

/// Changes an item's settings. Keys that were issued already keep their terms.
pub fn update_item(
    cx: &Context,
    actor: Actor,
    id: ItemId,
    edit: impl FnOnce(&mut ItemSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Item> {
    cx.write_as(actor, move |unit, actor| {
        let mut item = item_to_change(unit, actor, id)?;

        let before = item.settings.clone();
        edit(&mut item.settings)?;
        check_item(unit, &item)?;
        check_selling(unit, &item.settings, &before)?;

        let changed = item.settings.changed_since(&before);
        if !changed.is_empty() {
            unit.items()?.update(&item)?;
            let event = item.event(EventType::ItemUpdated).with("changed", changed);
            record_event(unit, actor.name(), event)?;
        }

        Ok(item)
    })
}

/// Finds an item.
pub fn get_item(cx: &Context, actor: Actor, id: ItemId) -> Outcome<Item> {
    cx.look_up_as(actor, move |unit, actor| get_item_in(unit, actor, id))
}

/// As [`get_item`], within a unit of work.
pub fn get_item_in(unit: &mut UnitOfWork, actor: &Actor, id: ItemId) -> Result<Item, Error> {
    let item = find_item(unit, actor, id)?;
    Ok(masked_for(unit, actor, item)?)
}

/// Lists the items within the actor's scope, or those of one project.
pub fn list_items(
    cx: &Context,
    actor: Actor,
    project_id: Option<ProjectId>,
    page: PageRequest,
) -> Outcome<Page<Item>> {
    cx.read_as(actor, move |unit, actor| {
        let project_id = actor.scope(unit, project_id)?;

        let items = unit.items()?.list(project_id, page)?;
        let items = page.cut(items, |item| item.id);
        Ok(masked_for(unit, actor, items)?)
    })
}
