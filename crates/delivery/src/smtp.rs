//! Mail over SMTP.

use domain::access::{ResetMail, ResetMailer};
use domain::outbox::{Letter, Mail, Mailer, Sent};
use lettre::message::header::{ContentType, MIME_VERSION_1_0};
use lettre::message::{Mailbox, MessageBuilder, MultiPart};
use lettre::{Address, Message};
use uuid::Uuid;

use crate::letter::{self, one_line};
use crate::relay::Relay;

type Unwritable = Box<dyn std::error::Error>;

/// Sends each mail through one SMTP server.
pub struct SmtpMailer {
    relay: Relay,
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
        let relay = Relay::parse(url).ok_or(SmtpError::Url)?;

        let mut from: Mailbox = from.parse().map_err(|_| SmtpError::From)?;
        from.email = address(from.email.as_ref()).map_err(|_| SmtpError::From)?;

        Ok(Self {
            relay,
            from,
            portal_url,
        })
    }

    /// Whether the server's password would travel unencrypted to another machine.
    pub fn exposes_password(&self) -> bool {
        self.relay.exposes_password()
    }

    /// A buyer's name goes into the body only, never into a header.
    fn head(
        &self,
        from: Mailbox,
        to: &str,
        id: Option<Uuid>,
    ) -> Result<MessageBuilder, Unwritable> {
        let id = id.unwrap_or_else(Uuid::now_v7);

        Ok(Message::builder()
            .from(from)
            .to(Mailbox::new(None, address(to)?))
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain()))))
    }

    fn key_message(&self, mail: &Mail) -> Result<Message, Unwritable> {
        let brand = mail.seller.as_ref().map(|seller| &seller.brand);

        let mut from = self.from.clone();
        if let Some(name) = brand.and_then(|it| it.seller_name.as_deref()) {
            from.name = Some(one_line(name));
        }
        let mut head = self.head(from, &mail.to, mail.id)?;

        // A buyer gets their key even if the seller's own address will not go into a header.
        if let Some(support) = brand.and_then(|it| it.support_email.as_deref())
            && let Ok(support) = address(support)
            && support.user().is_ascii()
        {
            head = head.reply_to(Mailbox::new(None, support));
        }

        let letter = letter::write(mail, &self.portal_url);
        let body = MultiPart::alternative_plain_html(letter.text, letter.html);
        Ok(head.subject(letter.subject).multipart(body)?)
    }

    fn reset_message(&self, mail: &ResetMail) -> Result<Message, Unwritable> {
        let head = self
            .head(self.from.clone(), &mail.to, None)?
            .subject(letter::RESET_SUBJECT)
            .header(MIME_VERSION_1_0)
            .header(ContentType::TEXT_PLAIN);
        Ok(head.body(letter::reset_body(mail))?)
    }

    fn send_message(&self, message: Result<Message, Unwritable>) -> Sent {
        match message {
            Ok(message) => self.relay.send(&message),
            Err(error) => Sent::Hopeless {
                status: None,
                cause: format!("the mail cannot be written: {error}"),
            },
        }
    }
}

/// Many servers take a domain only in its ASCII form.
fn address(email: &str) -> Result<Address, Unwritable> {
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
        self.send_message(self.key_message(mail))
    }

    fn preview(&self, mail: &Mail) -> Option<Letter> {
        Some(letter::write(mail, &self.portal_url))
    }
}

impl ResetMailer for SmtpMailer {
    fn send_reset(&self, mail: &ResetMail) -> Sent {
        self.send_message(self.reset_message(mail))
    }
}
