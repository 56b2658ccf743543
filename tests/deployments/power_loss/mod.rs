//! A power cut loses nothing that was acknowledged.
//!
//! `kill -9` keeps the page cache, and so proves nothing about syncing. Here strace records one run
//! of the server, and the disk is built again as it would be after a cut at any moment of that run.
#![cfg(target_os = "linux")]

mod disk;
mod trace;

use std::process::Command;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use self::disk::Disk;
use self::trace::Step;
use crate::support::*;

/// An upgrade from 0.1.0, activations and sales from four clients, and a shutdown.
struct Run {
    database_before: Vec<u8>,
    licenses_before: usize,
    steps: Vec<Step>,
    /// The id of the key that the machines are activated on.
    key: String,
}

impl Run {
    fn record() -> Self {
        let db = Database::sqlite();
        db.load_release("0.1.0");
        db.execute("PRAGMA journal_mode = WAL");
        let licenses_before = db.count("licenses");
        let database_before = std::fs::read(db.url()).unwrap();

        let trace = tempfile::NamedTempFile::new().unwrap();
        let mut strace = Command::new(xtask::programs::find("strace").unwrap());
        strace
            .args(trace::OPTIONS.split_whitespace())
            .arg("-o")
            .arg(trace.path())
            .arg(binary());
        let mut server = Process::spawn(&mut on_database(
            strace,
            &db,
            "serve --rate-limit-per-second 0",
        ));

        let key = activate_and_sell(&server);
        server.terminate();

        let trace = std::fs::read_to_string(trace.path()).unwrap();
        let steps = trace::parse(&trace, &db.folder().canonicalize().unwrap());
        Self {
            database_before,
            licenses_before,
            steps,
            key,
        }
    }

    /// The moments just after something with `part` in it was said.
    fn moments_after(&self, part: &str) -> Vec<usize> {
        let has_part = |step: &Step| matches!(step, Step::Say(text) if text.contains(part));
        (1..=self.steps.len())
            .filter(|moment| has_part(&self.steps[moment - 1]))
            .collect()
    }

    /// Cuts the power after `steps`, starts a server, and names what is missing.
    fn losses<'a>(
        &self,
        steps: impl Iterator<Item = &'a Step>,
        survives: impl FnMut() -> bool,
    ) -> Vec<String> {
        let mut disk = Disk::with_file("keystile.db", self.database_before.clone());
        let mut said = Vec::new();
        for step in steps {
            disk.apply(step);
            if let Step::Say(text) = step {
                said.push(text);
            }
        }

        let db = Database::sqlite();
        disk.save(db.folder(), survives);
        let server = Process::start(&db, &[]);
        assert_eq!(
            db.values("SELECT integrity_check AS value FROM pragma_integrity_check"),
            ["ok"]
        );
        assert!(db.count("licenses") >= self.licenses_before);

        let mut losses = Vec::new();
        for text in said {
            if text.contains("listening on") && server.log().contains("migrating") {
                losses.push("the migration".to_owned());
            }
            losses.extend(self.loss_of_reply(&db, text));
        }
        losses
    }

    fn loss_of_reply(&self, db: &Database, reply: &str) -> Option<String> {
        let (_, body) = reply.split_once("\r\n\r\n")?;
        let body: Value = body.parse().unwrap();

        if let Some(count) = body["license"]["activation_count"].as_u64() {
            let seats = format!(
                "activations WHERE license_id = x'{}'",
                self.key.replace('-', "")
            );
            return (db.count(&seats) < count as usize).then(|| format!("seat {count}"));
        }

        let order = body["order_id"].as_str()?;
        let sold = db.count(&format!("licenses WHERE order_id = '{order}'"));
        (sold != 1).then(|| format!("the key of {order}"))
    }
}

/// Returns the id of the key that was activated.
fn activate_and_sell(server: &Process) -> String {
    let saved: Value = include_str!("../../promises/releases/0.1.0/sqlite.json")
        .parse()
        .unwrap();
    let public = Api::new(format!("{}/api/v1", server.url));
    let admin =
        Api::new(format!("{}/api/v1/admin", server.url)).with_token(&text(&saved["api_token"]));

    let project = admin
        .post("/projects", json!({"name": "Studio"}))
        .expect(201);
    let item = json!({"project_id": project["id"], "name": "Synth", "max_activations": null});
    let item = admin.post("/items", item).expect(201);
    let key = Key::of(
        &admin
            .post("/keys", json!({"item_id": item["id"]}))
            .expect(201)["data"][0],
    );

    at_once(4, |client| {
        for n in 0..8 {
            let name = format!("{client}-{n}");
            assert_eq!(
                public.use_key("validate", &key.text, &name).decision(),
                "ok"
            );

            let sale = json!({"item_id": item["id"], "order_id": name, "email": "ada@example.com"});
            admin.post("/purchases", sale).expect(201);
        }
    });
    key.id
}

#[test]
fn under_strace_no_power_cut_loses_an_acknowledged_change() {
    let run = Run::record();
    let mut seeded = TestRunner::deterministic();
    let mut below = |end: usize| (0..end).new_tree(&mut seeded).unwrap().current();

    let started = run.moments_after("listening on")[0];
    let seats = run.moments_after("\"activated\":true");
    let sales = run.moments_after("ada@example.com");
    assert_eq!([seats.len(), sales.len()], [32, 32]);

    let mut moments = vec![started, run.steps.len()];
    for _ in 0..6 {
        let in_migration = below(started);
        let afterwards = started + below(run.steps.len() - started);
        moments.extend([in_migration, afterwards, seats[below(32)], sales[below(32)]]);
    }

    for moment in moments {
        let steps = run.steps[..moment].iter();
        assert_eq!(
            run.losses(steps.clone(), || false),
            [""; 0],
            "at step {moment}"
        );

        // A disk may also have stored any part of what was not synced.
        assert_eq!(
            run.losses(steps, || below(2) == 0),
            [""; 0],
            "torn at step {moment}"
        );
    }
}

/// As with `PRAGMA synchronous = OFF`.
#[test]
fn under_strace_a_run_that_does_not_sync_is_found_out() {
    let run = Run::record();
    let started = run.moments_after("listening on")[0];
    let (start, rest) = run.steps.split_at(started);

    let unsynced = rest
        .iter()
        .filter(|step| !matches!(step, Step::Sync { .. }));
    let losses = run.losses(start.iter().chain(unsynced), || false);

    assert_eq!(losses.len(), 64, "{losses:?}");
}
