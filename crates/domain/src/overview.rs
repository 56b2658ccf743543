//! Running totals by day, so that an overview never has to count keys or events.

use std::collections::BTreeMap;

use chrono::{Days, NaiveDate, TimeDelta};

use crate::access::Actor;
use crate::catalog::ProjectId;
use crate::event::{Event, EventFilter, EventType};
use crate::time::Time;
use crate::{Context, Fault, Outcome, PageRequest, UnitOfWork};

const DAYS_SHOWN: u64 = 30;
/// A checkout that got no key is news for this long.
const UNMATCHED_SHOWN: TimeDelta = TimeDelta::days(14);

/// How much happened.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Keys that were issued or imported.
    pub keys: u64,
    /// Seats that machines took.
    pub activations: u64,
    /// The change in the number of stored seats, imported and lapsed ones too.
    pub seats: i64,
    /// Purchases that were recorded.
    pub sales: u64,
}

/// Stores totals. Writes that add to the same day must not wait for each other.
pub trait TotalsRepository {
    /// Adds to a project's totals for a day.
    fn add(&mut self, project: ProjectId, day: NaiveDate, totals: Totals) -> Result<(), Fault>;
    /// The totals of each day that has any, over all projects or over `project`.
    fn by_day(&mut self, project: Option<ProjectId>) -> Result<BTreeMap<NaiveDate, Totals>, Fault>;
    /// How many stored seats have lapsed at `now`.
    fn lapsed_seats(&mut self, project: Option<ProjectId>, now: Time) -> Result<u64, Fault>;
}

/// The state of a seller's business.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overview {
    /// Every key, in any state.
    pub keys: u64,
    /// Seats that are held now.
    pub seats_in_use: u64,
    /// The last 30 days in UTC, oldest first.
    pub days: Vec<(NaiveDate, Totals)>,
    /// Whether someone has lately paid for an item that could not be found.
    pub has_unmatched_checkout: bool,
}

/// Sums up everything within the actor's scope.
pub fn overview(cx: &Context, actor: Actor) -> Outcome<Overview> {
    cx.read_as(actor, move |unit, actor| {
        let project = actor.grant().project_id;
        let now = unit.now;

        let by_day = unit.totals()?.by_day(project)?;
        let keys = by_day.values().map(|day| day.keys).sum();
        let stored_seats: i64 = by_day.values().map(|day| day.seats).sum();
        let stored_seats = u64::try_from(stored_seats).unwrap_or(0);

        let mut days = Vec::with_capacity(DAYS_SHOWN as usize);
        for ago in (0..DAYS_SHOWN).rev() {
            let day = now.date_naive() - Days::new(ago);
            days.push((day, by_day.get(&day).copied().unwrap_or_default()));
        }

        let filter = EventFilter {
            project_id: project,
            kind: Some(EventType::PurchaseUnmatched),
            ..EventFilter::default()
        };
        let newest = PageRequest::new(Some(1), None)?;
        let unmatched = unit.events()?.list(filter, newest)?;
        let has_unmatched_checkout = unmatched
            .iter()
            .any(|event| now - event.created_at < UNMATCHED_SHOWN);

        let lapsed_seats = unit.totals()?.lapsed_seats(project, now)?;
        Ok(Overview {
            keys,
            seats_in_use: stored_seats.saturating_sub(lapsed_seats),
            days,
            has_unmatched_checkout,
        })
    })
}

pub(crate) fn count_events(unit: &mut UnitOfWork, events: &[Event]) -> Result<(), Fault> {
    for events in events.chunk_by(|a, b| a.project_id == b.project_id) {
        let count = |kind| events.iter().filter(|event| event.kind == kind).count() as u64;
        let activations = count(EventType::ActivationCreated);
        let totals = Totals {
            keys: count(EventType::KeyIssued),
            activations,
            seats: activations as i64 - count(EventType::ActivationRemoved) as i64,
            sales: count(EventType::PurchaseCompleted),
        };

        if let Some(project) = events[0].project_id {
            add_totals(unit, project, totals)?;
        }
    }

    Ok(())
}

/// A storage without totals keeps none.
pub(crate) fn add_totals(
    unit: &mut UnitOfWork,
    project: ProjectId,
    totals: Totals,
) -> Result<(), Fault> {
    let today = unit.now.date_naive();
    let repository = unit.totals();
    if matches!(repository, Err(Fault::Unsupported(_))) || totals == Totals::default() {
        return Ok(());
    }

    repository?.add(project, today, totals)
}
