//! The `events` table.

use diesel::dsl::not;
use diesel::prelude::*;
use domain::event::{Event, EventFilter, EventId, EventRepository};
use domain::{Fault, PageRequest};

use super::{convert_all, page_of};
use crate::column::{At, Id, named};
use crate::connection::{Db, insert_rows, query};
use crate::schema::events;

#[derive(Queryable, Insertable)]
#[diesel(table_name = events, treat_none_as_default_value = false)]
pub(crate) struct EventRow {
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
            kind: event.kind.to_string(),
            actor: event.actor.clone(),
            project_id: event.project_id.map(Id::of),
            license_id: event.license_id.map(Id::of),
            created_at: At(event.created_at),
            data: serde_json::to_string(&event.data).map_err(Fault::internal)?,
        })
    }
}

impl TryFrom<EventRow> for Event {
    type Error = Fault;

    fn try_from(row: EventRow) -> Result<Self, Fault> {
        let mut event =
            Self::new(row.id.typed(), named(&row.kind)?, row.actor, row.created_at.get());
        event.project_id = row.project_id.map(Id::typed);
        event.license_id = row.license_id.map(Id::typed);
        event.data = serde_json::from_str(&row.data).map_err(Fault::internal)?;
        Ok(event)
    }
}

impl EventRepository for Db {
    fn append(&mut self, events: &[Event]) -> Result<(), Fault> {
        let rows = events.iter().map(EventRow::try_from).collect::<Result<Vec<_>, _>>()?;
        insert_rows!(self, events::table, rows)
    }

    fn find(&mut self, id: EventId) -> Result<Option<Event>, Fault> {
        Ok(convert_all(query!(self, |conn| events::table
            .find(Id::of(id))
            .load::<EventRow>(conn))?)?
        .pop())
    }

    fn list(&mut self, filter: EventFilter, page: PageRequest) -> Result<Vec<Event>, Fault> {
        // Only the narrowest condition is left for SQLite to use an index on: see `license_search`.
        convert_all(query!(self, |conn| {
            let mut rows = page_of!(events::table, events::id, page).into_boxed();
            if let Some(id) = filter.license_id {
                rows = rows.filter(events::license_id.eq(Id::of(id)));
            }
            rows = match filter.kind.map(|kind| kind.as_str()) {
                Some(kind) if filter.license_id.is_some() => {
                    rows.filter(not(events::kind.ne(kind)))
                }
                Some(kind) => rows.filter(events::kind.eq(kind)),
                None => rows,
            };
            rows = match filter.project_id.map(Id::of) {
                Some(id) if filter.license_id.is_some() || filter.kind.is_some() => {
                    rows.filter(not(events::project_id.ne(id)))
                }
                Some(id) => rows.filter(events::project_id.eq(id)),
                None => rows,
            };
            rows.load::<EventRow>(conn)
        })?)
    }
}
