//! The machines that have given up a seat lately. They count against `max_transfers`.

use chrono::TimeDelta;

use super::Activation;
use super::site::identity;
use crate::license::{License, LicenseId};
use crate::time::Time;
use crate::{Digest, Fault, UnitOfWork};

pub(crate) const TRANSFER_WINDOW: TimeDelta = TimeDelta::days(30);

/// Remembers when machines left a license that has `max_transfers`. Changes need the license's lock.
pub trait FormerSeats {
    /// How many machines left the license later than `after`.
    fn count(&mut self, license: LicenseId, after: Time) -> Result<u32, Fault>;
    /// Whether this machine is among them.
    fn contains(&mut self, license: LicenseId, machine: Digest, after: Time)
    -> Result<bool, Fault>;
    /// Notes when a machine left, in place of any earlier note of it.
    fn save(&mut self, license: LicenseId, machine: Digest, left_at: Time) -> Result<(), Fault>;
    /// Forgets one machine.
    fn delete(&mut self, license: LicenseId, machine: Digest) -> Result<(), Fault>;
    /// Forgets all of a license's machines.
    fn clear(&mut self, license: LicenseId) -> Result<(), Fault>;
    /// Forgets every machine that left at `time` or earlier. It needs no lock.
    fn prune(&mut self, time: Time) -> Result<(), Fault>;
}

/// How many machines without a seat count against this one. For one of those, none do.
pub(super) fn count_former_machines(
    unit: &mut UnitOfWork,
    license: &License,
    machine_id: &str,
) -> Result<Option<u32>, Fault> {
    if license.terms().most_machines().is_none() {
        return Ok(None);
    }

    let after = unit.now - TRANSFER_WINDOW;
    let former = unit.former_seats()?;
    if former.contains(license.id, digest(license, machine_id), after)? {
        return Ok(None);
    }

    former.count(license.id, after).map(Some)
}

pub(super) fn note_departure(
    unit: &mut UnitOfWork,
    license: &License,
    seat: &Activation,
) -> Result<(), Fault> {
    if license.terms().max_transfers.is_none() {
        return Ok(());
    }

    let left_at = seat.lapses_at.map_or(unit.now, |end| end.min(unit.now));
    let machine = digest(license, &seat.machine_id);
    unit.former_seats()?.save(license.id, machine, left_at)
}

/// A machine that is back counts by its seat, and must not count twice.
pub(super) fn note_arrival(
    unit: &mut UnitOfWork,
    license: &License,
    seat: &Activation,
) -> Result<(), Fault> {
    if license.terms().max_transfers.is_none() {
        return Ok(());
    }

    let machine = digest(license, &seat.machine_id);
    unit.former_seats()?.delete(license.id, machine)
}

fn digest(license: &License, machine_id: &str) -> Digest {
    Digest::of(&[&identity(license.terms(), machine_id)])
}
