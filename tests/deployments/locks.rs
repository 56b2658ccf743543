//! Locks that another session holds on PostgreSQL while Keystile starts.

use std::process::Stdio;

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::*;

/// As 0.1.0 left it behind a pooler.
fn hold_migration_lock(db: &Database) -> PgConnection {
    let mut holder = PgConnection::establish(db.url()).unwrap();
    holder
        .batch_execute("SELECT pg_advisory_lock(7738725075900673125)")
        .unwrap();
    holder
}

#[test]
fn a_start_with_nothing_to_migrate_needs_no_lock_on_postgres() {
    let db = Database::postgres();
    Process::start(&db, &[]).terminate();
    let _holder = hold_migration_lock(&db);

    let mut command = keystile(&db, "token create --name a");
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();

    eventually("the command ends", || child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_migration_names_the_holder_of_its_lock_and_gives_up_on_postgres() {
    let db = Database::postgres();
    db.load_release("0.1.0");
    let _holder = hold_migration_lock(&db);
    let pid = &db.values(
        "SELECT pid::text AS value FROM pg_locks JOIN pg_stat_activity USING (pid)
         WHERE locktype = 'advisory' AND datname = current_database()",
    )[0];

    let message = failure(&mut keystile(&db, "serve"));

    assert_has(&message, "waiting for the migration lock");
    assert_has(&message, &format!("pg_terminate_backend({pid})"));
    assert_eq!(db.count("__diesel_schema_migrations"), 3);
}

#[test]
fn sigterm_ends_a_start_that_waits_for_a_lock_on_postgres() {
    let db = Database::postgres();
    let _holder = hold_migration_lock(&db);
    let mut child = keystile(&db, "serve")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    eventually("it waits", || {
        db.count(
            "pg_stat_activity WHERE datname = current_database() AND application_name = 'keystile'",
        ) > 0
    });

    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();

    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_start_says_that_it_waits_for_a_locked_table_on_postgres() {
    let db = Database::postgres();
    Process::start(&db, &[]).terminate();
    let mut holder = PgConnection::establish(db.url()).unwrap();
    holder
        .batch_execute("BEGIN; LOCK TABLE __diesel_schema_migrations")
        .unwrap();

    let server = std::thread::scope(|scope| {
        scope.spawn(move || holder.batch_execute("SELECT pg_sleep(5); COMMIT").unwrap());
        Process::start(&db, &[])
    });

    assert_has(&server.log(), "another session holds a lock");
}
