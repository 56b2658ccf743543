//! A PostgreSQL primary that turns read-only, restarts or freezes, beside its standby.

use std::process::Command;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use xtask::postgres::{Cluster, Durability};

use super::pooler::PgBouncer;
use crate::support::*;

/// A node whose URL names both hosts.
struct Pair {
    shop: Shop,
    key: Key,
    db: Database,
    standby: Cluster,
    primary: Cluster,
}

impl Pair {
    fn start() -> Self {
        Self::with_url(|first, second, name| {
            format!("postgres://keystile@127.0.0.1:{first},127.0.0.1:{second}/{name}")
        })
    }

    fn with_url(url: fn(u16, u16, &str) -> String) -> Self {
        let primary = Cluster::start(Durability::Unsynced).unwrap();
        let db = Database::on(&primary.url());
        let mut shop = Shop::open(&db);
        let key = shop.issue(json!({"max_activations": null}));
        let standby = primary.start_standby().unwrap();

        let url = url(primary.port(), standby.port(), db.name());
        shop.move_to(Process::start(
            &db,
            &[
                ("KEYSTILE_DATABASE_URL", &url),
                ("KEYSTILE_WEBHOOK_ALLOW", "127.0.0.1"),
            ],
        ));

        // Opens many connections, as a busy node has.
        at_once(16, |n| shop.verify(&key, &n.to_string()).expect(200));
        Self {
            shop,
            key,
            db,
            standby,
            primary,
        }
    }

    fn url_of_standby(&self) -> String {
        let port = self.standby.port();
        format!("postgres://keystile@127.0.0.1:{port}/{}", self.db.name())
    }

    fn make_primary_read_only(&self) {
        self.db
            .execute("ALTER SYSTEM SET default_transaction_read_only = on");
        self.db.execute("SELECT pg_reload_conf()");
    }

    #[track_caller]
    fn assert_writes_within_ten_seconds(&self) {
        let start = Instant::now();

        // Requests overlap, so that one which waits for its deadline does not count as a delay.
        let times = at_once(20, |n| {
            std::thread::sleep(Duration::from_millis(500) * n as u32);
            let reply = self.shop.validate(&self.key, &format!("new-{n}"));
            (reply.status == 200).then(|| start.elapsed())
        });

        let first = times.iter().flatten().min();
        assert!(first.is_some_and(|time| time.as_secs() < 10), "{times:?}");
        assert!(times[19].is_some(), "{times:?}");
    }

    #[track_caller]
    fn assert_answers_nothing(&self) {
        eventually("the node is not ready", || {
            self.shop.root.get("/readyz").status == 503
        });

        for reply in at_once(8, |_| self.shop.verify(&self.key, "0")) {
            reply.expect_error(503, "database");
        }
    }
}

/// Every process of a cluster, stopped until this is dropped.
struct Frozen(Vec<Pid>);

impl Frozen {
    fn new(cluster: &Cluster) -> Self {
        let lock_file =
            std::fs::read_to_string(cluster.data_folder().join("postmaster.pid")).unwrap();
        let parent = lock_file.lines().next().unwrap();
        let stop = |pid: &str| {
            let pid = Pid::from_raw(pid.parse().unwrap()).unwrap();
            let _ = kill_process(pid, Signal::STOP);
            pid
        };

        let mut stopped = vec![stop(parent)];
        let children = xtask::programs::output(Command::new("pgrep").args(["-P", parent])).unwrap();
        stopped.extend(children.lines().map(stop));
        Self(stopped)
    }
}

impl Drop for Frozen {
    fn drop(&mut self) {
        for pid in &self.0 {
            let _ = kill_process(*pid, Signal::CONT);
        }
    }
}

#[test]
fn a_node_leaves_a_postgres_primary_that_turned_read_only() {
    let pair = Pair::start();

    pair.make_primary_read_only();
    pair.assert_answers_nothing();
    pair.standby.promote().unwrap();
    pair.assert_writes_within_ten_seconds();

    let url = pair.url_of_standby();
    let other_node = Process::start(&pair.db, &[("KEYSTILE_DATABASE_URL", &url)]);
    let admin = Api::new(format!("{}/api/v1/admin", other_node.url)).with_token(&pair.shop.token);
    admin
        .send("POST", &pair.key.path("/revoke"), "")
        .expect(200);

    for reply in at_once(16, |_| pair.shop.verify(&pair.key, "0")) {
        assert_eq!(reply.decision(), "key_revoked");
    }
}

