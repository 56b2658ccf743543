//! One thing to be sent, and how that has gone so far.

use chrono::TimeDelta;

use super::WebhookId;
use crate::access::{Actor, Permission};
use crate::check::named_enum;
use crate::context::Unit;
use crate::event::{Event, EventId, EventType};
use crate::id::id_type;
use crate::purchase::PurchaseId;
use crate::time::Time;
use crate::{Context, Digest, Fault, Outcome, Page, PageRequest, Rejection};

/// How long a finished delivery stays in the log.
pub(crate) const KEPT_FOR: TimeDelta = TimeDelta::days(30);

id_type! {
    /// Names a [`Delivery`].
    DeliveryId
}

/// A receiver. Each has its own queue, so that a slow one holds up no other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Channel {
    Mail,
    Webhook(WebhookId),
}

/// What is to be sent. Mail is written when it is sent, so the outbox holds no keys.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parcel {
    Event {
        webhook: WebhookId,
        event: EventId,
        kind: EventType,
    },
    /// A purchase's keys, to its buyer.
    PurchaseMail(PurchaseId),
    /// The keys that belong to an address, to that address.
    RecoveryMail(String),
}

impl Parcel {
    /// The queue that this waits in.
    pub fn channel(&self) -> Channel {
        match self {
            Self::Event { webhook, .. } => Channel::Webhook(*webhook),
            Self::PurchaseMail(_) | Self::RecoveryMail(_) => Channel::Mail,
        }
    }
}

named_enum! {
    /// How far a delivery has come.
    DeliveryState in "status" {
        Pending = "pending",
        Succeeded = "succeeded",
        Failed = "failed",
    }
}

/// An entry of the outbox.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivery {
    pub id: DeliveryId,
    pub parcel: Parcel,
    pub state: DeliveryState,
    pub attempts: u32,
    /// When it may next be claimed. Present exactly while it is pending.
    pub due_at: Option<Time>,
    pub last_attempt_at: Option<Time>,
    /// The receiver's HTTP status on the last attempt, if it answered.
    pub last_status: Option<u16>,
    pub last_error: Option<String>,
    pub created_at: Time,
}

impl Delivery {
    /// A delivery that is due at once.
    pub fn new(id: DeliveryId, parcel: Parcel, created_at: Time) -> Self {
        Self {
            id,
            parcel,
            state: DeliveryState::Pending,
            attempts: 0,
            due_at: Some(created_at),
            last_attempt_at: None,
            last_status: None,
            last_error: None,
            created_at,
        }
    }
}

/// Stores the outbox. Changes to a delivery need its channel's lock.
pub trait DeliveryRepository {
    /// Adds deliveries.
    fn insert(&mut self, deliveries: &[Delivery]) -> Result<(), Fault>;
    /// Stores a delivery's changes.
    fn update(&mut self, delivery: &Delivery) -> Result<(), Fault>;
    /// The delivery with this id.
    fn find(&mut self, id: DeliveryId) -> Result<Option<Delivery>, Fault>;
    /// A channel's deliveries.
    fn list(&mut self, channel: Channel, page: PageRequest) -> Result<Vec<Delivery>, Fault>;
    /// The channels that have a delivery due at `now`.
    fn due_channels(&mut self, now: Time) -> Result<Vec<Channel>, Fault>;
    /// The delivery of a channel that has been due for longest.
    fn next_due(&mut self, channel: Channel, now: Time) -> Result<Option<Delivery>, Fault>;
    /// Removes up to `limit` finished deliveries whose last attempt was before `time`, and counts them.
    fn prune(&mut self, time: Time, limit: u32) -> Result<usize, Fault>;
}

impl Unit<'_> {
    /// Queues each event for every webhook that wants it. A storage without webhooks has none.
    pub(crate) fn post_events(&mut self, events: &[Event]) -> Result<(), Fault> {
        let mut projects: Vec<_> = events.iter().filter_map(|event| event.project_id).collect();
        projects.sort_unstable();
        projects.dedup();
        for project in projects {
            let webhooks = match self.webhooks() {
                Err(Fault::Unsupported(_)) => return Ok(()),
                port => port?.of_project(project)?,
            };
            for webhook in webhooks {
                let wanted = events.iter().filter(|event| webhook.wants(event));
                self.post(wanted.map(|event| Parcel::Event {
                    webhook: webhook.id,
                    event: event.id,
                    kind: event.kind,
                }))?;
            }
        }
        Ok(())
    }

    /// Where mail is not set up nothing is queued, so setting it up later sends no stale mail.
    pub(crate) fn post_mail(&mut self, parcel: Parcel) -> Result<(), Fault> {
        self.post(self.cx.sends_mail().then_some(parcel))
    }

    fn post(&mut self, parcels: impl IntoIterator<Item = Parcel>) -> Result<(), Fault> {
        let deliveries: Vec<_> = parcels
            .into_iter()
            .map(|parcel| Delivery::new(self.cx.new_id(), parcel, self.now))
            .collect();
        if deliveries.is_empty() { Ok(()) } else { self.deliveries()?.insert(&deliveries) }
    }

    pub(super) fn lock_channel(&mut self, channel: Channel) -> Result<(), Fault> {
        let name = match channel {
            Channel::Mail => "mail".to_owned(),
            Channel::Webhook(id) => id.to_string(),
        };
        self.locks()?.lock(Digest::of(&["channel", &name]))
    }
}

/// Lists what was and will be sent to a webhook.
pub fn list_deliveries(
    cx: &Context,
    actor: Actor,
    webhook: WebhookId,
    page: PageRequest,
) -> Outcome<Page<Delivery>> {
    cx.read(move |unit| {
        unit.webhook(&actor, webhook)?;
        Ok(page
            .cut(unit.deliveries()?.list(Channel::Webhook(webhook), page)?, |delivery| delivery.id))
    })
}

/// Sends a delivery again, now, under the same id and with a full round of retries.
pub fn replay(cx: &Context, actor: Actor, webhook: WebhookId, id: DeliveryId) -> Outcome<Delivery> {
    cx.write(move |unit| {
        let (webhook, channel) = (unit.webhook(&actor, webhook)?, Channel::Webhook(webhook));
        actor.require(Permission::Administer)?;
        unit.lock_channel(channel)?;
        let found =
            unit.deliveries()?.find(id)?.filter(|delivery| delivery.parcel.channel() == channel);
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
