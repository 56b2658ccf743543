//! Claiming a delivery, sending it outside any transaction, and recording how that went.

use chrono::TimeDelta;
use uuid::Uuid;

use super::listener::call_listener;
use super::mail::{key_mails, keys_to_mail};
use super::mail_log::{log_attempt, unsettled};
use super::posting::lock_channel;
use super::recovery::recovery_mails;
use super::{
    Channel, Delivery, DeliveryId, DeliveryState, ListenerId, Mail, Occasion, Parcel, WebhookId,
};
use crate::access::send_reset_mail;
use crate::event::{Event, EventType, record_event};
use crate::time::Time;
use crate::{Context, Digest, Fault, Pending, Secret, UnitOfWork};

/// A claim that is not settled within this time has lost its sender, and goes to another.
const LEASE: TimeDelta = TimeDelta::seconds(45);

/// A mail server may take a minute to answer.
const MAIL_LEASE: TimeDelta = TimeDelta::seconds(90);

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

/// How one attempt went. `status` is the receiver's HTTP status, if there was one.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sent {
    /// The receiver has it.
    Delivered {
        /// The receiver's HTTP status, if it answered.
        status: Option<u16>,
    },
    /// Worth another attempt.
    Failed {
        /// The receiver's HTTP status, if it answered.
        status: Option<u16>,
        /// What went wrong, for the seller to read.
        cause: String,
    },
    /// No attempt will ever succeed. A webhook whose receiver says so is turned off.
    Hopeless {
        /// The receiver's HTTP status, if it answered.
        status: Option<u16>,
        /// What went wrong, for the seller to read.
        cause: String,
    },
    /// Worth another attempt, which the receiver has asked not to get before a time.
    Postponed {
        /// The receiver's HTTP status.
        status: Option<u16>,
        /// What went wrong, for the seller to read.
        cause: String,
        /// That time. It counts for at most a day.
        until: Time,
    },
}

impl Sent {
    /// What went wrong, as it is stored.
    pub(super) fn printable_cause(&self) -> Option<String> {
        match self {
            Self::Delivered { .. } => None,
            Self::Failed { cause, .. }
            | Self::Hopeless { cause, .. }
            | Self::Postponed { cause, .. } => Some(
                cause
                    .chars()
                    .filter(|c| !c.is_control())
                    .take(500)
                    .collect(),
            ),
        }
    }

    fn status(&self) -> Option<u16> {
        match self {
            Self::Delivered { status }
            | Self::Failed { status, .. }
            | Self::Hopeless { status, .. }
            | Self::Postponed { status, .. } => *status,
        }
    }
}

