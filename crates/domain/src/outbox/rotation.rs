//! Giving a webhook a new secret, without a moment in which its receiver must refuse events.

use chrono::TimeDelta;

use super::webhook::find_webhook;
use super::{Webhook, WebhookId};
use crate::access::Actor;
use crate::catalog::project_to_change;
use crate::error::refuse_if_unsupported;
use crate::event::{EventType, record_event};
use crate::{Context, Outcome, Rejection, Secret};

const OVERLAP: TimeDelta = TimeDelta::hours(24);

/// Each adds a signature to every request.
const MOST_FORMER_SECRETS: usize = 10;

/// Returns the new secret, now and never again. The old one signs beside it for 24 hours.
pub fn rotate_webhook_secret(
    cx: &Context,
    actor: Actor,
    id: WebhookId,
) -> Outcome<(Webhook, Secret)> {
    cx.write_as(actor, move |unit, actor| {
        let project = find_webhook(unit, actor, id)?.project_id;
        project_to_change(unit, actor, project)?;
        let webhook = find_webhook(unit, actor, id)?;

        let now = unit.now;
        if unit.webhooks()?.former_secrets(id, now)?.len() >= MOST_FORMER_SECRETS {
            let reason = format!("a secret can be rotated {MOST_FORMER_SECRETS} times in 24 hours");
            return Err(Rejection::conflict(reason).into());
        }

        let secret = unit.cx.webhook_sender()?.new_secret()?;
        refuse_if_unsupported(unit.webhooks()?.replace_secret(id, &secret, now + OVERLAP))?;

        let event = webhook
            .event(EventType::WebhookUpdated)
            .with("changed", vec!["secret"]);
        record_event(unit, actor.name(), event)?;
        Ok((webhook, secret))
    })
}
