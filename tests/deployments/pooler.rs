//! PostgreSQL behind PgBouncer in transaction mode.

use std::net::TcpStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use diesel::connection::SimpleConnection;
use diesel::dsl::sql;
use diesel::sql_types::Text;
use diesel::{Connection, PgConnection, RunQueryDsl};
use xtask::postgres::{Cluster, Durability};
use xtask::programs::{self, output};

use crate::public::races::race_for_seats;
use crate::support::*;

/// Shares three connections to the database among all its clients.
pub(super) struct PgBouncer {
    pub(super) url: String,
    _process: KillOnDrop,
    _folder: tempfile::TempDir,
}

impl PgBouncer {
    pub(super) fn before(db: &Database) -> Self {
        Self::before_url(db.url())
    }

    pub(super) fn before_url(database_url: &str) -> Self {
        let database: url::Url = database_url.parse().unwrap();
        let port = programs::free_port().unwrap();

        let folder = tempfile::tempdir().unwrap();
        let settings = format!(
            "[databases]\n* = host=127.0.0.1 port={} user=keystile\n\
             [pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n\
             auth_type = any\npool_mode = transaction\ndefault_pool_size = 3\n\
             server_round_robin = 1\n",
            database.port().unwrap()
        );
        std::fs::write(folder.path().join("pgbouncer.ini"), settings).unwrap();

        let mut command = Command::new(programs::find("pgbouncer").unwrap());
        if let Some((user, group)) = programs::user_in_place_of_root().unwrap() {
            std::os::unix::fs::chown(&folder, Some(user), Some(group)).unwrap();
            command.uid(user).gid(group);
        }
        command.arg("pgbouncer.ini").current_dir(&folder);
        let process = command.stderr(Stdio::null()).spawn().unwrap();

        let pooler = Self {
            url: format!("postgres://keystile@127.0.0.1:{port}{}", database.path()),
            _process: KillOnDrop(process),
            _folder: folder,
        };
        eventually("PgBouncer listens", || {
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        pooler
    }

    fn serve(&self, db: &Database) -> Shop {
        Shop::with_settings(db, &[("KEYSTILE_DATABASE_URL", &self.url)])
    }

    pub(super) fn run(&self, db: &Database, arguments: &str) -> String {
        output(keystile(db, arguments).env("KEYSTILE_DATABASE_URL", &self.url)).unwrap()
    }

    /// The statements and settings that earlier clients left in the session that a new one gets.
    fn left_in_next_session(&self) -> Vec<String> {
        let names = sql::<Text>(
            "SELECT name FROM pg_prepared_statements UNION ALL
             SELECT name FROM pg_settings WHERE source = 'session'
                AND name NOT IN ('TimeZone', 'client_encoding', 'application_name')",
        );
        let mut connection = PgConnection::establish(&self.url).unwrap();
        names.load(&mut connection).unwrap()
    }
}

#[test]
fn a_good_key_is_good_on_every_route_behind_pgbouncer() {
    let db = Database::postgres();
    let pooler = PgBouncer::before(&db);
    let shop = pooler.serve(&db);
    let key = shop.issue(json!({"max_activations": null}));

    at_once(6, |worker| {
        for n in 0..50 {
            let route = ["validate", "status", "verify"][(worker + n) % 3];
            let reply = shop.public.use_key(route, &key.text, &(n % 7).to_string());
            assert_eq!(reply.decision(), "ok");
        }
    });

    assert_eq!(shop.seats(&key).len(), 7);
}

#[test]
fn racing_machines_get_exactly_the_seats_there_are_behind_pgbouncer() {
    let db = Database::postgres();
    let pooler = PgBouncer::before(&db);

    // As some hosted services write it.
    let url = format!("{}?pgbouncer=true", pooler.url);

    race_for_seats(&db, &[("KEYSTILE_DATABASE_URL", &url)]);
}

#[test]
fn commands_leave_no_lock_statement_or_setting_behind_pgbouncer() {
    let db = Database::postgres();
    let pooler = PgBouncer::before(&db);

    pooler.run(&db, "token create --name a");
    pooler.run(&db, "backup copy.db");
    pooler.serve(&db).server.terminate();

    let of_this_database = "(SELECT oid FROM pg_database WHERE datname = current_database())";
    let locks = format!("pg_locks WHERE locktype = 'advisory' AND database = {of_this_database}");
    assert_eq!(db.count(&locks), 0);

    // The pooler hands out its three connections in turn.
    for _ in 0..12 {
        assert_eq!(pooler.left_in_next_session(), [""; 0]);
    }
}

#[test]
fn a_setting_that_a_client_leaves_behind_pgbouncer_is_seen() {
    let db = Database::postgres();
    let pooler = PgBouncer::before(&db);

    let mut careless = PgConnection::establish(&pooler.url).unwrap();
    careless.batch_execute("SET lock_timeout = '3s'").unwrap();

    let mut left = (0..12).flat_map(|_| pooler.left_in_next_session());
    assert!(left.any(|name| name == "lock_timeout"));
}

#[test]
fn a_database_is_upgraded_and_copied_behind_pgbouncer() {
    let (old, new) = (Database::postgres(), Database::postgres());
    let (to_old, to_new) = (PgBouncer::before(&old), PgBouncer::before(&new));
    old.load_release("0.1.0");
    let licenses = old.count("licenses");

    Process::start(&old, &[("KEYSTILE_DATABASE_URL", &to_old.url)]).terminate();
    to_old.run(&old, &format!("copy --to {}", to_new.url));

    assert_eq!(new.count("licenses"), licenses);
}

#[test]
fn no_wait_for_a_lock_is_endless_behind_pgbouncer() {
    let db = Database::postgres();
    let pooler = PgBouncer::before(&db);
    let shop = pooler.serve(&db);
    let key = shop.key();

    let mut holder = PgConnection::establish(db.url()).unwrap();
    holder.batch_execute("BEGIN; LOCK TABLE licenses").unwrap();
    at_once(2, |n| match n {
        0 => shop.status(&key).expect_error(503, "try again"),
        _ => {
            let change = json!({"email": "ada@example.com"});
            shop.admin
                .patch(&key.path(""), change)
                .expect_error(503, "try again");
        }
    });

    eventually("both have given up", || {
        db.count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
            == 0
    });
}

#[test]
fn a_crash_loses_no_seat_though_commits_are_not_synchronous_by_default_behind_pgbouncer() {
    let cluster = Cluster::start(Durability::Unsynced).unwrap();
    let db = Database::on(&cluster.url());
    db.execute("ALTER SYSTEM SET synchronous_commit = off");
    db.execute("ALTER SYSTEM SET wal_writer_delay = '10s'");
    db.execute("SELECT pg_reload_conf()");

    let pooler = PgBouncer::before(&db);
    let shop = pooler.serve(&db);
    let key = shop.issue(json!({"max_activations": null}));
    for reply in at_once(12, |n| shop.validate(&key, &n.to_string())) {
        assert_eq!(reply.decision(), "ok");
    }

    cluster.halt().unwrap();
    cluster.resume().unwrap();

    assert_eq!(db.count("activations"), 12);
}
