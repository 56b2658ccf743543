//! Mail over SMTP.

use std::time::Duration;

use domain::access::{ResetMail, ResetMailer};
use domain::outbox::{Mail, Mailer, Sent};
use lettre::message::Mailbox;
use lettre::message::header::ContentType;
use lettre::{Address, Message, SmtpTransport, Transport};

use crate::letter;

const TIMEOUT: Duration = Duration::from_secs(15);

/// Sends each mail through one SMTP server.
pub struct SmtpMailer {
    transport: SmtpTransport,
    from: Mailbox,
    portal_url: String,
}

/// Which of a mailer's settings is wrong. No message quotes the URL, which holds a password.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SmtpError {
    /// The server's URL.
    #[error(
        "must be smtps://USER:PASSWORD@HOST, smtp://USER:PASSWORD@HOST:587?tls=required, or smtp://HOST:PORT"
    )]
    Url,
    /// The sender's address.
    #[error("must be an address, such as keys@example.com or \"Studio <keys@example.com>\"")]
    From,
}

impl SmtpMailer {
    /// Checks the settings, without connecting. Mail links to the buyer's page at `portal_url`.
    pub fn new(url: &str, from: &str, portal_url: String) -> Result<Self, SmtpError> {
        let transport = SmtpTransport::from_url(url)
            .map_err(|_| SmtpError::Url)?
            .timeout(Some(TIMEOUT))
            .build();

        Ok(Self {
            transport,
            from: from.parse().map_err(|_| SmtpError::From)?,
            portal_url,
        })
    }

    /// A buyer's name goes into the body only, never into a header.
    fn message(
        &self,
        to: &str,
        subject: &str,
        body: String,
    ) -> Result<Message, Box<dyn std::error::Error>> {
        let id = format!("<{}@{}>", uuid::Uuid::now_v7(), self.from.email.domain());
        let message = Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, recipient(to)?))
            .subject(subject)
            .message_id(Some(id))
            .header(lettre::message::header::MIME_VERSION_1_0)
            .header(ContentType::TEXT_PLAIN);

        Ok(message.body(body)?)
    }

    fn send_text(&self, to: &str, subject: &str, body: String) -> Sent {
        let message = match self.message(to, subject, body) {
            Ok(message) => message,
            Err(error) => {
                let cause = format!("the mail cannot be written: {error}");
                return Sent::Hopeless {
                    status: None,
                    cause,
                };
            }
        };

        match self.transport.send(&message) {
            Ok(_) => Sent::Delivered { status: None },
            // Even a "permanent" refusal is tried again: a wrong password is one, and gets mended.
            Err(error) => Sent::Failed {
                status: None,
                cause: error.to_string(),
            },
        }
    }
}

/// Many servers take a domain only in its ASCII form.
fn recipient(email: &str) -> Result<Address, Box<dyn std::error::Error>> {
    match email.rsplit_once('@') {
        Some((user, domain)) if !domain.is_ascii() => {
            let ascii_domain = url::Host::parse(domain)?.to_string();
            Ok(Address::new(user, ascii_domain)?)
        }
        _ => Ok(email.parse()?),
    }
}

impl Mailer for SmtpMailer {
    fn send(&self, mail: &Mail) -> Sent {
        let subject = letter::subject(mail);
        let body = letter::body(mail, &self.portal_url);
        self.send_text(&mail.to, &subject, body)
    }
}

impl ResetMailer for SmtpMailer {
    fn send_reset(&self, mail: &ResetMail) -> Sent {
        self.send_text(&mail.to, letter::RESET_SUBJECT, letter::reset_body(mail))
    }
}
