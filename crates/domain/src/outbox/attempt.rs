//! Recording how an attempt went, and when the next is due.

use chrono::TimeDelta;

use super::mail_log::log_attempt;
use super::posting::lock_channel;
use super::{Channel, Delivery, DeliveryState, Mail, Parcel, Sent, WebhookId};
use crate::event::{EventType, SYSTEM, record_event};
use crate::{Context, Fault, UnitOfWork};

const MINUTE: i64 = 60;
const HOUR: i64 = 3600;

/// The seconds between attempts, as Standard Webhooks suggests: about three days in all.
const RETRY_DELAYS: [i64; 9] = [
    5,
    5 * MINUTE,
    30 * MINUTE,
    2 * HOUR,
    5 * HOUR,
    10 * HOUR,
    14 * HOUR,
    20 * HOUR,
    24 * HOUR,
];

/// `sent_to` is the URL of a webhook's attempt.
pub(super) fn record_attempt(
    unit: &mut UnitOfWork,
    mut delivery: Delivery,
    sent_to: Option<String>,
    mut sent: Sent,
    tried: &[(Mail, Sent)],
) -> Result<(), Fault> {
    lock_channel(unit, delivery.parcel.channel())?;

    let Some(stored) = unit.deliveries()?.find(delivery.id)? else {
        return Ok(());
    };
    if stored != delivery {
        if !counts_though_late(&stored, &sent) {
            return Ok(());
        }
        delivery = stored;
    }

    if let Sent::Hopeless {
        status: status @ Some(_),
        cause,
    } = sent.clone()
        && let Channel::Webhook(id) = delivery.parcel.channel()
        && let Some(url) = sent_to
        && !turn_off_if_at(unit, id, &url)?
    {
        // The webhook has moved, and its new receiver is yet to be tried.
        sent = Sent::Failed { status, cause };
    }

    delivery.due_at = match (&sent, retry_delay(&delivery)) {
        (Sent::Failed { .. }, Some(delay)) => Some(unit.now + with_jitter(unit.cx, delay)?),
        (Sent::Postponed { until, .. }, Some(delay)) => {
            let asked = (*until - unit.now).num_seconds().min(24 * HOUR);
            Some(unit.now + with_jitter(unit.cx, delay.max(asked))?)
        }
        _ => None,
    };

    delivery.last_status = sent.status();
    delivery.last_error = sent.printable_cause();
    if delivery.last_error.is_none() {
        delivery.state = DeliveryState::Succeeded;
    } else if delivery.due_at.is_none() {
        delivery.state = DeliveryState::Failed;
    }
    unit.deliveries()?.update(&delivery)?;

    if delivery.parcel.channel() == Channel::Mail {
        log_attempt(unit, &delivery, tried)?;
    }
    Ok(())
}

/// Someone has claimed or replayed a delivery since, and will say how that went. But a listener or a
/// mail server that always outlasts the lease would then never be done with.
fn counts_though_late(stored: &Delivery, sent: &Sent) -> bool {
    let is_delivered = matches!(sent, Sent::Delivered { .. });

    match stored.parcel.channel() {
        Channel::Mail => is_delivered || stored.state == DeliveryState::Pending,
        Channel::Listener(_) => is_delivered,
        Channel::Webhook(_) => false,
    }
}

/// The seconds until the next attempt, if one is left. A listener is never given up on.
fn retry_delay(delivery: &Delivery) -> Option<i64> {
    let delay = RETRY_DELAYS.get(delivery.attempts as usize - 1).copied();
    match delivery.parcel {
        Parcel::ListenerEvent(..) => Some(delay.unwrap_or(HOUR).min(HOUR)),
        _ => delay,
    }
}

/// Turns a webhook off, and says so, unless its URL is no longer `url`.
fn turn_off_if_at(unit: &mut UnitOfWork, id: WebhookId, url: &str) -> Result<bool, Fault> {
    let Some((webhook, _)) = unit.webhooks()?.find(id)? else {
        return Ok(true);
    };

    // A seller's change to a webhook holds this lock.
    unit.projects()?.lock(webhook.project_id)?;
    let Some((mut webhook, _)) = unit.webhooks()?.find(id)? else {
        return Ok(true);
    };
    if webhook.settings.url != url {
        return Ok(false);
    }

    if webhook.settings.enabled {
        webhook.settings.enabled = false;
        unit.webhooks()?.update(&webhook)?;

        let event = webhook
            .event(EventType::WebhookUpdated)
            .with("changed", vec!["enabled"]);
        record_event(unit, SYSTEM, event)?;
    }
    Ok(true)
}

/// Up to a tenth more, so that a receiver that comes back is not met by everything at once.
fn with_jitter(cx: &Context, seconds: i64) -> Result<TimeDelta, Fault> {
    let mut random = [0];
    cx.entropy().fill(&mut random)?;

    let jitter = seconds * i64::from(random[0]) / 2550;
    Ok(TimeDelta::seconds(seconds + jitter))
}
