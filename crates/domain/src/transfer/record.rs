//! A license as a file holds it: without ids, which belong to one server.

use std::collections::HashSet;

use chrono::TimeDelta;

use crate::activation::{Activation, ActivationView, Label, MachineId};
use crate::catalog::Item;
use crate::license::{License, LicenseKey, LicenseSettings, Status};
use crate::time::{self, Time};
use crate::{Invalid, UnitOfWork, check};

/// One key with all that belongs to it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyRecord {
    /// The key's text.
    pub key: LicenseKey,
    /// Its state. An expired key arrives expired, even without a date.
    pub status: Status,
    /// Its buyer, metadata and terms.
    pub settings: LicenseSettings,
    /// As [`License::order_id`].
    pub order_id: Option<String>,
    /// As [`License::trial_machine`].
    pub trial_machine: Option<String>,
    /// When it was first issued.
    pub created_at: Time,
    /// The machines on it.
    pub seats: Vec<SeatRecord>,
    /// In an export that may hold several items, the name of its own. An import ignores it.
    pub item_name: Option<String>,
}

/// One machine on a key.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SeatRecord {
    /// The machine's id.
    pub machine_id: String,
    /// A name by which people recognise the machine.
    pub label: Option<String>,
    /// When the seat was taken.
    pub created_at: Time,
    /// When the machine last asked.
    pub last_seen_at: Time,
    /// As [`Activation::lapses_at`].
    pub lapses_at: Option<Time>,
    /// As [`Activation::locked_until`].
    pub locked_until: Option<Time>,
}

impl SeatRecord {
    /// A seat taken at `created_at`.
    pub fn new(machine_id: String, created_at: Time) -> Self {
        Self {
            machine_id,
            label: None,
            created_at,
            last_seen_at: created_at,
            lapses_at: None,
            locked_until: None,
        }
    }

    fn of(view: ActivationView) -> Self {
        let seat = view.activation;

        Self {
            machine_id: seat.machine_id,
            label: seat.label,
            created_at: seat.created_at,
            last_seen_at: view.last_seen_at,
            lapses_at: seat.lapses_at,
            locked_until: seat.locked_until,
        }
    }
}

impl KeyRecord {
    /// An active key with no buyer, limits or seats.
    pub fn new(key: LicenseKey, created_at: Time) -> Self {
        Self {
            key,
            status: Status::Active,
            settings: LicenseSettings::default(),
            order_id: None,
            trial_machine: None,
            created_at,
            seats: Vec::new(),
            item_name: None,
        }
    }

    pub(super) fn of(license: License, seats: Vec<ActivationView>, now: Time) -> Self {
        let in_use = seats
            .into_iter()
            .filter(|view| !view.activation.has_lapsed(now));

        Self {
            status: license.status(now),
            key: license.key,
            settings: license.settings,
            order_id: license.order_id,
            trial_machine: license.trial_machine,
            created_at: license.created_at,
            seats: in_use.map(SeatRecord::of).collect(),
            item_name: None,
        }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        self.settings.check()?;
        if let Some(order_id) = &self.order_id {
            check::order_id(order_id)?;
        }
        check::optional_text("trial_machine", &self.trial_machine, 512)?;
        time::check("created_at", Some(self.created_at))?;

        for seat in &self.seats {
            MachineId::new("activations", seat.machine_id.clone())?;
            if let Some(label) = &seat.label {
                Label::new(label.clone()).map_err(|invalid| Invalid {
                    field: "activations",
                    ..invalid
                })?;
            }
        }
        Ok(())
    }

    pub(super) fn into_license(
        self,
        unit: &UnitOfWork,
        item: &Item,
    ) -> (License, Vec<ActivationView>) {
        let now = unit.now;
        let mut license = License {
            settings: self.settings,
            order_id: self.order_id,
            trial_machine: self.trial_machine,
            revoked_at: (self.status == Status::Revoked).then_some(now),
            suspended_at: (self.status == Status::Suspended).then_some(now),
            ..License::new(
                unit.new_id(),
                self.key,
                item.project_id,
                item.id,
                self.created_at,
            )
        };

        // A key that the file calls expired must not work, even if the file gives no date.
        if self.status == Status::Expired && !license.terms().has_expired(now) {
            let terms = &mut license.settings.terms;
            let has_past_expiry = terms.expires_at.is_some_and(|end| end < now);
            if !has_past_expiry {
                terms.expires_at = Some(now - TimeDelta::seconds(1));
            }
            terms.grace_days = None;
            terms.pending_valid_days = None;
        }

        let mut machines = HashSet::new();
        let mut seats = Vec::with_capacity(self.seats.len());
        for record in self.seats {
            let is_new_machine = machines.insert(record.machine_id.trim().to_owned());
            if !is_new_machine {
                continue;
            }

            let mut seat = Activation::new(
                unit.new_id(),
                license.id,
                record.machine_id.trim().to_owned(),
                record.created_at,
            );
            seat.label = record.label;
            seat.locked_until = record.locked_until;

            seat.renew_lease(license.terms(), now);
            if seat.lapses_at.is_some() && record.lapses_at.is_some() {
                seat.lapses_at = record.lapses_at;
            }

            seats.push(ActivationView::new(seat, record.last_seen_at));
        }

        (license, seats)
    }
}
