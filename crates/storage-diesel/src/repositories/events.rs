//! The `events` table.

use diesel::prelude::*;
use domain::event::{Detail, Event, EventData, EventFilter, EventId, EventRepository};
use domain::{Fault, PageRequest};
use serde_json::Map;

use super::{equals_without_index, page_of};
use crate::column::{At, Id};
use crate::connection::{Db, insert_rows, query};
use crate::schema::events;

#[derive(Queryable, Insertable)]
#[diesel(table_name = events, treat_none_as_default_value = false)]
struct EventRow {
    id: Id,
    kind: String,
    actor: String,
    project_id: Option<Id>,
    license_id: Option<Id>,
    created_at: At,
    data: String,
}

impl TryFrom<&Event> for EventRow {
    type Error = Fault;

    fn try_from(event: &Event) -> Result<Self, Fault> {
        Ok(Self {
            id: Id::of(event.id),
            kind: event.type_name().to_owned(),
            actor: event.actor.clone(),
            project_id: event.project_id.map(Id::of),
            license_id: event.license_id.map(Id::of),
            created_at: At(event.created_at),
            data: serde_json::to_string(&event.data).map_err(Fault::internal)?,
        })
    }
}

impl From<EventRow> for Event {
    fn from(row: EventRow) -> Self {
        let mut event = Self::named(row.id.typed(), &row.kind, row.actor, row.created_at.get());
        event.project_id = row.project_id.map(Id::typed);
        event.license_id = row.license_id.map(Id::typed);
        event.data = serde_json::from_str(&row.data).unwrap_or_else(|_| data_as_text(row.data));
        event
    }
}

/// Shows facts of a shape that the domain has no word for as their JSON.
fn data_as_text(data: String) -> EventData {
    let mut facts: Map<_, _> = serde_json::from_str(&data)
        .unwrap_or_else(|_| Map::from_iter([("unreadable".to_owned(), data.into())]));

    for fact in facts.values_mut() {
        if serde_json::from_value::<Detail>(fact.clone()).is_err() {
            *fact = fact.to_string().into();
        }
    }
    serde_json::from_value(facts.into()).unwrap_or_default()
}

impl EventRepository for Db {
    fn append(&mut self, events: &[Event]) -> Result<(), Fault> {
        if let Some(held_back) = self.held_back() {
            held_back.events.extend_from_slice(events);
            return Ok(());
        }

        let rows = events
            .iter()
            .map(EventRow::try_from)
            .collect::<Result<Vec<_>, _>>()?;
        insert_rows!(self, events::table, rows)
    }

    fn find(&mut self, id: EventId) -> Result<Option<Event>, Fault> {
        let event = events::table.find(Id::of(id));
        let row = query!(self, |conn| event.first::<EventRow>(conn).optional())?;
        Ok(row.map(Event::from))
    }

    fn list(&mut self, filter: EventFilter, page: PageRequest) -> Result<Vec<Event>, Fault> {
        let rows = query!(self, |conn| {
            let mut rows = page_of!(events::table, events::id, page).into_boxed();
            if let Some(id) = filter.license_id {
                rows = rows.filter(events::license_id.eq(Id::of(id)));
            }

            rows = match filter.type_name() {
                Some(kind) if filter.license_id.is_some() => {
                    rows.filter(equals_without_index(events::kind, kind))
                }
                Some(kind) => rows.filter(events::kind.eq(kind)),
                None => rows,
            };

            rows = match filter.project_id.map(Id::of) {
                Some(id) if filter.license_id.is_some() || filter.kind.is_some() => {
                    rows.filter(equals_without_index(events::project_id, id))
                }
                Some(id) => rows.filter(events::project_id.eq(id)),
                None => rows,
            };

            rows.load::<EventRow>(conn)
        })?;

        Ok(rows.into_iter().map(Event::from).collect())
    }
}
