//! Running totals by day, so that an overview never has to count keys or events.

use std::collections::BTreeMap;

use chrono::{Days, NaiveDate, TimeDelta};

use crate::access::Actor;
use crate::catalog::ProjectId;
use crate::event::{Event, EventFilter, EventType};
use crate::masking::masked_for;
use crate::outbox::{LoggedMail, troubled_mails};
use crate::purchase::{refusing_shops, stores_billing};
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, PageRequest, UnitOfWork};

const DAYS_SHOWN: u64 = 30;
/// A checkout that got no key, and is on no list, is news for this long.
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
    /// Purchases that were recorded, but for those in a shop's test mode.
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
    /// Seats that machines have ever taken.
    pub activations: u64,
    /// Every sale, but for those in a shop's test mode.
    pub sales: u64,
    /// Seats that are held now.
    pub seats_in_use: u64,
    /// The last 30 days in UTC, oldest first.
    pub days: Vec<(NaiveDate, Totals)>,
    /// Whether someone has paid, and Keystile could not tell for what or where to send it.
    pub has_unmatched_checkout: bool,
    /// Each project and shop whose last notice was refused.
    pub refusing_shops: Vec<(ProjectId, String)>,
    /// The last 30 days' mails that have failed or are being retried, unless their key was mailed again.
    pub troubled_mails: Vec<LoggedMail>,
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

        let has_unmatched_checkout = has_unmatched_sale(unit, project)?;
        let troubled_mails = troubled_mails(unit, project)?;
        let lapsed_seats = unit.totals()?.lapsed_seats(project, now)?;
        Ok(Overview {
            keys,
            activations: by_day.values().map(|day| day.activations).sum(),
            sales: by_day.values().map(|day| day.sales).sum(),
            seats_in_use: stored_seats.saturating_sub(lapsed_seats),
            days,
            has_unmatched_checkout,
            refusing_shops: refusing_shops(unit, project)?,
            troubled_mails: masked_for(unit, actor, troubled_mails)?,
        })
    })
}

fn has_unmatched_sale(unit: &mut UnitOfWork, project: Option<ProjectId>) -> Result<bool, Error> {
    let newest = PageRequest::new(Some(1), None)?;
    let keeps_a_list = stores_billing(unit)?;
    if keeps_a_list && !unit.unmatched_sales()?.list(project, newest)?.is_empty() {
        return Ok(true);
    }

    // 0.1.0 left only an event, which names no shop, and its storage still does.
    let filter = EventFilter {
        project_id: project,
        kind: Some(EventType::PurchaseUnmatched),
        ..EventFilter::default()
    };
    let events = unit.events()?.list(filter, PageRequest::default())?;
    Ok(events.iter().any(|event| {
        let is_listed = keeps_a_list && event.data.get("shop").is_some();
        !is_listed && unit.now - event.created_at < UNMATCHED_SHOWN
    }))
}

pub(crate) fn count_events(unit: &mut UnitOfWork, events: &[Event]) -> Result<(), Fault> {
    for events in events.chunk_by(|a, b| a.project_id == b.project_id) {
        let count = |kind| events.iter().filter(|event| event.kind == kind).count() as u64;
        let activations = count(EventType::ActivationCreated);
        let totals = Totals {
            keys: count(EventType::KeyIssued),
            activations,
            seats: activations as i64 - count(EventType::ActivationRemoved) as i64,
            sales: events.iter().filter(|event| is_real_sale(event)).count() as u64,
        };

        if let Some(project) = events[0].project_id {
            add_totals(unit, project, totals)?;
        }
    }

    Ok(())
}

fn is_real_sale(event: &Event) -> bool {
    event.kind == EventType::PurchaseCompleted && event.data.get("test").is_none()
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
