//! An SMTP server on loopback.

use std::io::{BufRead, BufReader};
use std::net::{Ipv4Addr, TcpListener};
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
}

pub(crate) struct Mailbox {
    pub(crate) url: String,
    letters: Arc<Mutex<Vec<Letter>>>,
}

struct Intake(Letter, Arc<Mutex<Vec<Letter>>>);

impl Handler for Intake {
    fn rcpt(&mut self, to: &str) -> Response {
        self.0.recipients.push(to.to_owned());
        mailin::response::OK
    }

    fn data(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.0.raw.extend(bytes);
        Ok(())
    }

    fn data_end(&mut self) -> Response {
        self.1.lock().unwrap().push(std::mem::take(&mut self.0));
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
                let intake = Intake(Letter::default(), stored.clone());
                let mut session =
                    SessionBuilder::new("mailbox").build(Ipv4Addr::LOCALHOST.into(), intake);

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
