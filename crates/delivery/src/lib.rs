//! Sends what waits in Keystile's outbox: mail over SMTP, and Standard Webhooks over HTTP.

mod dispatcher;
mod letter;
mod smtp;
mod target;
mod webhook;

pub use dispatcher::Dispatcher;
pub use smtp::{SmtpError, SmtpMailer};
pub use webhook::HttpWebhookSender;
