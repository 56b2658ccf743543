//! Listing and searching licenses.

use std::collections::HashSet;

use super::{License, LicenseView, LooseSearch, PresentedKey, Status, fold_email};
use crate::access::Actor;
use crate::catalog::{ItemId, ProjectId, find_item};
use crate::masking::masked_for;
use crate::purchase::{ensure_billing_is_stored, stores_billing, subscriptions_paid_by};
use crate::time::Time;
use crate::{
    Context, Digest, Error, Fault, Invalid, Outcome, Page, PageRequest, UnitOfWork, check,
};

/// Narrows a list of licenses. Every condition that is set must hold.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct LicenseFilter {
    /// Only this project's.
    pub project_id: Option<ProjectId>,
    /// Only this item's.
    pub item_id: Option<ItemId>,
    /// Only those in this state.
    pub status: Option<Status>,
    /// Only those that match a search.
    pub text: Option<SearchText>,
    /// Only those that match a looser one. This and the next two reach only a storage that has a
    /// [`BillingRepository`](crate::purchase::BillingRepository).
    pub search: Option<LooseSearch>,
    /// Only those that were issued in the batch with this name.
    pub batch: Option<String>,
    /// Only those whose expiry is before this time.
    pub expires_before: Option<Time>,
}

impl LicenseFilter {
    /// Each condition as text, which is empty if it is not set.
    pub(super) fn conditions(&self) -> [String; 7] {
        [
            self.project_id.map(|id| id.to_string()),
            self.item_id.map(|id| id.to_string()),
            self.status.map(|status| status.to_string()),
            self.text.as_ref().map(|text| text.order_id.clone()),
            self.search
                .as_ref()
                .map(|search| search.exact.order_id.clone()),
            self.batch.clone(),
            self.expires_before.map(crate::time::format),
        ]
        .map(Option::unwrap_or_default)
    }

    /// Whether a license passes the conditions that a payment can change.
    pub(super) fn admits_state_of(&self, license: &License, now: Time) -> bool {
        let expires_before = |time| license.terms().expires_at.is_some_and(|own| own < time);

        self.item_id.is_none_or(|id| id == license.item_id)
            && self
                .status
                .is_none_or(|status| status == license.status(now))
            && self.expires_before.is_none_or(expires_before)
    }
}

/// The three readings of what was typed into a search box. A license matches by any of them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SearchText {
    /// A whole key, in any spelling.
    pub key: Digest,
    /// A whole order id.
    pub order_id: String,
    /// The start of an e-mail address, [folded](fold_email).
    pub email_start: String,
}

impl SearchText {
    /// Reads a search box. A blank one searches for nothing.
    pub fn parse(text: &str) -> Result<Option<Self>, Invalid> {
        let key = PresentedKey::new(text).map_err(|invalid| Invalid {
            field: "q",
            ..invalid
        })?;

        let text = text.trim();
        if text.is_empty() {
            return Ok(None);
        }

        Ok(Some(Self {
            key: key.digest(),
            order_id: text.to_owned(),
            email_start: fold_email(text),
        }))
    }

    fn matches_key_or_order(&self, license: &License) -> bool {
        license.key.digest() == self.key || license.order_id.as_ref() == Some(&self.order_id)
    }

    fn starts_address_of(&self, license: &License) -> bool {
        let email = license.settings.email.as_deref().unwrap_or_default();
        fold_email(email).starts_with(&self.email_start)
    }
}

/// Finds licenses among many.
pub trait LicenseSearch {
    /// The licenses that pass `filter` at `now`.
    fn list(
        &mut self,
        filter: &LicenseFilter,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<License>, Fault>;
    /// An item's licenses with this order id, oldest first.
    fn with_order(
        &mut self,
        item: ItemId,
        order_id: &str,
        now: Time,
    ) -> Result<Vec<License>, Fault>;
    /// The newest `limit` unrevoked licenses whose [folded](fold_email) address is `email`.
    fn with_email(&mut self, email: &str, limit: u32, now: Time) -> Result<Vec<License>, Fault>;

    /// One page of those. Unless an adapter does better, this reads them all.
    fn page_with_email(
        &mut self,
        email: &str,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<License>, Fault> {
        let mut licenses = self.with_email(email, u32::MAX, now)?;
        licenses.retain(|license| uuid::Uuid::from(license.id) < page.before());
        licenses.truncate(page.fetch() as usize);
        Ok(licenses)
    }

    /// A project's licenses whose order, payment or subscription has this id, oldest first. Only a
    /// storage with a
    /// [`BillingRepository`](crate::purchase::BillingRepository) is asked.
    fn with_sale_id(
        &mut self,
        _project: ProjectId,
        _id: &str,
        _now: Time,
    ) -> Result<Vec<License>, Fault> {
        Err(Fault::Unsupported("LicenseSearch::with_sale_id"))
    }
}

/// The filter as a storage is to get it: within the actor's scope, and with nothing that it would ignore.
pub(crate) fn scoped(
    unit: &mut UnitOfWork,
    actor: &Actor,
    filter: &LicenseFilter,
) -> Result<LicenseFilter, Error> {
    if let Some(id) = filter.item_id {
        find_item(unit, actor, id)?;
    }
    let mut filter = LicenseFilter {
        project_id: actor.scope(unit, filter.project_id)?,
        ..filter.clone()
    };

    if filter.text.is_some() && filter.search.is_some() {
        return Err(Invalid::new("search", "cannot go with q").into());
    }
    if let Some(batch) = &filter.batch {
        check_batch(batch)?;
    }

    if filter.batch.is_some() || filter.expires_before.is_some() {
        ensure_billing_is_stored(unit)?;
    }
    if filter.search.is_some() && !stores_billing(unit)? {
        filter.text = filter.search.take().map(|search| search.exact);
    }
    if let Some(search) = &mut filter.search {
        search.add_shops_spellings(unit.cx);

        let subscriptions = subscriptions_paid_by(unit, filter.project_id, &search.exact.order_id)?;
        search.sale_ids.extend(subscriptions);
    }
    Ok(filter)
}

pub(super) fn check_batch(name: &str) -> Result<(), Invalid> {
    check::filled("batch", name, check::NAME_LENGTH)
}

/// Lists the licenses within the actor's scope.
pub fn list(
    cx: &Context,
    actor: Actor,
    filter: LicenseFilter,
    page: PageRequest,
) -> Outcome<Page<LicenseView>> {
    cx.read_as(actor, move |unit, actor| {
        let filter = scoped(unit, actor, &filter)?;

        let now = unit.now;
        let licenses = unit.license_search()?.list(&filter, page, now)?;
        let licenses = page.cut(licenses, |license| license.id);

        let text = filter
            .text
            .as_ref()
            .or(filter.search.as_ref().map(|it| &it.exact));
        let mut found_by_a_part = HashSet::new();
        if let Some(text) = text {
            for license in &licenses.entries {
                if !text.matches_key_or_order(license) {
                    found_by_a_part.insert(license.id);
                }
            }
        }

        let views = licenses.map(|license| license.view(actor, now));
        let mut views = masked_for(unit, actor, views)?;

        // A match on what is masked would let a viewer spell it out.
        if let Some(text) = text {
            views.entries.retain(|LicenseView { license, .. }| {
                !found_by_a_part.contains(&license.id)
                    || text.starts_address_of(license)
                    || filter
                        .search
                        .as_ref()
                        .is_some_and(|it| it.matches_loosely(license))
            });
        }

        Ok(views)
    })
}
