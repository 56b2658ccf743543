//! One conversation with an SMTP server. lettre's own transport does not tell at which step it failed.

use std::net::IpAddr;
use std::time::Duration;

use domain::outbox::Sent;
use lettre::Message;
use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS};
use lettre::transport::smtp::client::{SmtpConnection, Tls, TlsParameters};
use lettre::transport::smtp::commands::{Data, Mail, Rcpt};
use lettre::transport::smtp::extension::{ClientId, Extension, MailBodyParameter, MailParameter};
use lettre::transport::smtp::{Error, SMTP_PORT, SUBMISSION_PORT, SUBMISSIONS_PORT};
use percent_encoding::percent_decode_str;
use url::Url;

/// For each answer. Some servers scan a mail before they take it.
const TIMEOUT: Duration = Duration::from_secs(60);

const GOODBYE_TIMEOUT: Duration = Duration::from_secs(2);

pub(crate) struct Relay {
    host: String,
    port: u16,
    tls: Tls,
    hello: ClientId,
    credentials: Option<Credentials>,
}

impl Relay {
    /// Reads the URLs that lettre does.
    pub(crate) fn parse(url: &str) -> Option<Self> {
        let url = Url::parse(url).ok()?;
        let host = url.host_str()?.trim_matches(['[', ']']).to_owned();
        let parameters = || TlsParameters::new(host.clone()).ok();

        let wanted = url.query_pairs().find(|(name, _)| name == "tls");
        let (tls, port) = match (url.scheme(), wanted.as_ref().map(|(_, value)| &**value)) {
            ("smtp", None) => (Tls::None, SMTP_PORT),
            ("smtp", Some("required")) => (Tls::Required(parameters()?), SUBMISSION_PORT),
            ("smtp", Some("opportunistic")) => (Tls::Opportunistic(parameters()?), SUBMISSION_PORT),
            ("smtps", _) => (Tls::Wrapper(parameters()?), SUBMISSIONS_PORT),
            _ => return None,
        };

        let hello = match url.path().trim_matches('/') {
            "" => ClientId::default(),
            name => ClientId::Domain(name.to_owned()),
        };

        let decode = |text| Some(percent_decode_str(text).decode_utf8().ok()?.into_owned());
        let credentials = match url.password() {
            Some(password) => Some(Credentials::new(decode(url.username())?, decode(password)?)),
            None => None,
        };

        Some(Self {
            port: url.port().unwrap_or(port),
            host,
            tls,
            hello,
            credentials,
        })
    }

    pub(crate) fn exposes_password(&self) -> bool {
        let is_local = match self.host.parse::<IpAddr>() {
            Ok(address) => address.is_loopback(),
            Err(_) => self.host.eq_ignore_ascii_case("localhost"),
        };
        let may_be_clear = matches!(self.tls, Tls::None | Tls::Opportunistic(_));

        self.credentials.is_some() && may_be_clear && !is_local
    }

    /// Only a refusal of the recipient is final. A wrong password or sender gets mended.
    pub(crate) fn send(&self, message: &Message) -> Sent {
        let sent = self.connect().and_then(|mut connection| {
            let sent = submit(&mut connection, message);

            // The outcome is known, and a server that has hung would not answer a goodbye either.
            if connection.set_timeout(Some(GOODBYE_TIMEOUT)).is_ok() {
                connection.abort();
            }
            sent
        });

        sent.unwrap_or_else(|error| Sent::Failed {
            status: None,
            cause: describe(&error),
        })
    }

    fn connect(&self) -> Result<SmtpConnection, Error> {
        let wrapper = match &self.tls {
            Tls::Wrapper(parameters) => Some(parameters),
            _ => None,
        };
        let address = (self.host.as_str(), self.port);
        let mut connection =
            SmtpConnection::connect(address, Some(TIMEOUT), &self.hello, wrapper, None)?;

        match &self.tls {
            Tls::Required(parameters) => connection.starttls(parameters, &self.hello)?,
            Tls::Opportunistic(parameters) if connection.can_starttls() => {
                connection.starttls(parameters, &self.hello)?;
            }
            _ => {}
        }

        if let Some(credentials) = &self.credentials {
            connection.auth(DEFAULT_MECHANISMS, credentials)?;
        }
        Ok(connection)
    }
}

