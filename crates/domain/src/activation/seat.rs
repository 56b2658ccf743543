//! One machine on one seat, and how seats are stored.

use super::MachineId;
use crate::event::{EventType, NewEvent};
use crate::id::id_type;
use crate::license::{License, LicenseId, Terms};
use crate::time::Time;
use crate::{Digest, Fault, PageRequest};

id_type! {
    /// Names an [`Activation`].
    ActivationId
}

/// One machine holding one of a license's seats.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Activation {
    /// Its id. Later ids sort higher.
    pub id: ActivationId,
    /// The license whose seat this is.
    pub license_id: LicenseId,
    /// The machine's id, without surrounding white space.
    pub machine_id: String,
    /// A name by which people recognise the machine.
    pub label: Option<String>,
    /// When the seat was taken.
    pub created_at: Time,
    /// When a floating seat is free again, unless it is renewed.
    pub lapses_at: Option<Time>,
    /// When the seat's air-gapped token expires.
    pub locked_until: Option<Time>,
}

impl Activation {
    /// A seat taken at `created_at`, with no label.
    pub fn new(
        id: ActivationId,
        license_id: LicenseId,
        machine_id: String,
        created_at: Time,
    ) -> Self {
        Self {
            id,
            license_id,
            machine_id,
            label: None,
            created_at,
            lapses_at: None,
            locked_until: None,
        }
    }

    /// Whether this is a floating seat that was not renewed in time. It then counts nowhere.
    pub fn has_lapsed(&self, now: Time) -> bool {
        self.lapses_at.is_some_and(|end| end <= now)
    }

    /// Whether the machine may still be working on an air-gapped token, which nothing can recall.
    pub fn is_locked(&self, now: Time) -> bool {
        self.locked_until.is_some_and(|end| now < end)
    }

    /// An air-gapped machine cannot renew, so its lease lasts as long as its token.
    pub(crate) fn renew_lease(&mut self, terms: &Terms, now: Time) {
        self.lapses_at = match (terms.lease_end(now), self.locked_until) {
            (Some(lease_end), Some(locked_until)) => Some(lease_end.max(locked_until)),
            (Some(lease_end), None) => Some(lease_end),
            (None, _) => None,
        };
    }

    pub(super) fn event(&self, kind: EventType, license: &License) -> NewEvent {
        let key = &license.key;
        let label = self.label.as_ref().map(|label| key.mask_within(label));

        license
            .event(kind)
            .with("activation_id", self.id.to_string())
            .with("machine_id", key.mask_within(&self.machine_id))
            .with("label", label)
            .with_some("locked_until", self.locked_until)
    }
}

/// An activation as people see it. Its last-seen time is written behind, so no rule reads it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActivationView {
    /// The seat.
    pub activation: Activation,
    /// When its machine last asked, up to two seconds late.
    pub last_seen_at: Time,
}

impl ActivationView {
    /// A view from its stored parts.
    pub fn new(activation: Activation, last_seen_at: Time) -> Self {
        Self {
            activation,
            last_seen_at,
        }
    }
}

/// A machine was seen on a seat that it already held.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("LastSeen"))]
pub struct Sighting {
    /// The seat.
    pub activation_id: ActivationId,
    /// When its machine was seen.
    pub at: Time,
}

impl Sighting {
    /// Says that the machine on a seat was seen `at` a time.
    pub fn new(activation_id: ActivationId, at: Time) -> Self {
        Self { activation_id, at }
    }
}

/// Stores seats, and keeps each license's count of them. Changes need the license's lock.
#[cfg_attr(test, mockall::automock)]
pub trait ActivationRepository {
    /// The license whose key has this digest, with the machine's seat on it, read together.
    fn find_with_license(
        &mut self,
        key: Digest,
        machine: &MachineId,
        now: Time,
    ) -> Result<Option<(License, Option<Activation>)>, Fault>;
    /// The machine's seat on a license, even if it has lapsed.
    fn find(
        &mut self,
        license: LicenseId,
        machine: &MachineId,
    ) -> Result<Option<Activation>, Fault>;
    /// The seat with this id, if it is on this license.
    fn find_by_id(
        &mut self,
        license: LicenseId,
        id: ActivationId,
    ) -> Result<Option<Activation>, Fault>;
    /// The seats in use at `now`.
    fn list(
        &mut self,
        license: LicenseId,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<ActivationView>, Fault>;

    /// The machine id of each of a license's seats, lapsed ones too. Only a storage with a
    /// [`BillingRepository`](crate::purchase::BillingRepository) is asked.
    fn machine_ids(&mut self, _license: LicenseId) -> Result<Vec<String>, Fault> {
        Err(Fault::Unsupported("ActivationRepository::machine_ids"))
    }

    /// Adds a seat, last seen at its creation.
    fn insert(&mut self, activation: &Activation) -> Result<(), Fault>;
    /// Stores a seat's changes.
    fn update(&mut self, activation: &Activation) -> Result<(), Fault>;
    /// Moves last-seen times forward, never back. It ignores freed seats, and needs no lock.
    fn mark_seen(&mut self, sightings: &[Sighting]) -> Result<(), Fault>;

    /// Removes a seat.
    fn delete(&mut self, activation: &Activation) -> Result<(), Fault>;
    /// Removes and returns a license's seats that have [lapsed](Activation::has_lapsed) at `now`.
    fn delete_lapsed(&mut self, license: LicenseId, now: Time) -> Result<Vec<Activation>, Fault>;
    /// At most `limit` licenses that have such seats.
    fn licenses_with_lapsed(&mut self, now: Time, limit: u32) -> Result<Vec<LicenseId>, Fault>;
}
