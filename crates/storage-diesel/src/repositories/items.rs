//! The `items` table.

use diesel::prelude::*;
use domain::catalog::{Item, ItemId, ItemRepository, ProjectId};
use domain::license::Offer;
use domain::{Fault, PageRequest};

use super::more_terms::{self, ITEM_COLUMNS};
use super::{convert_all, list_page, lock_rows};
use crate::column::{Amount, At, Count, Id, Names};
use crate::connection::{Db, query};
use crate::schema::items;

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = items, treat_none_as_null = true, treat_none_as_default_value = false)]
struct ItemRow {
    id: Id,
    project_id: Id,
    name: String,
    keys_enabled: bool,
    max_activations: Option<Count>,
    valid_days: Option<Count>,
    grace_days: Option<Count>,
    lease_seconds: Option<Count>,
    entitlements: Option<Names>,
    updates_days: Option<Count>,
    max_uses: Option<Amount>,
    trial_days: Option<Count>,
    offline_days: Option<Count>,
    stripe_payment_link: Option<String>,
    license_spdx: Option<String>,
    license_holder: Option<String>,
    license_text: Option<String>,
    created_at: At,
    more_terms: Option<String>,
    shop_ids: Option<Names>,
    archived: bool,
}

impl From<&Item> for ItemRow {
    fn from(item: &Item) -> Self {
        let settings = item.settings.clone();
        let more_terms = more_terms::write(&settings.offer, ITEM_COLUMNS);
        let offer = settings.offer;
        let agreement = settings.agreement;

        Self {
            id: Id::of(item.id),
            project_id: Id::of(item.project_id),
            name: settings.name,
            keys_enabled: settings.keys_enabled,
            max_activations: offer.max_activations.map(Count),
            valid_days: offer.valid_days.map(Count),
            grace_days: offer.grace_days.map(Count),
            lease_seconds: offer.lease_seconds.map(Count),
            entitlements: offer.entitlements.map(Names),
            updates_days: offer.updates_days.map(Count),
            max_uses: offer.max_uses.map(Amount),
            trial_days: offer.trial_days.map(Count),
            offline_days: offer.offline_days.map(Count),
            stripe_payment_link: settings.stripe_payment_link,
            license_spdx: agreement.license_spdx,
            license_holder: agreement.license_holder,
            license_text: agreement.license_text,
            created_at: At(item.created_at),
            more_terms,
            shop_ids: settings.shop_ids.map(Names),
            archived: settings.archived,
        }
    }
}

impl TryFrom<ItemRow> for Item {
    type Error = Fault;

    fn try_from(row: ItemRow) -> Result<Self, Fault> {
        let mut item = Self::new(row.id.typed(), row.project_id.typed(), row.created_at.get());

        let settings = &mut item.settings;
        settings.name = row.name;
        settings.keys_enabled = row.keys_enabled;
        settings.archived = row.archived;
        settings.stripe_payment_link = row.stripe_payment_link;
        settings.shop_ids = row.shop_ids.map(|names| names.0);

        let offer = &mut settings.offer;
        offer.max_activations = row.max_activations.map(Count::get);
        offer.valid_days = row.valid_days.map(Count::get);
        offer.grace_days = row.grace_days.map(Count::get);
        offer.lease_seconds = row.lease_seconds.map(Count::get);
        offer.entitlements = row.entitlements.map(|names| names.0);
        offer.updates_days = row.updates_days.map(Count::get);
        offer.max_uses = row.max_uses.map(Amount::get);
        offer.trial_days = row.trial_days.map(Count::get);
        offer.offline_days = row.offline_days.map(Count::get);
        more_terms::read(row.more_terms, offer)?;

        settings.agreement.license_spdx = row.license_spdx;
        settings.agreement.license_holder = row.license_holder;
        settings.agreement.license_text = row.license_text;
        Ok(item)
    }
}

impl ItemRepository for Db {
    fn insert(&mut self, item: &Item) -> Result<(), Fault> {
        let insert = diesel::insert_into(items::table).values(ItemRow::from(item));
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: ItemId) -> Result<Option<Item>, Fault> {
        let item = items::table.find(Id::of(id));
        let row = query!(self, |conn| item.get_result::<ItemRow>(conn).optional())?;
        row.map(Item::try_from).transpose()
    }

    fn lock(&mut self, id: ItemId) -> Result<Option<Item>, Fault> {
        lock_rows!(self, items::table.find(Id::of(id)).select(items::id))?;
        self.find(id)
    }

    fn find_by_payment_link(
        &mut self,
        project: ProjectId,
        link: &str,
    ) -> Result<Option<Item>, Fault> {
        let is_of_project = items::project_id.eq(Id::of(project));
        let item = items::table.filter(is_of_project.and(items::stripe_payment_link.eq(link)));

        let row = query!(self, |conn| item.first::<ItemRow>(conn).optional())?;
        row.map(Item::try_from).transpose()
    }

    fn with_shop_ids(&mut self, project: ProjectId) -> Result<Vec<Item>, Fault> {
        let is_of_project = items::project_id.eq(Id::of(project));
        let found = items::table
            .filter(is_of_project.and(items::shop_ids.is_not_null()))
            .order(items::id);

        let rows = query!(self, |conn| found.load::<ItemRow>(conn))?;
        convert_all(rows)
    }

    fn key_prefixes(&mut self, project: Option<ProjectId>) -> Result<Vec<String>, Fault> {
        let likely = items::table
            .filter(items::more_terms.like("%key_prefix%"))
            .select((items::project_id, items::more_terms));

        let mut prefixes = Vec::new();
        for (owner, stored) in query!(self, |conn| likely.load::<(Id, Option<String>)>(conn))? {
            if project.is_none_or(|project| project == owner.typed()) {
                let mut offer = Offer::default();
                more_terms::read(stored, &mut offer)?;
                prefixes.extend(offer.key_prefix);
            }
        }
        Ok(prefixes)
    }

    fn update(&mut self, item: &Item) -> Result<(), Fault> {
        let update = diesel::update(items::table.find(Id::of(item.id))).set(ItemRow::from(item));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn list(&mut self, project: Option<ProjectId>, page: PageRequest) -> Result<Vec<Item>, Fault> {
        let rows: Vec<ItemRow> = list_page!(self, items, project_id == project, page)?;
        convert_all(rows)
    }
}