#[test]
fn a_node_waits_out_a_restart_of_its_postgres_primary_and_never_uses_the_standby() {
    let pair = Pair::start();

    pair.primary.halt().unwrap();
    pair.assert_answers_nothing();
    pair.primary.resume().unwrap();

    pair.assert_writes_within_ten_seconds();
}

#[test]
fn a_node_leaves_a_frozen_postgres_primary_and_goes_on_sending_webhooks() {
    let pair = Pair::with_url(|first, second, name| {
        format!("postgres:///{name}?user=keystile&host=127.0.0.1,127.0.0.1&port={first},{second}")
    });
    let receiver = Receiver::start(|_| 200);

    let _frozen = Frozen::new(&pair.primary);
    pair.standby.promote().unwrap();
    pair.assert_writes_within_ten_seconds();

    pair.shop.add_webhook(&receiver, json!(["key.issued"]));
    pair.shop.key();
    assert_eq!(receiver.wait_for(1).len(), 1);
}

#[test]
fn a_start_skips_a_postgres_standby_that_is_named_first() {
    let pair = Pair::with_url(|primary, standby, name| {
        format!("postgres://keystile@127.0.0.1:{standby},127.0.0.1:{primary}/{name}")
    });

    assert_eq!(pair.db.count("activations"), 16);
}

#[test]
fn a_postgres_standby_can_be_backed_up_but_not_served() {
    let pair = Pair::start();
    let on_standby = |arguments| {
        let mut command = keystile(&pair.db, arguments);
        command.env("KEYSTILE_DATABASE_URL", pair.url_of_standby());
        command
    };

    assert_has(&failure(&mut on_standby("serve")), "a standby or read-only");
    xtask::programs::output(&mut on_standby("backup copy.db")).unwrap();
    let export = format!("export --item {}", pair.shop.item);
    assert_has(
        &xtask::programs::output(&mut on_standby(&export)).unwrap(),
        &pair.key.text,
    );
}

#[test]
fn a_primary_that_turned_read_only_is_not_ready_behind_pgbouncer() {
    let mut pair = Pair::start();
    let pooler = PgBouncer::before(&pair.db);
    let settings = [("KEYSTILE_DATABASE_URL", &*pooler.url)];
    pair.shop.move_to(Process::start(&pair.db, &settings));

    pair.make_primary_read_only();

    pair.assert_answers_nothing();
}

#[test]
fn sigterm_ends_a_node_within_eight_seconds_though_postgres_is_frozen() {
    let mut pair = Pair::start();
    let _frozen = Frozen::new(&pair.primary);
    at_once(4, |n| {
        pair.shop
            .validate(&pair.key, &format!("stuck-{n}"))
            .expect(503)
    });

    pair.shop.server.signal(Signal::TERM);

    let status = pair.shop.server.wait_at_most(Duration::from_secs(8));
    assert_eq!(status.map(|status| status.code()), Some(Some(0)));
}

#[test]
fn a_standby_can_be_exported_behind_pgbouncer() {
    let pair = Pair::start();
    let pooler = PgBouncer::before_url(&pair.url_of_standby());

    let exported = pooler.run(&pair.db, &format!("export --item {}", pair.shop.item));

    assert_has(&exported, &pair.key.text);
}

#[test]
fn a_backup_reads_the_postgres_standby_if_the_url_prefers_it() {
    let pair = Pair::start();
    let both = pair.db.url().replace(
        "/test_",
        &format!(",127.0.0.1:{}/test_", pair.standby.port()),
    );
    let mut backup = keystile(&pair.db, "backup copy.db");
    backup.env(
        "KEYSTILE_DATABASE_URL",
        both + "?target_session_attrs=prefer-standby",
    );

    let said = String::from_utf8(backup.output().unwrap().stderr).unwrap();

    assert_has(&said, "is a standby");
    assert_has(&said, "Wrote copy.db");
}
