//! The machines that have given up a seat lately. They count against `max_transfers`.

use chrono::TimeDelta;

use super::Activation;
use super::site::counted_as;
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

/// How many machines without a seat count against this one. For one that counts already, none do.
pub(super) fn count_former_machines(
    unit: &mut UnitOfWork,
    license: &License,
    machine_id: &str,
) -> Result<Option<u32>, Fault> {
    let Some(machine) = digest(license, machine_id) else {
        return Ok(None);
    };

    let after = unit.now - TRANSFER_WINDOW;
    if unit.former_seats()?.contains(license.id, machine, after)?
        || is_seated_site(unit, license, machine)?
    {
        return Ok(None);
    }

    unit.former_seats()?.count(license.id, after).map(Some)
}

/// For a seat that has just been deleted.
pub(super) fn note_departure(
    unit: &mut UnitOfWork,
    license: &License,
    seat: &Activation,
) -> Result<(), Fault> {
    let Some(machine) = digest(license, &seat.machine_id) else {
        return Ok(());
    };
    if is_seated_site(unit, license, machine)? {
        return Ok(());
    }

    let left_at = seat.lapses_at.map_or(unit.now, |end| end.min(unit.now));
    unit.former_seats()?.save(license.id, machine, left_at)
}

/// A machine that is back counts by its seat, and must not count twice.
pub(super) fn note_arrival(
    unit: &mut UnitOfWork,
    license: &License,
    seat: &Activation,
) -> Result<(), Fault> {
    match digest(license, &seat.machine_id) {
        Some(machine) => unit.former_seats()?.delete(license.id, machine),
        None => Ok(()),
    }
}

/// Whether a site holds a seat under another spelling, or through its staging copy.
fn is_seated_site(
    unit: &mut UnitOfWork,
    license: &License,
    machine: Digest,
) -> Result<bool, Fault> {
    if !license.terms().sites {
        return Ok(false);
    }

    let seated = unit.activations()?.machine_ids(license.id)?;
    Ok(seated.iter().any(|id| digest(license, id) == Some(machine)))
}

/// `None` for a machine that is not counted.
fn digest(license: &License, machine_id: &str) -> Option<Digest> {
    license.terms().max_transfers?;
    Some(Digest::of(&[&counted_as(license.terms(), machine_id)?]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From `printf 'desk\0' | sha256sum`.
    #[test]
    fn a_former_machine_keeps_its_stored_form() {
        let mut license = crate::tests::license();
        license.settings.terms.max_transfers = Some(1);

        let stored = digest(&license, "desk").unwrap();

        assert_eq!(
            u128::from_be_bytes(stored.into()),
            0xab82c87178e4e8741361cf7509647623
        );
    }
}
