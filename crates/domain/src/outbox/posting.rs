//! Putting things into the outbox, within the change that causes them.

use super::{Channel, Delivery, Parcel};
use crate::event::Event;
use crate::{Digest, Fault, UnitOfWork};

/// Queues each event for every webhook that wants it. A storage without webhooks has none.
pub(crate) fn post_events(unit: &mut UnitOfWork, events: &[Event]) -> Result<(), Fault> {
    let mut projects: Vec<_> = events.iter().filter_map(|event| event.project_id).collect();
    projects.sort_unstable();
    projects.dedup();
    for project in projects {
        let webhooks = match unit.webhooks() {
            Err(Fault::Unsupported(_)) => return Ok(()),
            port => port?.of_project(project)?,
        };
        for webhook in webhooks {
            let wanted = events.iter().filter(|event| webhook.wants(event));
            post_all(
                unit,
                wanted.map(|event| Parcel::Event {
                    webhook: webhook.id,
                    event: event.id,
                    kind: event.kind,
                }),
            )?;
        }
    }
    Ok(())
}

/// Where mail is not set up nothing is queued, so setting it up later sends no stale mail.
pub(crate) fn post_mail(unit: &mut UnitOfWork, parcel: Parcel) -> Result<(), Fault> {
    post_all(unit, unit.cx.sends_mail().then_some(parcel))
}

fn post_all(unit: &mut UnitOfWork, parcels: impl IntoIterator<Item = Parcel>) -> Result<(), Fault> {
    let deliveries: Vec<_> =
        parcels.into_iter().map(|parcel| Delivery::new(unit.new_id(), parcel, unit.now)).collect();
    if deliveries.is_empty() { Ok(()) } else { unit.deliveries()?.insert(&deliveries) }
}

pub(super) fn lock_channel(unit: &mut UnitOfWork, channel: Channel) -> Result<(), Fault> {
    let name = match channel {
        Channel::Mail => "mail".to_owned(),
        Channel::Webhook(id) => id.to_string(),
    };
    unit.locks()?.lock(Digest::of(&["channel", &name]))
}
