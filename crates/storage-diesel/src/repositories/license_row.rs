//! A row of the `licenses` table.

use diesel::prelude::*;
use domain::license::{License, LicenseKey, fold_email};

use crate::column::{At, Count, Id};
use crate::schema::licenses;

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = licenses, treat_none_as_default_value = false)]
pub(crate) struct LicenseRow {
    id: Id,
    key: String,
    project_id: Id,
    item_id: Id,
    seat_rows: Count,
    created_at: At,
    order_id: Option<String>,
    #[diesel(embed)]
    pub(super) state: StateColumns,
}

/// What can change after a license is issued.
#[derive(Queryable, Selectable, Insertable, AsChangeset)]
#[diesel(table_name = licenses, treat_none_as_null = true, treat_none_as_default_value = false)]
pub(crate) struct StateColumns {
    revoked_at: Option<At>,
    max_activations: Option<Count>,
    email: Option<String>,
    name: Option<String>,
    metadata: Option<String>,
}

/// What the domain derives from a license for indexes to find it by. It is never read back.
#[derive(Queryable, Selectable, Insertable, AsChangeset)]
#[diesel(table_name = licenses, treat_none_as_null = true, treat_none_as_default_value = false)]
pub(crate) struct SearchColumns {
    email_folded: Option<String>,
}

#[derive(Queryable, Selectable, Insertable)]
#[diesel(table_name = licenses, treat_none_as_default_value = false)]
pub(crate) struct WholeLicenseRow {
    key_digest: Id,
    #[diesel(embed)]
    license: LicenseRow,
    #[diesel(embed)]
    search: SearchColumns,
}

impl From<&License> for WholeLicenseRow {
    fn from(license: &License) -> Self {
        let row = LicenseRow {
            id: Id::of(license.id),
            key: license.key.expose().to_owned(),
            project_id: Id::of(license.project_id),
            item_id: Id::of(license.item_id),
            seat_rows: Count(0),
            created_at: At(license.created_at),
            order_id: license.order_id.clone(),
            state: license.into(),
        };
        Self { key_digest: license.key.digest().into(), license: row, search: license.into() }
    }
}

impl From<&License> for StateColumns {
    fn from(license: &License) -> Self {
        let settings = license.settings.clone();
        let terms = settings.terms;
        Self {
            revoked_at: license.revoked_at.map(At),
            max_activations: terms.max_activations.map(Count),
            email: settings.email,
            name: settings.name,
            metadata: settings.metadata,
        }
    }
}

impl From<&License> for SearchColumns {
    fn from(license: &License) -> Self {
        Self { email_folded: license.settings.email.as_deref().map(fold_email) }
    }
}

impl From<LicenseRow> for License {
    fn from(row: LicenseRow) -> Self {
        let (key, state) = (LicenseKey::stored(row.key), row.state);
        let mut license = Self::new(
            row.id.typed(),
            key,
            row.project_id.typed(),
            row.item_id.typed(),
            row.created_at.get(),
        );
        license.activation_count = row.seat_rows.get();
        license.order_id = row.order_id;
        license.revoked_at = state.revoked_at.map(At::get);
        let settings = &mut license.settings;
        settings.email = state.email;
        settings.name = state.name;
        settings.metadata = state.metadata;
        let terms = &mut settings.terms;
        terms.max_activations = state.max_activations.map(Count::get);
        license
    }
}
