//! Floating seats. A lapsed seat is free at once; removing its row is only tidiness.

use uuid::Uuid;

use super::transfers::note_departure;
use crate::event::{EventType, SYSTEM, record_events};
use crate::license::License;
use crate::storage::{self, Mode};
use crate::{Context, Fault, PageRequest, UnitOfWork};

/// Runs before a seat is given out, so that no node with a slower clock can renew a seat that
/// has been counted as free.
pub(crate) fn remove_lapsed(unit: &mut UnitOfWork, license: &License) -> Result<(), Fault> {
    if license.terms().lease_seconds.is_none() {
        return Ok(());
    }

    let now = unit.now;
    let lapsed = unit.activations()?.delete_lapsed(license.id, now)?;
    for seat in &lapsed {
        note_departure(unit, license, seat)?;
    }

    let events = lapsed.iter().map(|seat| {
        seat.event(EventType::ActivationRemoved, license)
            .with("lapsed", true)
    });
    record_events(unit, SYSTEM, events)
}

/// Gives each seat a lease, or takes it away, when a license starts or stops floating.
pub(super) fn reset_leases(unit: &mut UnitOfWork, license: &License) -> Result<(), Fault> {
    let now = unit.now;
    let mut cursor = None;

    loop {
        let page = PageRequest::large(cursor);
        let seats = unit.activations()?.list(license.id, page, now)?;
        let Some(last) = seats.last() else {
            return Ok(());
        };
        cursor = Some(Uuid::from(last.activation.id));

        for mut seat in seats.into_iter().map(|view| view.activation) {
            seat.renew_lease(license.terms(), now);
            unit.activations()?.update(&seat)?;
        }
    }
}

/// Removes the lapsed seats of licenses that nobody uses any more.
pub(crate) fn remove_lapsed_seats(cx: &Context) -> Result<(), Fault> {
    let now = cx.now();
    let licenses = storage::run(cx, Mode::Read, move |db| {
        db.activations()?.licenses_with_lapsed(now, 5000)
    })
    .wait()?;

    for id in licenses {
        let removed = cx.write(move |unit| {
            let Some(license) = unit.licenses()?.lock(id, now)? else {
                return Ok(());
            };
            Ok(remove_lapsed(unit, &license)?)
        });
        removed.infallible().wait()?;
    }

    Ok(())
}
