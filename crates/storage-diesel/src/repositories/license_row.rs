//! A row of the `licenses` table.

use diesel::prelude::*;
use domain::Fault;
use domain::license::{License, LicenseKey, fold_email};

use super::more_terms::{self, LICENSE_COLUMNS};
use crate::column::{Amount, At, Count, Id, Names};
use crate::schema::{licenses, retired_keys};

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = licenses, treat_none_as_default_value = false)]
pub(super) struct LicenseRow {
    id: Id,
    key: String,
    project_id: Id,
    seat_rows: Count,
    created_at: At,
    trial_machine: Option<String>,
    #[diesel(embed)]
    state: StateColumns,
}

/// What can change after a license is issued.
#[derive(Queryable, Selectable, Insertable, AsChangeset)]
#[diesel(table_name = licenses, treat_none_as_null = true, treat_none_as_default_value = false)]
pub(super) struct StateColumns {
    item_id: Id,
    revoked_at: Option<At>,
    suspended_at: Option<At>,
    disputed_at: Option<At>,
    rotated_at: Option<At>,
    max_activations: Option<Count>,
    expires_at: Option<At>,
    grace_days: Option<Count>,
    lease_seconds: Option<Count>,
    entitlements: Option<Names>,
    updates_until: Option<At>,
    max_uses: Option<Amount>,
    offline_days: Option<Count>,
    uses: Amount,
    trial: bool,
    email: Option<String>,
    name: Option<String>,
    metadata: Option<String>,
    more_terms: Option<String>,
    order_id: Option<String>,
    subscription_id: Option<String>,
    payment_id: Option<String>,
}

/// What the domain derives from a license for indexes to find it by. It is never read back.
#[derive(Insertable, AsChangeset)]
#[diesel(table_name = licenses, treat_none_as_null = true, treat_none_as_default_value = false)]
pub(super) struct SearchColumns {
    email_folded: Option<String>,
    usable_until: Option<At>,
    stopped_at: Option<At>,
}

#[derive(Insertable)]
#[diesel(table_name = licenses, treat_none_as_default_value = false)]
pub(super) struct WholeLicenseRow {
    pub(super) key_digest: Id,
    #[diesel(embed)]
    license: LicenseRow,
    #[diesel(embed)]
    search: SearchColumns,
}

impl WholeLicenseRow {
    pub(super) fn new(license: &License, seat_rows: u32) -> Self {
        let row = LicenseRow {
            id: Id::of(license.id),
            key: license.key.expose().to_owned(),
            project_id: Id::of(license.project_id),
            seat_rows: Count(seat_rows),
            created_at: At(license.created_at),
            trial_machine: license.trial_machine.clone(),
            state: license.into(),
        };

        Self {
            key_digest: license.key.digest().into(),
            license: row,
            search: license.into(),
        }
    }
}

impl From<&License> for StateColumns {
    fn from(license: &License) -> Self {
        let settings = license.settings.clone();
        let more_terms = more_terms::write_with_batch(
            &settings.terms,
            LICENSE_COLUMNS,
            license.batch.as_deref(),
        );
        let terms = settings.terms;

        Self {
            item_id: Id::of(license.item_id),
            revoked_at: license.revoked_at.map(At),
            suspended_at: license.suspended_at.map(At),
            disputed_at: license.disputed_at.map(At),
            rotated_at: license.rotated_at.map(At),
            max_activations: terms.max_activations.map(Count),
            expires_at: terms.expires_at.map(At),
            grace_days: terms.grace_days.map(Count),
            lease_seconds: terms.lease_seconds.map(Count),
            entitlements: terms.entitlements.map(Names),
            updates_until: terms.updates_until.map(At),
            max_uses: terms.max_uses.map(Amount),
            offline_days: terms.offline_days.map(Count),
            uses: Amount(terms.uses),
            trial: terms.trial,
            email: settings.email,
            name: settings.name,
            metadata: settings.metadata,
            more_terms,
            order_id: license.order_id.clone(),
            subscription_id: settings.subscription_id,
            payment_id: settings.payment_id,
        }
    }
}

impl From<&License> for SearchColumns {
    fn from(license: &License) -> Self {
        Self {
            email_folded: license.settings.email.as_deref().map(fold_email),
            usable_until: license.terms().usable_until().map(At),
            stopped_at: license.stopped_at().map(At),
        }
    }
}

impl TryFrom<LicenseRow> for License {
    type Error = Fault;

    fn try_from(row: LicenseRow) -> Result<Self, Fault> {
        let key = LicenseKey::stored(row.key);
        let mut license = Self::new(
            row.id.typed(),
            key,
            row.project_id.typed(),
            row.state.item_id.typed(),
            row.created_at.get(),
        );
        license.activation_count = row.seat_rows.get();
        license.trial_machine = row.trial_machine;

        let state = row.state;
        license.order_id = state.order_id;
        license.revoked_at = state.revoked_at.map(At::get);
        license.suspended_at = state.suspended_at.map(At::get);
        license.disputed_at = state.disputed_at.map(At::get);
        license.rotated_at = state.rotated_at.map(At::get);

        let settings = &mut license.settings;
        settings.email = state.email;
        settings.name = state.name;
        settings.metadata = state.metadata;
        settings.subscription_id = state.subscription_id;
        settings.payment_id = state.payment_id;

        let terms = &mut settings.terms;
        terms.max_activations = state.max_activations.map(Count::get);
        terms.expires_at = state.expires_at.map(At::get);
        terms.grace_days = state.grace_days.map(Count::get);
        terms.lease_seconds = state.lease_seconds.map(Count::get);
        terms.entitlements = state.entitlements.map(|names| names.0);
        terms.updates_until = state.updates_until.map(At::get);
        terms.max_uses = state.max_uses.map(Amount::get);
        terms.offline_days = state.offline_days.map(Count::get);
        terms.uses = state.uses.get();
        terms.trial = state.trial;
        license.batch = more_terms::read(state.more_terms, terms)?;

        Ok(license)
    }
}

#[derive(Insertable)]
#[diesel(table_name = retired_keys, treat_none_as_default_value = false)]
pub(super) struct RetiredKeyRow {
    pub(super) key_digest: Id,
    pub(super) license_id: Id,
}