fn submit(connection: &mut SmtpConnection, message: &Message) -> Result<Sent, Error> {
    let envelope = message.envelope();
    let bytes = message.formatted();
    let hopeless = |cause| {
        Ok(Sent::Hopeless {
            status: None,
            cause,
        })
    };

    let mut options = Vec::new();
    if envelope
        .to()
        .iter()
        .chain(envelope.from())
        .any(|it| !it.user().is_ascii())
    {
        if !connection
            .server_info()
            .supports_feature(Extension::SmtpUtfEight)
        {
            return hopeless("the mail server takes only ASCII before an address's @".to_owned());
        }
        options.push(MailParameter::SmtpUtfEight);
    }
    if !bytes.is_ascii() {
        options.push(MailParameter::Body(MailBodyParameter::EightBitMime));
    }
    connection.command(Mail::new(envelope.from().cloned(), options))?;

    for recipient in envelope.to() {
        match connection.command(Rcpt::new(recipient.clone(), Vec::new())) {
            Err(error) if error.is_permanent() && !refuses_login_or_sender(&error.to_string()) => {
                return hopeless(describe(&error));
            }
            answer => answer?,
        };
    }

    connection.command(Data)?;
    connection.message(&bytes)?;
    Ok(Sent::Delivered { status: None })
}

/// lettre calls every 5xx permanent, which would read oddly of a mail that is retried.
fn describe(error: &Error) -> String {
    match (error.status(), std::error::Error::source(error)) {
        (Some(code), Some(words)) => format!("the mail server answered {code} {words}"),
        _ => error.to_string(),
    }
}

/// Postfix and others hold back a refusal of the login or the sender until the recipient is named.
fn refuses_login_or_sender(refusal: &str) -> bool {
    // An address that it quotes may hold any word.
    let words: Vec<_> = refusal
        .split(' ')
        .filter(|word| !word.contains('@'))
        .collect();
    let refusal = words.join(" ").to_lowercase();

    let signs = [
        "(530)",
        "(535)",
        "authenticat",
        "relay access",
        "relaying",
        "relay not permitted",
        "unable to relay",
        "sender",
        "client host",
        "rcpthosts",
    ];
    let is_barred = refusal.contains("5.7.1") && refusal.contains("access denied");
    is_barred || signs.iter().any(|sign| refusal.contains(sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_exposed_only_in_clear_and_to_another_machine() {
        for (url, is_exposed) in [
            ("smtp://a:b@mail.example", true),
            ("smtp://a:b@mail.example?tls=opportunistic", true),
            ("smtp://a:b@mail.example?tls=required", false),
            ("smtps://a:b@mail.example", false),
            ("smtp://mail.example", false),
            ("smtp://a:b@localhost", false),
            ("smtp://a:b@127.0.0.1:2525", false),
            ("smtp://a:b@[::1]", false),
        ] {
            assert_eq!(
                Relay::parse(url).unwrap().exposes_password(),
                is_exposed,
                "{url}"
            );
        }
    }

    #[test]
    fn a_refusal_that_is_not_the_recipients_fault_is_told_apart() {
        for (refusal, is_ours) in [
            (
                "permanent error (554): 5.7.1 <a@b.example>: Relay access denied",
                true,
            ),
            (
                "permanent error (554): 5.7.1 <a@b.example>: Recipient address rejected: Access denied",
                true,
            ),
            (
                "permanent error (553): that domain isn't in my list of allowed rcpthosts",
                true,
            ),
            (
                "permanent error (530): 5.7.0 Must issue a STARTTLS command first",
                true,
            ),
            (
                "permanent error (553): 5.7.1 <k@s.example>: Sender address rejected",
                true,
            ),
            (
                "permanent error (550): 5.1.1 <sender@b.example>: User unknown in relay recipient table",
                false,
            ),
        ] {
            assert_eq!(refuses_login_or_sender(refusal), is_ours, "{refusal}");
        }
    }
}
