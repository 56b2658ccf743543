//! Reading what a request would do to a license's seats, for the checks to decide on.

use std::collections::HashSet;

use super::admission::SeatRequest;
use super::site::Site;
use super::transfers::count_former_machines;
use super::{Activation, MachineId};
use crate::license::License;
use crate::{Fault, UnitOfWork};

/// The seats that one request is about. None of them has lapsed.
#[derive(Debug, Default)]
pub(super) struct Seating {
    /// The caller's own.
    pub(super) held: Option<Activation>,
    /// The other seat that the request names in `replace`, if the license has it.
    pub(super) replaced: Option<Activation>,
    /// The caller is a site for development.
    pub(super) needs_no_seat: bool,
    /// The seats of sites that need none once the caller has its own.
    pub(super) needless: Vec<Activation>,
    /// Present if the caller would be one more machine towards a limit on transfers.
    pub(super) former_machines: Option<u32>,
}

impl Seating {
    /// `exact` is the seat whose machine id is exactly the caller's.
    pub(super) fn read(
        unit: &mut UnitOfWork,
        license: &License,
        asked: &SeatRequest,
        exact: Option<Activation>,
    ) -> Result<Self, Fault> {
        let request = &asked.request;
        let mut seating = Self {
            held: exact.filter(|seat| !seat.has_lapsed(unit.now)),
            ..Self::default()
        };

        if let Some(id) = request.replace {
            let named = unit.activations()?.find_by_id(license.id, id)?;
            seating.replaced = named.filter(|seat| !seat.has_lapsed(unit.now));
        }
        if license.terms().sites && seating.held.is_none() {
            seating.read_sites(unit, license, asked)?;
        }
        if seating.replaced == seating.held {
            seating.replaced = None;
        }

        if seating.takes_seat() {
            seating.former_machines =
                count_former_machines(unit, license, request.machine.as_str())?;
        }
        Ok(seating)
    }

    pub(super) fn takes_seat(&self) -> bool {
        self.held.is_none() && !self.needs_no_seat
    }

    /// How many seats are freed if the request is granted.
    pub(super) fn freed(&self) -> u32 {
        (self.replaced.iter().len() + self.needless.len()) as u32
    }

    fn read_sites(
        &mut self,
        unit: &mut UnitOfWork,
        license: &License,
        asked: &SeatRequest,
    ) -> Result<(), Fault> {
        let caller = Site::of(asked.request.machine.as_str());
        let mut sites = seated_sites(unit, license)?;
        if let Some((_, id)) = sites.iter().find(|(site, _)| *site == caller) {
            self.held = live_seat(unit, license, id)?;
            return Ok(());
        }

        let leaving = self.replaced.as_ref().map(|seat| seat.machine_id.clone());
        sites.retain(|(_, id)| Some(id) != leaving.as_ref());

        let mut seated: HashSet<_> = sites.iter().map(|(site, _)| site.clone()).collect();

        // Nothing can recall an air-gapped token, so each one takes a seat.
        self.needs_no_seat = caller.needs_no_seat(&seated) && asked.lock_until.is_none();
        if self.needs_no_seat {
            return Ok(());
        }
        seated.insert(caller);

        // A site that took two seats under two spellings needs one, and a site that leaves needs none.
        let mut counted: HashSet<_> = leaving.iter().map(|id| Site::of(id)).collect();
        for (site, id) in sites {
            if site.needs_no_seat(&seated) || !counted.insert(site) {
                let seat = live_seat(unit, license, &id)?;
                self.needless
                    .extend(seat.filter(|seat| !seat.is_locked(unit.now)));
            }
        }
        Ok(())
    }
}

/// A machine's seat. A site may have several, which it took before the license was for sites.
pub(super) fn seats_of_machine(
    unit: &mut UnitOfWork,
    license: &License,
    machine: &MachineId,
) -> Result<Vec<Activation>, Fault> {
    if !license.terms().sites {
        return Ok(Vec::from_iter(
            unit.activations()?.find(license.id, machine)?,
        ));
    }

    let wanted = Site::of(machine.as_str());
    let mut seats = Vec::new();
    for (site, id) in seated_sites(unit, license)? {
        if site == wanted {
            seats.extend(live_seat(unit, license, &id)?);
        }
    }
    Ok(seats)
}

/// Each with the machine id that its seat is held under.
fn seated_sites(unit: &mut UnitOfWork, license: &License) -> Result<Vec<(Site, String)>, Fault> {
    let ids = unit.activations()?.machine_ids(license.id)?;
    Ok(ids.into_iter().map(|id| (Site::of(&id), id)).collect())
}

fn live_seat(
    unit: &mut UnitOfWork,
    license: &License,
    machine_id: &str,
) -> Result<Option<Activation>, Fault> {
    let machine = MachineId::stored(machine_id.to_owned());
    let seat = unit.activations()?.find(license.id, &machine)?;
    Ok(seat.filter(|seat| !seat.has_lapsed(unit.now)))
}
