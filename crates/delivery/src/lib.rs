//! Sends what waits in Keystile's outbox: mail over SMTP, Standard Webhooks over HTTP, and events
//! to listeners.

mod dispatcher;
mod html;
mod letter;
mod relay;
mod smtp;
mod target;
mod webhook;

pub use dispatcher::Dispatcher;
pub use smtp::{SmtpError, SmtpMailer};
pub use webhook::HttpWebhookSender;
