//! A license and its state.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use super::{LicenseKey, Terms};
use crate::access::{Actor, Permission};
use crate::catalog::{ItemId, ProjectId};
use crate::event::{EventType, NewEvent, changed_fields};
use crate::id::id_type;
use crate::masking::{self, FreeText};
use crate::time::Time;
use crate::{Invalid, Rejection, check};

const LONGEST_METADATA: usize = 16_384;

id_type! {
    /// Names a [`License`]. Unlike the key, it opens nothing.
    LicenseId
}

/// One buyer's right to use an item.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct License {
    /// Its id. Later ids sort higher.
    pub id: LicenseId,
    /// The text that opens it.
    pub key: LicenseKey,
    /// Its item's project.
    pub project_id: ProjectId,
    /// What it is a right to.
    pub item_id: ItemId,
    /// What a seller can change.
    pub settings: LicenseSettings,
    /// The shop's name for the sale that this license came from.
    pub order_id: Option<String>,
    /// The name of the batch that it was issued in.
    pub batch: Option<String>,
    /// Once set, never cleared.
    pub revoked_at: Option<Time>,
    /// When a seller suspended it.
    pub suspended_at: Option<Time>,
    /// When its payment was disputed, which suspends it too.
    pub disputed_at: Option<Time>,
    /// When the key was last replaced.
    pub rotated_at: Option<Time>,
    /// The machine that this license was issued to as a trial.
    pub trial_machine: Option<String>,
    /// The seats in use. The repository counts them, and ignores this field when storing.
    pub activation_count: u32,
    /// When it was issued, here or where it was imported from.
    pub created_at: Time,
}

/// The part of a license that a seller edits.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LicenseSettings {
    /// The buyer's address.
    pub email: Option<String>,
    /// The buyer's name.
    pub name: Option<String>,
    /// The seller's own notes, a JSON object, kept as it was written.
    pub metadata: Option<String>,
    /// What the license allows.
    pub terms: Terms,
    /// The subscription that pays for it, as `SHOP:ID`. A bare id counts for a shop only if it has
    /// one of that shop's own prefixes, such as `sub_`.
    pub subscription_id: Option<String>,
    /// The payment that bought it, written in the same way.
    pub payment_id: Option<String>,
}

/// Whether a license can be used, and if not, the weightiest reason.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[non_exhaustive]
pub enum Status {
    /// `active`.
    #[strum(serialize = "active")]
    Active,
    /// `suspended`.
    #[strum(serialize = "suspended")]
    Suspended,
    /// `expired`.
    #[strum(serialize = "expired")]
    Expired,
    /// `revoked`.
    #[strum(serialize = "revoked")]
    Revoked,
}

impl Status {
    /// Every variant.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for Status {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("status", text, Self::ALL, Self::as_str)
    }
}

impl License {
    /// An active license with no buyer and no limits.
    pub fn new(
        id: LicenseId,
        key: LicenseKey,
        project_id: ProjectId,
        item_id: ItemId,
        created_at: Time,
    ) -> Self {
        Self {
            id,
            key,
            project_id,
            item_id,
            settings: LicenseSettings::default(),
            order_id: None,
            batch: None,
            revoked_at: None,
            suspended_at: None,
            disputed_at: None,
            rotated_at: None,
            trial_machine: None,
            activation_count: 0,
            created_at,
        }
    }

    /// What the license allows.
    pub fn terms(&self) -> &Terms {
        &self.settings.terms
    }

    /// The license's state at `now`.
    pub fn status(&self, now: Time) -> Status {
        if self.revoked_at.is_some() {
            Status::Revoked
        } else if self.is_suspended() {
            Status::Suspended
        } else if self.terms().has_expired(now) {
            Status::Expired
        } else {
            Status::Active
        }
    }

    /// Whether the license is stopped for now.
    pub fn is_suspended(&self) -> bool {
        self.stopped_at().is_some()
    }

    /// When a seller, or else a dispute, stopped the license.
    pub fn stopped_at(&self) -> Option<Time> {
        self.suspended_at.or(self.disputed_at)
    }

    /// The seats still free, or `None` if there is no limit.
    pub fn remaining_activations(&self) -> Option<u32> {
        self.terms()
            .max_activations
            .map(|limit| limit.saturating_sub(self.activation_count))
    }

    /// A trial works on one machine, until a seller makes it a full license.
    pub(crate) fn only_machine(&self) -> Option<&str> {
        if self.terms().trial {
            self.trial_machine.as_deref()
        } else {
            None
        }
    }

    pub(crate) fn ensure_not_revoked(&self) -> Result<(), Rejection> {
        if self.revoked_at.is_some() {
            return Err(Rejection::conflict(
                "this key is revoked, and nothing undoes that",
            ));
        }
        Ok(())
    }

    pub(crate) fn event(&self, kind: EventType) -> NewEvent {
        NewEvent::new(kind, self.project_id)
            .about(self.id)
            .with("item_id", self.item_id.to_string())
    }

    pub(crate) fn view(mut self, actor: &Actor, now: Time) -> LicenseView {
        if !actor.may(Permission::ManageKeys) {
            self.mask_own_secrets();
        }

        LicenseView {
            status: self.status(now),
            license: self,
        }
    }

    fn mask_own_secrets(&mut self) {
        let key = self.key.clone();
        self.key = LicenseKey::stored(key.masked());
        self.order_id = self.order_id.as_deref().map(crate::purchase::mask_order_id);
        self.visit_text(&mut |text| *text = key.mask_within(text));

        if let Some(machine) = self.trial_machine.take() {
            self.visit_text(&mut |text| *text = masking::mask_machine_id_within(text, &machine));
            self.trial_machine = Some(masking::masked_machine_id(&machine));
        }
    }
}

impl LicenseSettings {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        if let Some(email) = &self.email {
            check::email("email", email)?;
        }
        check::optional_text("name", &self.name, check::NAME_LENGTH)?;

        check::optional_text("metadata", &self.metadata, LONGEST_METADATA)?;
        if let Some(json) = &self.metadata
            && serde_json::from_str::<serde_json::Map<_, _>>(json).is_err()
        {
            return Err(Invalid::new("metadata", "must be a JSON object"));
        }

        check::sale_id("subscription_id", &self.subscription_id)?;
        check::sale_id("payment_id", &self.payment_id)?;

        self.terms.check()
    }

    /// Whether these hold anything that a storage written for 0.1.0 would lose.
    pub(crate) fn need_billing(&self) -> bool {
        self.subscription_id.is_some() || self.payment_id.is_some() || self.terms.need_billing()
    }

    pub(crate) fn changed_since(&self, before: &Self) -> Vec<&'static str> {
        let fields =
            changed_fields!(before, self; email, name, metadata, subscription_id, payment_id);
        let terms = self.terms.changed_since(&before.terms);
        [fields, terms].concat()
    }
}

/// A license as one seller sees it at one moment. For a viewer, its key is masked.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LicenseView {
    /// The license, masked as the seller's role requires.
    pub license: License,
    /// Its state at that moment.
    pub status: Status,
}
