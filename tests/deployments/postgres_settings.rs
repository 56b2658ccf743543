//! PostgreSQL as others have set it up.

use std::process::Command;

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection};
use xtask::postgres::{Cluster, Durability};
use xtask::programs::output;

use crate::support::*;

fn set_for_database(db: &Database, setting: &str) {
    db.execute(&format!("ALTER DATABASE {} SET {setting}", db.name()));
}

#[test]
fn a_postgres_password_may_hold_what_psql_takes() {
    let cluster = Cluster::start(Durability::Unsynced).unwrap();
    let db = Database::on(&cluster.url());
    let password = "what?connect_timeout&a=b#c:d";
    db.execute(&format!(
        "CREATE ROLE ada LOGIN SUPERUSER PASSWORD '{password}'"
    ));

    let rules = "host all ada 127.0.0.1/32 scram-sha-256\nhost all keystile 127.0.0.1/32 trust\n";
    std::fs::write(cluster.data_folder().join("pg_hba.conf"), rules).unwrap();
    db.execute("SELECT pg_reload_conf()");

    let url = db.url().replace("keystile@", &format!("ada:{password}@"));
    let shop = Shop::with_settings(&db, &[("KEYSTILE_DATABASE_URL", &url)]);

    assert_eq!(shop.validate(&shop.key(), "a").decision(), "ok");
    assert!(!shop.server.log().contains("what?"));
}

#[test]
fn a_lock_time_out_is_a_503_when_postgres_speaks_german() {
    let db = Database::postgres();
    set_for_database(&db, "lc_messages = 'de_DE.utf8'");
    let shop = Shop::open(&db);
    let key = shop.key();

    let mut holder = PgConnection::establish(db.url()).unwrap();
    holder
        .batch_execute("BEGIN; SELECT FROM licenses FOR UPDATE")
        .unwrap();

    shop.validate(&key, "a").expect_error(503, "try again");
    assert_has(&shop.server.log(), "Zeitüberschreitung");
}

/// Keeps one of the program's statements on `db` waiting for 300 ms. The program must succeed.
fn run_past_timeout(mut program: Command, db: &Database, holder: &mut PgConnection) {
    holder.batch_execute("BEGIN; LOCK TABLE events").unwrap();
    let running = std::thread::spawn(move || output(&mut program));

    eventually("a statement outlasts the timeout", || {
        let waiting = "pg_stat_activity WHERE datname = current_database()
            AND wait_event_type = 'Lock' AND query_start < now() - interval '300ms'";
        db.count(waiting) == 1
    });
    holder.batch_execute("ROLLBACK").unwrap();
    running.join().unwrap().unwrap();
}

#[test]
fn a_statement_timeout_on_postgres_stops_no_backup_or_copy() {
    let (source, target) = (Database::postgres(), Database::postgres());
    Shop::open(&source).server.terminate();
    source.execute(
        "INSERT INTO events (id, kind, actor, created_at, data)
         SELECT uuid_send(gen_random_uuid()), 'key.issued', 'tests', 0, repeat('x', 1500)
         FROM generate_series(1, 20000)",
    );
    let events = source.count("events");

    // Sessions that begin before the setting have no timeout.
    let mut holder = PgConnection::establish(source.url()).unwrap();
    let mut on_target = PgConnection::establish(target.url()).unwrap();
    for db in [&source, &target] {
        set_for_database(db, "statement_timeout = '100ms'");
    }

    for command in ["backup copy.db", &format!("copy --to {}", target.url())] {
        run_past_timeout(keystile(&source, command), &source, &mut holder);
    }

    let reset = format!("ALTER DATABASE {} RESET statement_timeout", target.name());
    on_target.batch_execute(&reset).unwrap();
    assert_eq!(target.count("events"), events);
}

#[test]
fn a_statement_timeout_on_the_postgres_target_stops_no_copy() {
    let (source, target) = (Database::sqlite(), Database::migrated_postgres());
    Shop::open(&source).server.terminate();
    assert_eq!(target.count("items"), 0);

    let mut holder = PgConnection::establish(target.url()).unwrap();
    set_for_database(&target, "statement_timeout = '100ms'");

    let copy = keystile(&source, &format!("copy --to {}", target.url()));
    run_past_timeout(copy, &target, &mut holder);

    assert_eq!(target.count("items"), 1);
}

#[test]
fn connections_keep_the_name_that_the_postgres_url_gives_them() {
    let db = Database::postgres();
    let url = format!("{}?application_name=ada%27s%20shop", db.url());

    let _server = Process::start(&db, &[("KEYSTILE_DATABASE_URL", &url)]);

    let named = "pg_stat_activity WHERE datname = current_database() AND application_name";
    assert!(db.count(&format!("{named} = 'ada''s shop'")) > 0);
}
