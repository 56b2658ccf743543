//! A whole server in the test's own process.

use std::sync::Arc;

use app::Keystile;
use domain::access::{self, Actor, Grant, Role};
use domain::catalog::{self, Item};
use domain::{Context, PageRequest, Secret};

use crate::{Client, TestClock, TestDatabase};

const PASSWORD: &str = "only for tests";

/// A server on loopback, with a [`TestClock`], no rate limit, and an item in a project that has
/// verification on. Webhooks may go to loopback. Dropping it stops it.
pub struct TestServer {
    server: app::Server,
    clock: Arc<TestClock>,
    item: Item,
    /// Last, so that it outlives the server.
    own_database: Option<TestDatabase>,
}

impl TestServer {
    /// Serves `keystile` on a SQLite file of its own.
    pub fn start(keystile: Keystile) -> Self {
        let database = TestDatabase::sqlite();
        let mut server = Self::on(&database, keystile);

        server.own_database = Some(database);
        server
    }

    /// Serves `keystile` on `database`. A later server on the same one finds the same item.
    pub fn on(database: &TestDatabase, keystile: Keystile) -> Self {
        Self::with_flags(database, keystile, &[])
    }

    /// As [`Self::on`], with more flags of `keystile serve`.
    pub fn with_flags(database: &TestDatabase, keystile: Keystile, flags: &[&str]) -> Self {
        let mut all = vec!["--database-url", database.url()];
        all.extend(flags);
        for (flag, value) in [
            ("--listen", "127.0.0.1:0"),
            ("--rate-limit-per-second", "0"),
            ("--webhook-allow", "127.0.0.1"),
        ] {
            if !flags.iter().any(|given| given.starts_with(flag)) {
                all.extend([flag, value]);
            }
        }

        let clock = TestClock::new();
        let server = keystile.with_clock(clock.clone()).start(all).unwrap();
        let item = first_item(server.context());
        Self {
            server,
            clock,
            item,
            own_database: None,
        }
    }

    /// Such as `http://127.0.0.1:49152`.
    pub fn url(&self) -> String {
        format!("http://{}", self.server.address())
    }

    /// For calling use cases directly.
    pub fn context(&self) -> &Context {
        self.server.context()
    }

    /// The server's clock. A failed listener or webhook is tried again only once it has moved.
    pub fn clock(&self) -> &TestClock {
        &self.clock
    }

    /// The item, which has three seats.
    pub fn item(&self) -> &Item {
        &self.item
    }

    /// A client with no token and no login.
    pub fn stranger(&self) -> Client {
        Client::new(self.url())
    }

    /// A client with a new admin token for all projects.
    pub fn admin(&self) -> Client {
        self.token(Grant::new(Role::Admin, None))
    }

    /// A client with a new API token.
    pub fn token(&self, grant: Grant) -> Client {
        let made = access::create_token(self.context(), operator(), "tests".into(), grant);
        let (_, token) = made.wait().unwrap().unwrap();

        self.stranger()
            .with_header("Authorization", &format!("Bearer {}", token.expose()))
    }

    /// A client that is signed in as a new user.
    pub fn user(&self, grant: Grant) -> Client {
        let email = format!("{}@example.com", uuid::Uuid::now_v7().simple());
        let password = Secret::from(PASSWORD.to_owned());
        access::create_user(self.context(), operator(), email.clone(), &password, grant)
            .unwrap()
            .unwrap();

        let signed_in = self.stranger().submit(
            "/admin/sign-in",
            &[("email", &email), ("password", PASSWORD)],
        );
        let cookie = signed_in
            .header("set-cookie")
            .unwrap()
            .split(';')
            .next()
            .unwrap();
        self.stranger().with_header("Cookie", cookie)
    }
}

fn operator() -> Actor {
    Actor::operator("tests")
}

fn first_item(cx: &Context) -> Item {
    let items = catalog::list_items(cx, operator(), None, PageRequest::large(None));
    if let Some(item) = items.wait().unwrap().unwrap().entries.pop() {
        return item;
    }

    let project = catalog::create_project(cx, operator(), Default::default(), |project| {
        project.name = "Studio".into();
        project.verification_enabled = true;
        Ok(())
    });
    let project = project.wait().unwrap().unwrap();

    let item = catalog::create_item(cx, operator(), project.id, |item| {
        item.name = "Synth".into();
        Ok(())
    });
    item.wait().unwrap().unwrap()
}
