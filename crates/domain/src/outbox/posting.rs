//! Putting things into the outbox, within the change that causes them.

use std::collections::BTreeSet;

use super::mail::{keys_to_mail, mailable};
use super::mail_log::log_posted;
use super::{Channel, Delivery, Occasion, Parcel, Webhook};
use crate::error::if_supported;
use crate::event::{Event, EventType};
use crate::license::LicenseId;
use crate::time::Time;
use crate::{Digest, Fault, UnitOfWork};

/// Queues each event for everyone who wants it.
pub(crate) fn post_events(unit: &mut UnitOfWork, events: &[Event]) -> Result<(), Fault> {
    let mut deliveries = Vec::new();
    for webhook in webhooks_of(unit, events)? {
        for event in events.iter().filter(|event| webhook.wants(event)) {
            let parcel = Parcel::Event {
                webhook: webhook.id,
                event: event.id,
                kind: event.kind,
            };
            let mut delivery = Delivery::new(unit.new_id(), parcel, unit.now);
            if event.kind == EventType::Other {
                delivery.other_event_type = Some(event.type_name().to_owned());
            }
            deliveries.push(delivery);
        }
    }

    for (id, listener) in unit.cx.listeners() {
        for event in events.iter().filter(|event| listener.wants(event)) {
            let parcel = Parcel::ListenerEvent(*id, event.id);
            deliveries.push(Delivery::new(unit.new_id(), parcel, unit.now));
        }
    }

    if deliveries.is_empty() {
        return Ok(());
    }

    unit.deliveries()?.insert(&deliveries)
}

/// The webhooks of the events' projects. A storage without webhooks has none.
fn webhooks_of(unit: &mut UnitOfWork, events: &[Event]) -> Result<Vec<Webhook>, Fault> {
    let Some(stored) = if_supported(unit.webhooks())? else {
        return Ok(Vec::new());
    };

    let projects: BTreeSet<_> = events.iter().filter_map(|event| event.project_id).collect();
    let mut webhooks = Vec::new();
    for project in projects {
        webhooks.extend(stored.of_project(project)?);
    }
    Ok(webhooks)
}

/// Where mail is not set up nothing is queued, so setting it up later sends no stale mail.
pub(crate) fn post_mail(unit: &mut UnitOfWork, parcel: Parcel) -> Result<(), Fault> {
    if !unit.cx.sends_mail() {
        return Ok(());
    }

    let id = unit.new_id();
    if let Parcel::PurchaseMail(purchase) = parcel {
        let keys = keys_to_mail(unit, purchase)?;
        let licenses = mailable(unit, &keys)?;
        log_posted(unit, id, Occasion::Purchase, &licenses)?;
    }

    let delivery = Delivery::new(id, parcel, unit.now);
    unit.deliveries()?.insert(&[delivery])
}

/// Queues one mail with those of the licenses that can be mailed now.
pub(crate) fn post_key_mail(
    unit: &mut UnitOfWork,
    occasion: Occasion,
    ids: Vec<LicenseId>,
    due_at: Time,
) -> Result<(), Fault> {
    if !unit.cx.sends_mail() {
        return Ok(());
    }

    let licenses = mailable(unit, &ids)?;
    if licenses.is_empty() {
        return Ok(());
    }

    let ids = licenses.iter().map(|license| license.id).collect();
    let mut delivery = Delivery::new(unit.new_id(), Parcel::KeyMail(occasion, ids), unit.now);
    delivery.due_at = Some(due_at);

    log_posted(unit, delivery.id, occasion, &licenses)?;
    unit.deliveries()?.insert(&[delivery])
}

pub(crate) fn lock_channel(unit: &mut UnitOfWork, channel: Channel) -> Result<(), Fault> {
    let name = match channel {
        Channel::Mail => "mail".to_owned(),
        Channel::Webhook(id) => id.to_string(),
        Channel::Listener(id) => id.to_string(),
    };

    unit.locks()?.lock(Digest::of(&["channel", &name]))
}
