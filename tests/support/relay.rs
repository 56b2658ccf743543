//! A TCP relay, which counts round trips, and can be slow or fall silent.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use super::Database;

#[derive(Default)]
struct State {
    queries: AtomicUsize,
    is_silent: AtomicBool,
    delay: Duration,
}

pub(crate) struct Relay {
    /// The server's URL through the relay.
    pub(crate) url: String,
    state: Arc<State>,
}

impl Relay {
    pub(crate) fn to(db: &Database) -> Self {
        Self::with_delay(db.url(), Duration::ZERO)
    }

    /// Holds everything up by `delay` in each direction, a close too.
    pub(crate) fn with_delay(url: &str, delay: Duration) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mut url: url::Url = url.parse().unwrap();
        let target = url.socket_addrs(|| Some(5432)).unwrap()[0];

        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port()))
            .unwrap();

        let state = Arc::new(State {
            delay,
            ..State::default()
        });
        let shared = state.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let Ok(server) = TcpStream::connect(target) else {
                    continue;
                };
                forward(
                    client.try_clone().unwrap(),
                    server.try_clone().unwrap(),
                    shared.clone(),
                    1,
                );
                forward(server, client, shared.clone(), 0);
            }
        });

        Self {
            url: url.into(),
            state,
        }
    }

    /// libpq sends a query in one piece, and then waits for its answer.
    pub(crate) fn round_trips(&self) -> usize {
        self.state.queries.load(SeqCst)
    }

    pub(crate) fn set_silent(&self, is_silent: bool) {
        self.state.is_silent.store(is_silent, SeqCst);
    }
}

fn forward(mut from: TcpStream, mut to: TcpStream, state: Arc<State>, counts: usize) {
    to.set_nodelay(true).unwrap();
    thread::spawn(move || {
        let mut chunk = [0; 16_384];
        while let Ok(length @ 1..) = from.read(&mut chunk) {
            while state.is_silent.load(SeqCst) {
                thread::sleep(Duration::from_millis(20));
            }

            thread::sleep(state.delay);
            state.queries.fetch_add(counts, SeqCst);
            if to.write_all(&chunk[..length]).is_err() {
                break;
            }
        }

        thread::sleep(state.delay);
        let _ = to.shutdown(Shutdown::Both);
    });
}
