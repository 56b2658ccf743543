//! The record of every change, stored in the change's own transaction.

mod custom;
mod data;
mod kind;
mod record;
mod subjects;

pub(crate) use custom::check_type_name;
pub use custom::{CustomEventType, type_names};
pub use data::{Detail, EventData};
pub use kind::EventType;
pub use record::{NewEvent, record_in};
pub(crate) use record::{count_unrecorded, record_event, record_events};
pub use subjects::{Subjects, subjects};

use crate::access::{Actor, Permission};
use crate::catalog::ProjectId;
use crate::id::id_type;
use crate::license::{LicenseId, find_license};
use crate::masking::{self, masked_for};
use crate::time::Time;
use crate::{Context, Fault, Invalid, Outcome, Page, PageRequest};

/// The actor that events name for what the server does by itself.
pub(crate) const SYSTEM: &str = "system";

id_type! {
    /// Names an [`Event`].
    EventId
}

/// One change: what happened, to what, by whom and when. It holds no full key and no secret.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// Its id. Later ids sort higher.
    pub id: EventId,
    /// What happened.
    pub kind: EventType,
    /// Who did it, such as `app`, `stripe` or `token:shop`.
    pub actor: String,
    /// When it happened.
    pub created_at: Time,
    /// Absent for changes to the server as a whole.
    pub project_id: Option<ProjectId>,
    /// The license that it happened to, if any.
    pub license_id: Option<LicenseId>,
    /// Its facts, which depend on its kind.
    pub data: EventData,
    /// Present if `kind` is [`EventType::Other`].
    other_type: Option<String>,
}

impl Event {
    /// An event with no subject and no data.
    pub fn new(id: EventId, kind: EventType, actor: String, created_at: Time) -> Self {
        Self {
            id,
            kind,
            actor,
            created_at,
            project_id: None,
            license_id: None,
            data: EventData::default(),
            other_type: None,
        }
    }

    /// As [`Self::new`], by the stored name of a type, which need not be one of Keystile's own.
    pub fn named(id: EventId, type_name: &str, actor: String, created_at: Time) -> Self {
        let kind = type_name.parse().unwrap_or(EventType::Other);
        let other_type = match kind {
            EventType::Other => Some(type_name.to_owned()),
            _ => None,
        };

        Self {
            other_type,
            ..Self::new(id, kind, actor, created_at)
        }
    }

    /// The name of its type, in the API and in storage.
    pub fn type_name(&self) -> &str {
        self.other_type.as_deref().unwrap_or(self.kind.as_str())
    }

    fn view(mut self, actor: &Actor) -> Self {
        // 0.1.0 stored a webhook's path with its host, if a backslash came between.
        if let Some(host) = self.data.text_mut("host")
            && let Some(backslash) = host.find('\\')
        {
            host.truncate(backslash);
        }

        if !actor.may(Permission::ManageKeys)
            && let Some(stored) = self.data.text_mut("machine_id")
        {
            let machine_id = std::mem::replace(stored, masking::masked_machine_id(stored));
            if let Some(label) = self.data.text_mut("label") {
                *label = masking::mask_machine_id_within(label, &machine_id);
            }
        }

        self
    }
}

/// Narrows a list of events. Every condition that is set must hold.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct EventFilter {
    /// Only this project's.
    pub project_id: Option<ProjectId>,
    /// Only this license's.
    pub license_id: Option<LicenseId>,
    /// Only of this kind.
    pub kind: Option<EventType>,
    /// Which type it is, if `kind` is [`EventType::Other`].
    pub custom_type: Option<CustomEventType>,
}

impl EventFilter {
    /// Narrows the list to the type with this name, which is one of [`type_names`].
    pub fn set_type(&mut self, cx: &Context, name: &str) -> Result<(), Invalid> {
        check_type_name(cx, "type", name)?;

        self.kind = Some(name.parse().unwrap_or(EventType::Other));
        self.custom_type = cx
            .event_types()
            .iter()
            .copied()
            .find(|kind| kind.as_str() == name);

        Ok(())
    }

    /// The [name](Event::type_name) that an event's type must have, if any.
    pub fn type_name(&self) -> Option<&'static str> {
        match self.custom_type {
            Some(kind) => Some(kind.as_str()),
            None => self.kind.map(EventType::as_str),
        }
    }
}

/// Stores events. Only an erasure changes one.
#[cfg_attr(test, mockall::automock)]
pub trait EventRepository {
    /// Adds events.
    fn append(&mut self, events: &[Event]) -> Result<(), Fault>;
    /// The event with this id.
    fn find(&mut self, id: EventId) -> Result<Option<Event>, Fault>;
    /// The events that pass `filter`.
    fn list(&mut self, filter: EventFilter, page: PageRequest) -> Result<Vec<Event>, Fault>;
}

/// Lists the events within the actor's scope.
pub fn list(
    cx: &Context,
    actor: Actor,
    filter: EventFilter,
    page: PageRequest,
) -> Outcome<Page<Event>> {
    cx.read_as(actor, move |unit, actor| {
        if let Some(id) = filter.license_id {
            find_license(unit, actor, id)?;
        }
        let filter = EventFilter {
            project_id: actor.scope(unit, filter.project_id)?,
            ..filter
        };

        let events = unit.events()?.list(filter, page)?;
        let events = page.cut(events, |event| event.id);
        let views = events.map(|event| event.view(actor));
        Ok(masked_for(unit, actor, views)?)
    })
}

/// The names of the listed fields in which two values differ, for an `.updated` event.
macro_rules! changed_fields {
    ($old:expr, $new:expr; $($field:ident),+) => {
        [$((stringify!($field), $old.$field != $new.$field)),+]
            .into_iter()
            .filter_map(|(name, changed)| changed.then_some(name))
            .collect::<Vec<&'static str>>()
    };
}

pub(crate) use changed_fields;
