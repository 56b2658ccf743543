//! One thing to be sent, and how that has gone so far.

use std::str::FromStr;

use chrono::TimeDelta;
use strum::{Display, IntoStaticStr, VariantArray};

use super::{ListenerId, Occasion, WebhookId};
use crate::event::{EventId, EventType};
use crate::id::id_type;
use crate::license::LicenseId;
use crate::purchase::PurchaseId;
use crate::time::Time;
use crate::{Fault, Invalid, PageRequest, check};

/// How long a finished delivery stays in the log.
pub(crate) const KEPT_FOR: TimeDelta = TimeDelta::days(30);

id_type! {
    /// Names a [`Delivery`].
    DeliveryId
}

/// A receiver. Each has its own queue, so that a slow one holds up no other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The one mail server.
    Mail,
    /// One webhook's URL.
    Webhook(WebhookId),
    /// One listener.
    Listener(ListenerId),
}

/// What is to be sent. Mail is written when it is sent, so the outbox holds no keys.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("Payload", "Message"))]
pub enum Parcel {
    /// An event, to a webhook.
    Event {
        /// The receiver.
        webhook: WebhookId,
        /// The event, which is read when it is sent.
        event: EventId,
        /// Its kind, for the log.
        kind: EventType,
    },
    /// A purchase's keys, to its buyer.
    PurchaseMail(PurchaseId),
    /// The keys that belong to an address, to that address.
    RecoveryMail(String),
    /// A link for a new password, to the user with this address.
    PasswordReset(String),
    /// An event, to a listener.
    ListenerEvent(ListenerId, EventId),
    /// These licenses' keys, each to its address.
    KeyMail(Occasion, Vec<LicenseId>),
}

impl Parcel {
    /// The queue that this waits in.
    pub fn channel(&self) -> Channel {
        match self {
            Self::Event { webhook, .. } => Channel::Webhook(*webhook),
            Self::ListenerEvent(listener, _) => Channel::Listener(*listener),
            Self::PurchaseMail(_)
            | Self::RecoveryMail(_)
            | Self::PasswordReset(_)
            | Self::KeyMail(..) => Channel::Mail,
        }
    }
}

/// How far a delivery has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[non_exhaustive]
pub enum DeliveryState {
    /// `pending`.
    #[strum(serialize = "pending")]
    Pending,
    /// `succeeded`.
    #[strum(serialize = "succeeded")]
    Succeeded,
    /// `failed`.
    #[strum(serialize = "failed")]
    Failed,
}

impl DeliveryState {
    /// Every variant.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for DeliveryState {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("status", text, Self::ALL, Self::as_str)
    }
}

/// An entry of the outbox.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivery {
    /// Its id. Later ids sort higher.
    pub id: DeliveryId,
    /// What is sent.
    pub parcel: Parcel,
    /// The name of its event's type, if the parcel has that as [`EventType::Other`].
    pub other_event_type: Option<String>,
    /// How far it has come.
    pub state: DeliveryState,
    /// How often it was tried since it was posted or replayed.
    pub attempts: u32,
    /// When it may next be claimed. Present exactly while it is pending.
    pub due_at: Option<Time>,
    /// When the last attempt began.
    pub last_attempt_at: Option<Time>,
    /// The receiver's HTTP status on the last attempt, if it answered.
    pub last_status: Option<u16>,
    /// Why the last attempt failed, if it did.
    pub last_error: Option<String>,
    /// When it was made.
    pub created_at: Time,
}

impl Delivery {
    /// A delivery that is due at once.
    pub fn new(id: DeliveryId, parcel: Parcel, created_at: Time) -> Self {
        Self {
            id,
            parcel,
            other_event_type: None,
            state: DeliveryState::Pending,
            attempts: 0,
            due_at: Some(created_at),
            last_attempt_at: None,
            last_status: None,
            last_error: None,
            created_at,
        }
    }

    /// The name of its event's type, if it goes to a webhook.
    pub fn event_type_name(&self) -> Option<&str> {
        match &self.parcel {
            Parcel::Event { kind, .. } => {
                Some(self.other_event_type.as_deref().unwrap_or(kind.as_str()))
            }
            _ => None,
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
