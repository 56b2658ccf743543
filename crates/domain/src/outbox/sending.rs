//! Claiming a delivery, and sending it outside any transaction.

use chrono::TimeDelta;
use uuid::Uuid;

use super::attempt::record_attempt;
use super::listener::call_listener;
use super::mail::{key_mails, keys_to_mail};
use super::mail_log::unsettled;
use super::posting::lock_channel;
use super::recovery::recovery_mails;
use super::{Channel, Delivery, DeliveryId, ListenerId, Mail, Occasion, Parcel, Sent};
use crate::access::send_reset_mail;
use crate::event::Event;
use crate::{Context, Digest, Fault, Pending, Secret, UnitOfWork};

/// A claim that is not settled within this time has lost its sender, and goes to another.
const LEASE: TimeDelta = TimeDelta::seconds(45);

/// A mail server may take a minute to answer.
const MAIL_LEASE: TimeDelta = TimeDelta::seconds(90);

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
            let sent = cx.webhook_sender()?.send_with_former_secrets(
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
        Contents::Nothing(cause) => Sent::given_up(cause),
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
        return Sent::given_up("it has no keys to send");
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
