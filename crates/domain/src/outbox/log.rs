//! What a seller sees of a webhook's deliveries, and sending one again.

use super::posting::lock_channel;
use super::webhook::find_webhook;
use super::{Channel, Delivery, DeliveryId, DeliveryState, WebhookId};
use crate::access::{Actor, Permission};
use crate::masking::HIDDEN;
use crate::{Context, Outcome, Page, PageRequest, Rejection};

/// Lists what was and will be sent to a webhook.
pub fn list_deliveries(
    cx: &Context,
    actor: Actor,
    webhook: WebhookId,
    page: PageRequest,
) -> Outcome<Page<Delivery>> {
    cx.read_as(actor, move |unit, actor| {
        find_webhook(unit, actor, webhook)?;

        let deliveries = unit.deliveries()?.list(Channel::Webhook(webhook), page)?;
        let mut deliveries = page.cut(deliveries, |delivery| delivery.id);

        if !actor.may(Permission::Administer) {
            for delivery in &mut deliveries.entries {
                delivery.last_error = delivery.last_error.as_deref().map(without_urls);
            }
        }

        Ok(deliveries)
    })
}

/// A sender's error may quote the URL, whose path is for admins only.
fn without_urls(error: &str) -> String {
    let mut words = Vec::new();
    for word in error.split(' ') {
        if word.contains(['/', '\\', '?']) {
            words.push(HIDDEN);
        } else {
            words.push(word);
        }
    }

    words.join(" ")
}

/// Sends a delivery again, now, under the same id and with a full round of retries.
pub fn replay(cx: &Context, actor: Actor, webhook: WebhookId, id: DeliveryId) -> Outcome<Delivery> {
    cx.write_as(actor, move |unit, actor| {
        let channel = Channel::Webhook(webhook);
        let webhook = find_webhook(unit, actor, webhook)?;
        actor.require(Permission::Administer)?;

        lock_channel(unit, channel)?;
        let found = unit
            .deliveries()?
            .find(id)?
            .filter(|delivery| delivery.parcel.channel() == channel);
        let delivery = found.ok_or(Rejection::NotFound("delivery"))?;

        if !webhook.settings.enabled {
            return Err(Rejection::conflict("this webhook is turned off; enable it first").into());
        }

        let delivery = Delivery {
            state: DeliveryState::Pending,
            attempts: 0,
            due_at: Some(unit.now),
            ..delivery
        };
        unit.deliveries()?.update(&delivery)?;
        Ok(delivery)
    })
}
