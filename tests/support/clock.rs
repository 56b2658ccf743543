//! A server in the test's own process, whose clock the test sets.

use std::sync::Arc;

use domain::access::{self, Actor, Grant, Role};

use super::{Database, Shop, TestClock};

pub(crate) type TimedShop = Shop<app::Server>;

impl TimedShop {
    pub(crate) fn timed(db: &Database) -> (Self, Arc<TestClock>) {
        Self::timed_with(db, "")
    }

    /// As `timed`, with `flags` as for [`Self::in_process`].
    pub(crate) fn timed_with(db: &Database, flags: &str) -> (Self, Arc<TestClock>) {
        let clock = TestClock::new();
        let parts = app::Keystile::new().with_clock(clock.clone());
        (Self::in_process(db, parts, flags), clock)
    }

    /// `flags` are separated by spaces. The rate limit is off unless they set it.
    pub(crate) fn in_process(db: &Database, parts: app::Keystile, flags: &str) -> Self {
        let server = start(db, parts, flags);
        let url = format!("http://{}", server.address());

        let operator = Actor::operator("cli");
        let grant = Grant::new(Role::Admin, None);
        let made = access::create_token(server.context(), operator, "tests".into(), grant);
        let (_, token) = made.wait().unwrap().unwrap();

        Self::with_token(token.expose().to_owned(), url, server)
    }

    pub(crate) fn restart_at(&mut self, db: &Database, clock: &Arc<TestClock>) {
        self.server = start(db, app::Keystile::new().with_clock(clock.clone()), "");
        self.point_at(&format!("http://{}", self.server.address()));
    }
}

fn start(db: &Database, parts: app::Keystile, flags: &str) -> app::Server {
    let mut all = vec!["--database-url", db.url(), "--listen", "127.0.0.1:0"];
    all.extend(flags.split_whitespace());
    if !flags.contains("per-second") {
        all.push("--rate-limit-per-second=0");
    }

    parts.start(all).unwrap()
}
