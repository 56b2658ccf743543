//! Storing events, with all that follows from them.

use super::{CustomEventType, Detail, Event, EventData, EventType};
use crate::access::Actor;
use crate::catalog::ProjectId;
use crate::license::{LicenseId, find_license};
use crate::masking::{self, FreeText, without_secrets};
use crate::outbox::post_events;
use crate::overview::count_events;
use crate::{Error, Fault, Rejection, UnitOfWork};

/// An event that is yet to get its id, actor and time.
#[derive(Debug, Clone)]
#[must_use]
pub struct NewEvent {
    kind: EventType,
    custom_type: Option<CustomEventType>,
    project_id: Option<ProjectId>,
    license_id: Option<LicenseId>,
    data: EventData,
}

impl NewEvent {
    /// An event of your own type. Without a project, it reaches no webhook.
    pub fn custom(kind: CustomEventType, project_id: impl Into<Option<ProjectId>>) -> Self {
        Self {
            custom_type: Some(kind),
            ..Self::new(EventType::Other, project_id)
        }
    }

    pub(crate) fn new(kind: EventType, project_id: impl Into<Option<ProjectId>>) -> Self {
        Self {
            kind,
            custom_type: None,
            project_id: project_id.into(),
            license_id: None,
            data: EventData::default(),
        }
    }

    /// Makes it part of a license's history.
    pub fn about(mut self, license_id: LicenseId) -> Self {
        self.license_id = Some(license_id);
        self.with("key_id", license_id.to_string())
    }

    /// Adds a fact.
    pub fn with(mut self, name: &str, detail: impl Into<Detail>) -> Self {
        self.data.set(name, detail.into());
        self
    }

    /// Marks one of `size` events that were asked for at once. `start` is an id from just before them.
    pub(crate) fn in_batch(self, start: uuid::Uuid, size: u64) -> Self {
        if size < 2 {
            return self;
        }
        self.with("batch_start", start.to_string())
            .with("batch_size", size)
    }

    pub(crate) fn with_some(self, name: &str, detail: Option<impl Into<Detail>>) -> Self {
        match detail {
            Some(detail) => self.with(name, detail),
            None => self,
        }
    }
}

/// Stores an event of your own, for the audit log, webhooks and listeners.
///
/// Its project and license must be within the actor's scope. Keys and secrets in its facts are
/// masked.
pub fn record_in(unit: &mut UnitOfWork, actor: &Actor, mut event: NewEvent) -> Result<(), Error> {
    unit.ensure_writing()?;

    match event.project_id {
        Some(id) => {
            actor.scope(unit, Some(id))?;
        }
        None => actor.require_all_projects()?,
    }

    if let Some(id) = event.license_id {
        let license = find_license(unit, actor, id)?;
        if event.project_id != Some(license.project_id) {
            return Err(Rejection::NotFound("key in the event's project").into());
        }
    }

    // The names that Keystile trusts in its own events, such as `key`, may hold anything here.
    for (_, detail) in event.data.iter_mut() {
        *detail = without_secrets(unit, actor, detail.clone())?;
    }

    Ok(record_event(unit, actor.name(), event)?)
}

pub(crate) fn record_event(
    unit: &mut UnitOfWork,
    actor: &str,
    event: NewEvent,
) -> Result<(), Fault> {
    record_events(unit, actor, [event])
}

pub(crate) fn record_events(
    unit: &mut UnitOfWork,
    actor: &str,
    events: impl IntoIterator<Item = NewEvent>,
) -> Result<(), Fault> {
    let mut events: Vec<_> = events
        .into_iter()
        .map(|event| complete_event(unit, actor, event))
        .collect();
    if events.is_empty() {
        return Ok(());
    }

    events.visit_text(&mut masking::mask_prefixed_secrets);
    unit.events()?.append(&events)?;

    count_events(unit, &events)?;
    post_events(unit, &events)
}

/// Keeps the totals right for a change whose event is not stored.
pub(crate) fn count_unrecorded(
    unit: &mut UnitOfWork,
    actor: &str,
    event: NewEvent,
) -> Result<(), Fault> {
    let event = complete_event(unit, actor, event);
    count_events(unit, &[event])
}

fn complete_event(unit: &UnitOfWork, actor: &str, event: NewEvent) -> Event {
    Event {
        id: unit.new_id(),
        kind: event.kind,
        actor: actor.to_owned(),
        created_at: unit.now,
        project_id: event.project_id,
        license_id: event.license_id,
        data: event.data,
        other_type: event.custom_type.map(|kind| kind.as_str().to_owned()),
    }
}
