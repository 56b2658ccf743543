//! Recording what is done with a key, without letting a stranger's trial fill the disk.

use super::{APP, BUYER};
use crate::event::{EventFilter, NewEvent, count_unrecorded, record_event};
use crate::license::License;
use crate::{Fault, PageRequest, UnitOfWork};

/// Past this many, what a trial's holder does still happens, but leaves no event.
const MOST_EVENTS_OF_A_TRIAL: u32 = 50;

/// Records an event that the holder of the key could cause again and again.
pub(super) fn record_repeatable(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &License,
    event: NewEvent,
) -> Result<(), Fault> {
    let is_by_holder = actor == APP || actor == BUYER;
    if license.terms().trial && is_by_holder && has_long_history(unit, license)? {
        return count_unrecorded(unit, actor, event);
    }

    record_event(unit, actor, event)
}

fn has_long_history(unit: &mut UnitOfWork, license: &License) -> Result<bool, Fault> {
    let filter = EventFilter {
        license_id: Some(license.id),
        ..EventFilter::default()
    };
    let page = PageRequest::new(Some(MOST_EVENTS_OF_A_TRIAL), None).map_err(Fault::internal)?;

    let events = unit.events()?.list(filter, page)?;
    Ok(events.len() >= MOST_EVENTS_OF_A_TRIAL as usize)
}
