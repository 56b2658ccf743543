//! The app's side: the four clients, and clients that are generated.

mod apps;
mod examples;
mod flow;
mod generated;
mod hostile;
mod network;
mod packages;
mod scenarios;
mod stage;
mod steps;

use std::sync::Arc;
use std::time::Duration;

use domain::time::Clock;
use keystile_client::Client;

use crate::support::*;

/// A shop, and apps whose clocks start at the shop's time and can be set apart from it.
struct Setting {
    shop: TimedShop,
    server_clock: Arc<TestClock>,
    app_clock: Arc<TestClock>,
    db: Database,
}

impl Setting {
    fn new() -> Self {
        let db = Database::sqlite();
        let (shop, server_clock) = Shop::timed(&db);
        Self {
            shop,
            server_clock,
            app_clock: TestClock::new(),
            db,
        }
    }

    fn app(&self, machine: &str) -> Client {
        self.app_of(&self.shop.item, &self.shop.root.base, machine)
    }

    /// The same machine, with the same files, may be given another server.
    fn app_of(&self, item: &str, url: &str, machine: &str) -> Client {
        let pem = self
            .shop
            .public
            .get(&format!("/items/{item}/public-key.pem"))
            .text;
        let clock = self.app_clock.clone();
        let client = Client::new(url, item, &pem, self.db.file(machine)).unwrap();
        client
            .with_machine_id(machine)
            .with_timeout(Duration::from_secs(3))
            .with_clock(move || clock.now().into())
    }

    fn cached(&self, machine: &str, file: &str) -> std::path::PathBuf {
        self.db
            .file(&format!("{machine}/keystile-{}/{file}", self.shop.item))
    }

    fn pass_seconds(&self, seconds: i64) {
        self.server_clock.pass_seconds(seconds);
        self.app_clock.pass_seconds(seconds);
    }
}
