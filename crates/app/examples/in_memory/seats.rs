//! Seats in memory.

use std::collections::BTreeSet;

use domain::activation::{
    Activation, ActivationId, ActivationRepository, ActivationView, MachineId, Sighting,
};
use domain::license::{License, LicenseId, LicenseRepository};
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};

use super::storage::{Tables, newest_first};

impl Tables {
    pub(super) fn seats_on(&self, license: LicenseId) -> impl Iterator<Item = &Activation> {
        self.seats
            .values()
            .filter(move |seat| seat.license_id == license)
    }
}

fn place(seat: &Activation) -> (LicenseId, String) {
    (seat.license_id, seat.machine_id.clone())
}

impl ActivationRepository for Tables {
    fn find_with_license(
        &mut self,
        key: Digest,
        machine: &MachineId,
        now: Time,
    ) -> Result<Option<(License, Option<Activation>)>, Fault> {
        let Some(license) = self.find_by_key(key, now)? else {
            return Ok(None);
        };

        let seat = ActivationRepository::find(self, license.id, machine)?;
        Ok(Some((license, seat)))
    }

    fn find(
        &mut self,
        license: LicenseId,
        machine: &MachineId,
    ) -> Result<Option<Activation>, Fault> {
        let place = (license, machine.as_str().to_owned());
        Ok(self.seats.get(&place).cloned())
    }

    fn find_by_id(
        &mut self,
        license: LicenseId,
        id: ActivationId,
    ) -> Result<Option<Activation>, Fault> {
        Ok(self.seats_on(license).find(|seat| seat.id == id).cloned())
    }

    fn list(
        &mut self,
        license: LicenseId,
        page: PageRequest,
        now: Time,
    ) -> Result<Vec<ActivationView>, Fault> {
        let in_use = self.seats_on(license).filter(|seat| !seat.has_lapsed(now));
        let view = |seat: Activation| {
            let last_seen_at = *self.last_seen.get(&seat.id).unwrap_or(&seat.created_at);
            ActivationView::new(seat, last_seen_at)
        };

        let seats = newest_first(in_use, |seat| seat.id.into(), page);
        Ok(seats.into_iter().map(view).collect())
    }

    fn insert(&mut self, seat: &Activation) -> Result<(), Fault> {
        self.last_seen.insert(seat.id, seat.created_at);
        match self.seats.insert(place(seat), seat.clone()) {
            Some(_) => Err(Fault::internal("this machine has a seat already")),
            None => Ok(()),
        }
    }

    fn update(&mut self, seat: &Activation) -> Result<(), Fault> {
        self.seats
            .entry(place(seat))
            .and_modify(|stored| stored.clone_from(seat));
        Ok(())
    }

    fn mark_seen(&mut self, sightings: &[Sighting]) -> Result<(), Fault> {
        for seen in sightings {
            self.last_seen
                .entry(seen.activation_id)
                .and_modify(|at| *at = seen.at.max(*at));
        }
        Ok(())
    }

    fn delete(&mut self, seat: &Activation) -> Result<(), Fault> {
        self.seats.remove(&place(seat));
        self.last_seen.remove(&seat.id);
        Ok(())
    }

    fn delete_lapsed(&mut self, license: LicenseId, now: Time) -> Result<Vec<Activation>, Fault> {
        let lapsed: Vec<_> = self
            .seats_on(license)
            .filter(|seat| seat.has_lapsed(now))
            .cloned()
            .collect();

        for seat in &lapsed {
            self.delete(seat)?;
        }
        Ok(lapsed)
    }

    fn licenses_with_lapsed(&mut self, now: Time, limit: u32) -> Result<Vec<LicenseId>, Fault> {
        let lapsed = self.seats.values().filter(|seat| seat.has_lapsed(now));
        let licenses: BTreeSet<_> = lapsed.map(|seat| seat.license_id).collect();
        Ok(licenses.into_iter().take(limit as usize).collect())
    }
}
