//! The real server that scenarios run against, and the servers that stand before it or in its place.

use std::collections::BTreeMap;
use std::sync::{Arc, Barrier};

use aws_lc_rs::digest;

use super::apps::Language;
use super::network::{Caddy, Tunnel};
use super::steps::Scenario;
use crate::support::*;

const SYSTEM_ID: &str = "0123456789abcdef0123456789abcdef";

pub(super) struct Stage {
    pub(super) shop: TimedShop,
    pub(super) clock: Arc<TestClock>,
    /// What every scenario may name.
    pub(super) values: BTreeMap<String, String>,
    /// `$HELD_BACK` meets a test here twice: when it has the server's answer, and to pass it on.
    pub(super) held_back: Arc<Barrier>,
    network: Option<(Caddy, Tunnel)>,
    _db: Database,
}

impl Stage {
    pub(super) fn new() -> Self {
        let db = Database::sqlite();
        let (shop, clock) = Shop::timed(&db);
        let mut stage = Self {
            shop,
            clock,
            values: BTreeMap::new(),
            held_back: Arc::new(Barrier::new(2)),
            network: None,
            _db: db,
        };

        let always =
            |status, body: &'static str| Receiver::answering(move |_, _| (status, body.into())).url;
        let others_project = stage.shop.add_project(json!({}));
        let others_item = stage.shop.add_item(json!({"project_id": others_project}));
        let computer = rustix::system::uname()
            .nodename()
            .to_string_lossy()
            .into_owned();

        stage.add_values([
            ("SERVER", stage.shop.root.base.clone()),
            (
                "DOWN",
                always(503, r#"{"valid": false, "error": "invalid_key"}"#),
            ),
            ("WIFI_LOGIN", always(200, "<html>Sign in to the Wi-Fi")),
            ("SILENT", always(0, "")),
            (
                "NEWER",
                always(200, r#"{"valid": false, "error": "region_locked"}"#),
            ),
            ("ONLY_VERIFIES", only_verifying(stage.shop.root.clone())),
            (
                "HELD_BACK",
                holding_back(stage.shop.root.clone(), stage.held_back.clone()),
            ),
            ("OTHERS_PUBLIC_KEY", stage.public_key(&others_item)),
            ("COMPUTER", computer),
            ("SYSTEM_ID", SYSTEM_ID.to_owned()),
        ]);
        stage
    }

    pub(super) fn behind_caddy() -> Self {
        let mut stage = Self::new();
        let caddy = Caddy::before(&stage.shop.root.base);
        let tunnel = Tunnel::to(caddy.port);

        stage.add_values([
            ("HTTPS", format!("https://localhost:{}", caddy.port)),
            ("ROOT", caddy.root_certificate().display().to_string()),
            ("PROXY", tunnel.url.clone()),
            ("PROXY_WITHOUT_SCHEME", tunnel.url.replace("http://", "")),
        ]);
        stage.network = Some((caddy, tunnel));
        stage
    }

    fn add_values<const N: usize>(&mut self, values: [(&str, String); N]) {
        self.values
            .extend(values.map(|(name, value)| (name.to_owned(), value)));
    }

    pub(super) fn values_of_item(name: &str, item: &str) -> Vec<(String, String)> {
        let hash = digest::digest(&digest::SHA256, format!("{item}:{SYSTEM_ID}").as_bytes());
        let hex = hash.as_ref()[..16].iter().map(|byte| format!("{byte:02x}"));

        vec![
            (name.to_owned(), item.to_owned()),
            (format!("{name}_IN_CAPITALS"), item.to_uppercase()),
            ("HASHED_SYSTEM_ID".to_owned(), hex.collect()),
        ]
    }

    /// As one word, with `|` for a line break and `~` for a space.
    pub(super) fn public_key(&self, item: &str) -> String {
        let pem = self
            .shop
            .public
            .get(&format!("/items/{item}/public-key.pem"))
            .text;
        pem.replace('\n', "|").replace(' ', "~")
    }

    pub(super) fn count_tunnels(&self) -> usize {
        self.network.as_ref().unwrap().1.count()
    }

    /// Runs every scenario of a file, and then reports each one's first wrong answer.
    pub(super) fn run(&self, language: &Language, file: &str) {
        let mut failures = Vec::new();

        for text in file.split("\nscenario: ").skip(1) {
            let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
            let name = lines.next().unwrap();
            let mut scenario = Scenario::new(self, language);

            for step in lines {
                if let Err(answer) = scenario.take(step) {
                    failures.push(format!("{name}\n  {step}\n  got: {answer}"));
                    break;
                }
            }
        }

        assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    }
}

/// A server whose every other route is down.
fn only_verifying(server: Api) -> String {
    let proxy = Receiver::answering(move |_, request| {
        if request.path.ends_with("/verify") {
            (200, server.send("POST", &request.path, &request.body).text)
        } else {
            (503, String::new())
        }
    });
    proxy.url
}

/// A server whose answers to verify come late.
fn holding_back(server: Api, meeting: Arc<Barrier>) -> String {
    let proxy = Receiver::answering(move |_, request| {
        let answer = server.send("POST", &request.path, &request.body).text;
        if request.path.ends_with("/verify") {
            meeting.wait();
            meeting.wait();
        }
        (200, answer)
    });
    proxy.url
}
