//! Seeing who holds a license's seats, and giving seats back.

use super::admission::lock_license_by_key;
use super::history::record_repeatable;
use super::seating::seats_of_machine;
use super::transfers::note_departure;
use super::{APP, Activation, ActivationId, ActivationView, Attempt, Decision, MachineId, Refusal};
use crate::access::{Actor, Permission};
use crate::event::EventType;
use crate::license::{License, LicenseId, PresentedKey, find_license, license_to_change};
use crate::masking::{self, FreeText, masked_for};
use crate::signing::Signing;
use crate::{Context, Error, Fault, Outcome, Page, PageRequest, Rejection, UnitOfWork};

/// A machine gives its seat back.
pub fn deactivate(cx: &Context, key: PresentedKey, machine: MachineId) -> Decision<()> {
    cx.write(move |unit| {
        let license = lock_license_by_key(unit, key)?;
        give_back(unit, &license, &machine, None)
    })
}

/// As [`deactivate`], but only where the project has verification on.
pub fn deactivate_verified(cx: &Context, key: PresentedKey, machine: MachineId) -> Decision<()> {
    cx.write(move |unit| {
        let license = lock_license_by_key(unit, key)?;
        let signing = unit.signing_keys()?.signing(license.project_id, None)?;
        give_back(unit, &license, &machine, Some(&signing))
    })
}

fn give_back(
    unit: &mut UnitOfWork,
    license: &License,
    machine: &MachineId,
    signing: Option<&Signing>,
) -> Result<(), Error<Refusal>> {
    let held = seats_of_machine(unit, license, machine)?;
    let attempt = Attempt {
        signing,
        ..Attempt::new(license, unit.now)
    };
    if held.is_empty() {
        attempt.check_all_to_free()?;
    }

    for seat in &held {
        let seat = Attempt {
            seat: Some(seat),
            ..attempt
        }
        .check_all_to_free()?;
        free_seat(unit, APP, license, seat)?;
    }
    Ok(())
}

/// Lists the machines on a license.
pub fn list(
    cx: &Context,
    actor: Actor,
    license_id: LicenseId,
    page: PageRequest,
) -> Outcome<Page<ActivationView>> {
    cx.read_as(actor, move |unit, actor| {
        let now = unit.now;
        let key = find_license(unit, actor, license_id)?.key;

        let seats = unit.activations()?.list(license_id, page, now)?;
        let mut seats = page.cut(seats, |seat| seat.activation.id);

        if !actor.may(Permission::ManageKeys) {
            for ActivationView { activation, .. } in &mut seats.entries {
                let machine_id = &activation.machine_id;
                activation.label.visit_text(&mut |label| {
                    *label = masking::mask_machine_id_within(&key.mask_within(label), machine_id);
                });
                activation.machine_id = masking::masked_machine_id(&key.mask_within(machine_id));
            }
        }

        Ok(masked_for(unit, actor, seats)?)
    })
}

/// A seller frees a seat, whatever the state of its license.
pub fn remove(cx: &Context, actor: Actor, license_id: LicenseId, id: ActivationId) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        let license = license_to_change(unit, actor, license_id)?;
        let held = unit.activations()?.find_by_id(license_id, id)?;
        let seat = held
            .filter(|seat| !seat.has_lapsed(unit.now))
            .ok_or(Rejection::NotFound("activation"))?;

        Ok(free_seat(unit, actor.name(), &license, &seat)?)
    })
}

pub(super) fn free_seat(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &License,
    seat: &Activation,
) -> Result<(), Fault> {
    delete_seat(unit, actor, license, seat)?;
    note_departure(unit, license, seat)
}

/// Frees a seat without counting its machine towards `max_transfers`.
pub(super) fn delete_seat(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &License,
    seat: &Activation,
) -> Result<(), Fault> {
    unit.activations()?.delete(seat)?;

    let event = seat.event(EventType::ActivationRemoved, license);
    record_repeatable(unit, actor, license, event)
}