enum Contents {
    Webhook {
        url: String,
        secret: Secret,
        former: Vec<Secret>,
        event: Event,
    },
    ForListener(ListenerId, Event),
    Mails(Vec<Mail>),
    /// Holds the user's address.
    PasswordReset(String),
    /// Why there is nothing to send any more.
    Nothing(&'static str),
}

/// The channels that have something due, and that this node can send to.
pub fn due_channels(cx: &Context) -> Pending<Vec<Channel>> {
    cx.look_up(|unit| {
        let cx = unit.cx;
        let now = unit.now;
        let mut channels = unit.deliveries()?.due_channels(now)?;

        channels.retain(|channel| match channel {
            Channel::Mail => cx.sends_mail(),
            Channel::Webhook(_) => true,
            Channel::Listener(id) => cx.listener(*id).is_some(),
        });
        Ok(channels)
    })
    .infallible()
}

/// Makes one attempt at a channel's next due delivery, if there is one. It blocks meanwhile.
pub fn send_next(cx: &Context, channel: Channel) -> Result<Option<Sent>, Fault> {
    let claimed = cx
        .write(move |unit| Ok(claim(unit, channel)?))
        .infallible()
        .wait()?;
    let Some(delivery) = claimed else {
        return Ok(None);
    };

    // Not within the claim, where reading a buyer's many keys would hold up every write.
    let claimed = delivery.clone();
    let contents = cx
        .read(move |unit| Ok(read_contents(unit, &claimed)?))
        .infallible()
        .wait()?;

    let mut sent_to = None;
    let mut tried = Vec::new();
    let sent = match contents {
        Contents::Webhook {
            url,
            secret,
            former,
            event,
        } => {
            let sender = cx
                .webhook_sender()
                .ok_or(Fault::Unsupported("WebhookSender"))?;
            let sent = sender.send_with_former_secrets(
                &url,
                &secret,
                &former,
                delivery.id,
                &event,
                cx.now(),
            );
            sent_to = Some(url);
            sent
        }
        Contents::ForListener(id, event) => {
            let listener = cx.listener(id).ok_or(Fault::Unsupported("such Listener"))?;
            call_listener(cx, listener, &event)
        }
        Contents::Mails(mails) => {
            tried = send_mails(cx, delivery.id, mails)?;
            worst_of(&tried)
        }
        Contents::PasswordReset(email) => send_reset_mail(cx, email, delivery.created_at)?,
        Contents::Nothing(cause) => Sent::Hopeless {
            status: None,
            cause: cause.to_owned(),
        },
    };

    let result = sent.clone();
    cx.write(move |unit| Ok(record_attempt(unit, delivery, sent_to, result, &tried)?))
        .infallible()
        .wait()?;
    Ok(Some(sent))
}

fn send_mails(cx: &Context, id: DeliveryId, mails: Vec<Mail>) -> Result<Vec<(Mail, Sent)>, Fault> {
    let mailer = cx.mailer().ok_or(Fault::Unsupported("Mailer"))?;

    let mut tried = Vec::new();
    for mut mail in mails {
        let project = mail.seller.as_ref().map(|it| it.project_id.to_string());
        let digest = Digest::of(&[
            "mail",
            &id.to_string(),
            &project.unwrap_or_default(),
            &mail.to,
        ]);
        mail.id = Some(Uuid::from_bytes(digest.into()));

        let sent = mailer.send(&mail);
        tried.push((mail, sent));
    }
    Ok(tried)
}

/// A delivery gets another attempt if any of its mails is worth one. The cause names a key, for the log.
fn worst_of(tried: &[(Mail, Sent)]) -> Sent {
    let worst = tried.iter().max_by_key(|(_, sent)| match sent {
        Sent::Delivered { .. } => 0,
        Sent::Hopeless { .. } => 1,
        Sent::Failed { .. } | Sent::Postponed { .. } => 2,
    });
    let Some((mail, sent)) = worst else {
        let cause = "it has no keys to send".to_owned();
        return Sent::Hopeless {
            status: None,
            cause,
        };
    };

    let mut sent = sent.clone();
    if let Sent::Failed { cause, .. } | Sent::Hopeless { cause, .. } = &mut sent
        && let Some(key) = mail.license_ids.first()
    {
        *cause += &format!(" (the mail of key {key})");
    }
    sent
}

fn claim(unit: &mut UnitOfWork, channel: Channel) -> Result<Option<Delivery>, Fault> {
    let now = unit.now;
    lock_channel(unit, channel)?;
    let Some(mut delivery) = unit.deliveries()?.next_due(channel, now)? else {
        return Ok(None);
    };

    delivery.attempts += 1;
    delivery.last_attempt_at = Some(now);
    let lease = if channel == Channel::Mail {
        MAIL_LEASE
    } else {
        LEASE
    };
    delivery.due_at = Some(now + lease);
    unit.deliveries()?.update(&delivery)?;
    Ok(Some(delivery))
}

fn read_contents(unit: &mut UnitOfWork, delivery: &Delivery) -> Result<Contents, Fault> {
    let as_contents =
        |unit: &mut UnitOfWork, mails| Ok(Contents::Mails(unsettled(unit, delivery.id, mails)?));

    match &delivery.parcel {
        Parcel::Event { webhook, event, .. } => {
            let Some((webhook, secret)) = unit.webhooks()?.find(*webhook)? else {
                return Ok(Contents::Nothing("the webhook is turned off"));
            };
            if !webhook.settings.enabled {
                return Ok(Contents::Nothing("the webhook is turned off"));
            }

            let Some(event) = unit.events()?.find(*event)? else {
                return Ok(Contents::Nothing("its event is gone"));
            };

            let now = unit.now;
            Ok(Contents::Webhook {
                former: unit.webhooks()?.former_secrets(webhook.id, now)?,
                url: webhook.settings.url,
                secret,
                event,
            })
        }
        Parcel::ListenerEvent(listener, event) => {
            let Some(event) = unit.events()?.find(*event)? else {
                return Ok(Contents::Nothing("its event is gone"));
            };
            Ok(Contents::ForListener(*listener, event))
        }
        Parcel::PurchaseMail(id) => {
            let ids = keys_to_mail(unit, *id)?;
            let mails = key_mails(unit, Occasion::Purchase, &ids)?;
            as_contents(unit, mails)
        }
        Parcel::KeyMail(occasion, ids) => {
            let mails = key_mails(unit, *occasion, ids)?;
            as_contents(unit, mails)
        }
        Parcel::RecoveryMail(email) => {
            let mails = recovery_mails(unit, email)?;
            as_contents(unit, mails)
        }
        Parcel::PasswordReset(email) => Ok(Contents::PasswordReset(email.clone())),
    }
}

/// `sent_to` is the URL of a webhook's attempt.
fn record_attempt(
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
        record_event(unit, "system", event)?;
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
