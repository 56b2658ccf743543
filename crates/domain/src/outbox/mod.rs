//! Mail and webhooks. Each is stored in the transaction of the change that causes it, and sent later.

mod attempt;
mod delivery;
mod listener;
mod log;
mod mail;
mod mail_log;
mod mailing;
mod posting;
mod recovery;
mod rotation;
mod sending;
mod sent;
mod webhook;

pub use delivery::{Channel, Delivery, DeliveryId, DeliveryRepository, DeliveryState, Parcel};
pub use log::{list_deliveries, replay};
pub use mail::{Letter, Mail, MailedKey, Mailer, Occasion};
pub use mail_log::{LoggedMail, MailLog, list_mails};
pub use mailing::{mail_key, mail_key_in, preview_mail, send_test_mail};
pub use recovery::recover_keys;
pub use rotation::rotate_webhook_secret;
pub use sending::{due_channels, send_next};
pub use sent::Sent;
pub use webhook::{
    Webhook, WebhookId, WebhookRepository, WebhookSender, WebhookSettings, create_webhook,
    create_webhook_by_names, delete_webhook, get_webhook, list_webhooks, update_webhook,
};

pub(crate) use delivery::KEPT_FOR;
pub use listener::{Listener, ListenerError, ListenerId};
pub(crate) use mail_log::troubled_mails;
pub(crate) use mailing::mail_licenses;
pub(crate) use posting::{lock_channel, post_events, post_key_mail, post_mail};
pub(crate) use webhook::remove_webhook;
