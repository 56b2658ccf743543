//! One machine on one seat, and how seats are stored.

use super::MachineId;
use crate::event::{EventType, NewEvent};
use crate::id::id_type;
use crate::license::{License, LicenseId};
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
    pub id: ActivationId,
    pub license_id: LicenseId,
    pub machine_id: String,
    pub label: Option<String>,
    pub created_at: Time,
    pub last_seen_at: Time,
}

impl Activation {
    /// A seat taken at `created_at`, with no label.
    pub fn new(
        id: ActivationId,
        license_id: LicenseId,
        machine_id: String,
        created_at: Time,
    ) -> Self {
        Self { id, license_id, machine_id, label: None, created_at, last_seen_at: created_at }
    }

    pub(super) fn event(&self, kind: EventType, license: &License) -> NewEvent {
        license
            .event(kind)
            .with("activation_id", self.id.to_string())
            .with("machine_id", license.key.mask_within(&self.machine_id))
            .with("label", self.label.as_ref().map(|label| license.key.mask_within(label)))
    }
}

/// A machine was seen on a seat that it already held.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sighting {
    pub license_id: LicenseId,
    pub machine_id: String,
    pub at: Time,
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
    /// The machine's seat on a license.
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
    ) -> Result<Vec<Activation>, Fault>;
    /// Adds a seat.
    fn insert(&mut self, activation: &Activation) -> Result<(), Fault>;
    /// Stores a seat's changes.
    fn update(&mut self, activation: &Activation) -> Result<(), Fault>;
    /// Removes a seat.
    fn delete(&mut self, activation: &Activation) -> Result<(), Fault>;
}
