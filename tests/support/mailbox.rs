//! An SMTP server on loopback.

use std::io::{BufRead, BufReader};
use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex};

use mailin::{Action, Handler, Response, SessionBuilder};

use super::eventually;

#[derive(Debug, Clone, Default)]
pub(crate) struct Letter {
    pub(crate) recipients: Vec<String>,
    raw: Vec<u8>,
}

impl Letter {
    pub(crate) fn parsed(&self) -> mail_parser::Message<'_> {
        mail_parser::MessageParser::new().parse(&self.raw).unwrap()
    }

    pub(crate) fn text(&self) -> String {
        self.parsed().body_text(0).unwrap().into_owned()
    }

    pub(crate) fn html(&self) -> String {
        let parsed = self.parsed();
        let part = parsed.html_part(0).unwrap();
        assert!(part.is_text_html());
        part.text_contents().unwrap().to_owned()
    }
}

pub(crate) struct Mailbox {
    pub(crate) url: String,
    letters: Arc<Mutex<Vec<Letter>>>,
}

struct SmtpHandler(Letter, Arc<Mutex<Vec<Letter>>>);

/// An address's start says how it is treated: `banned` may not send, `nobody` does not exist, and
/// the first letter to `busy` is taken and then put off.
impl Handler for SmtpHandler {
    fn mail(&mut self, _: IpAddr, _: &str, from: &str) -> Response {
        if from.starts_with("banned") {
            return Response::custom(550, "5.7.1 this sender is not verified".into());
        }
        mailin::response::OK
    }

    fn rcpt(&mut self, to: &str) -> Response {
        if to.starts_with("nobody") {
            return Response::custom(550, "5.1.1 no such user".into());
        }

        self.0.recipients.push(to.to_owned());
        mailin::response::OK
    }

    fn data(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.0.raw.extend(bytes);
        Ok(())
    }

    fn data_end(&mut self) -> Response {
        let letter = std::mem::take(&mut self.0);
        let mut letters = self.1.lock().unwrap();

        let is_first = letters.iter().all(|it| it.recipients != letter.recipients);
        let is_put_off = is_first && letter.recipients[0].starts_with("busy");
        letters.push(letter);

        if is_put_off {
            return Response::custom(451, "4.3.0 try again later".into());
        }
        mailin::response::OK
    }
}

impl Mailbox {
    /// Hangs up on the first `refused` connections.
    pub(crate) fn start(refused: usize) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("smtp://{}", listener.local_addr().unwrap());
        let letters = Arc::<Mutex<Vec<_>>>::default();

        let stored = letters.clone();
        std::thread::spawn(move || {
            for connection in listener.incoming().flatten().skip(refused) {
                let handler = SmtpHandler(Letter::default(), stored.clone());
                let mut session =
                    SessionBuilder::new("mailbox").build(Ipv4Addr::LOCALHOST.into(), handler);

                let mut reader = BufReader::new(&connection);
                let mut response = session.greeting();
                while response.write_to(&mut &connection).is_ok()
                    && response.action != Action::Close
                {
                    let mut line = Vec::new();
                    let Ok(1..) = reader.read_until(b'\n', &mut line) else {
                        break;
                    };

                    response = session.process(&line);
                }
            }
        });

        Self { url, letters }
    }

    /// The flags that make a server send its mail here.
    pub(crate) fn flags(&self) -> String {
        format!(
            "--smtp-url {} --mail-from keys@seller.example --public-url http://keys.seller.example",
            self.url
        )
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, count: usize) -> Vec<Letter> {
        eventually(&format!("{count} letters have come"), || {
            self.letters.lock().unwrap().len() >= count
        });
        self.letters.lock().unwrap().clone()
    }
}
