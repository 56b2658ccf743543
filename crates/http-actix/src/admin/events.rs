//! The audit log.

use domain::event::{self, EventData, EventFilter};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, list_query};
use crate::error::Reply;
use crate::extract::{Caller, Cx, Query};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Event {
    id: Uuid,
    #[schema(example = "key.issued")]
    r#type: String,
    #[schema(example = "token:shop")]
    actor: String,
    project_id: Option<Uuid>,
    key_id: Option<Uuid>,
    created_at: Timestamp,
    #[schema(value_type = Object)]
    data: EventData,
}

impl From<event::Event> for Event {
    fn from(event: event::Event) -> Self {
        Self {
            id: event.id.into(),
            r#type: event.type_name().to_owned(),
            actor: event.actor,
            project_id: event.project_id.map(Into::into),
            key_id: event.license_id.map(Into::into),
            created_at: Timestamp(event.created_at),
            data: event.data,
        }
    }
}

list_query! {
    struct EventQuery {
        project_id: Option<Uuid>,
        key_id: Option<Uuid>,
        #[param(example = "key.revoked")]
        r#type: Option<String>,
    }
}

/// List events
#[utoipa::path(get, path = "/api/v1/admin/events", tag = "Events", params(EventQuery), responses(
    (status = 200, description = "A page of events.", body = inline(List<Event>)),
))]
pub(crate) async fn list_events(cx: Cx, Caller(actor): Caller, query: Query<EventQuery>) -> Reply {
    let mut filter = EventFilter::default();
    filter.project_id = query.project_id.map(Into::into);
    filter.license_id = query.key_id.map(Into::into);
    if let Some(name) = &query.r#type {
        filter.set_type(&cx, name)?;
    }

    let page = event::list(&cx, actor, filter, query.page()?).await??;
    Ok(List::<Event>::reply(page))
}
