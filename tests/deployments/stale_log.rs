//! A backup that is put in place by hand, beside the log of a server that was killed.

use std::path::Path;

use diesel::connection::SimpleConnection;
use xtask::programs::output;

use crate::support::*;

on_both_empty_databases!(a_backup_beside_another_files_log_is_refused_and_unchanged);

/// A database whose server was killed after this many activations.
fn killed_after(activations: usize) -> (Database, Shop, Key) {
    let db = Database::sqlite();
    let mut shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));

    shop.restart(&db);
    for machine in 0..activations {
        shop.validate(&key, &machine.to_string()).expect(200);
    }
    shop.server.signal(rustix::process::Signal::KILL);
    shop.server.wait();

    (db, shop, key)
}

/// A database of 0.1.0 whose server was killed after `change`.
fn released_and_killed_after(change: &str) -> Database {
    let live = Database::sqlite();
    live.load_release("0.1.0");
    let mut connection = live.connect_sqlite();
    connection
        .batch_execute("PRAGMA journal_mode = WAL")
        .unwrap();
    connection.batch_execute(change).unwrap();

    let killed = Database::sqlite();
    for name in ["keystile.db-wal", "keystile.db"] {
        std::fs::copy(live.file(name), killed.file(name)).unwrap();
    }
    killed
}

/// As 0.1.0 backed up PostgreSQL: a file that is marked as having a log.
fn released_backup_of_postgres() -> Database {
    let backup = Database::sqlite();
    backup.load_release("0.1.0");
    backup.execute(
        "INSERT INTO events VALUES (x'0fffffffffffffffffffffffffffffff', 'a', 'b', NULL, NULL, 0, '{}');
         PRAGMA journal_mode = WAL",
    );
    backup
}

#[track_caller]
fn assert_refused_and_unchanged(db: &Database, backup: &Path) {
    std::fs::copy(backup, db.url()).unwrap();
    let files =
        || ["keystile.db", "keystile.db-wal"].map(|name| std::fs::read(db.file(name)).unwrap());
    let before = files();

    for command in [
        "serve",
        "token create --name a",
        "backup copy.db",
        "secrets rotate --to-none",
    ] {
        let message = failure(&mut keystile(db, command));
        assert_has(&message, "keystile.db-wal");
        assert_has(&message, "keystile restore");
    }
    assert!(files() == before);
}

fn a_backup_beside_another_files_log_is_refused_and_unchanged(source: &Database) {
    Shop::open(source).key();
    output(&mut keystile(source, "backup backup.db")).unwrap();
    let (db, ..) = killed_after(1);

    assert_refused_and_unchanged(&db, &source.file("backup.db"));
}

#[test]
fn a_released_backup_that_is_marked_as_having_a_log_is_refused_too() {
    let backup = released_backup_of_postgres();

    for activations in [1, 60] {
        let (db, ..) = killed_after(activations);
        assert_refused_and_unchanged(&db, &backup.file("keystile.db"));
    }
}

#[test]
fn the_log_of_a_released_server_is_not_applied_to_a_backup() {
    let backup = released_backup_of_postgres();
    let db = released_and_killed_after(
        "INSERT INTO events VALUES (x'0ff00000000000000000000000000000', 'a', 'b', NULL, NULL, 0, '{}')",
    );

    assert_refused_and_unchanged(&db, &backup.file("keystile.db"));
}

#[test]
fn a_plain_copy_of_another_database_is_refused_too() {
    let other = Database::sqlite();
    Shop::open(&other).server.terminate();
    let (db, ..) = killed_after(1);

    assert_refused_and_unchanged(&db, &other.file("keystile.db"));
}

#[test]
fn a_database_that_was_moved_with_its_log_opens_whole() {
    let (db, mut shop, key) = killed_after(3);
    let moved = Database::sqlite();
    for name in ["keystile.db-wal", "keystile.db"] {
        std::fs::copy(db.file(name), moved.file(name)).unwrap();
    }

    shop.move_to(Process::start(&moved, &[]));

    assert_eq!(shop.seats(&key).len(), 3);
}

#[test]
fn the_log_of_a_released_server_is_applied_to_its_own_file() {
    let db = released_and_killed_after("UPDATE projects SET name = 'From the log'");

    Process::start(&db, &[]).terminate();

    assert_eq!(
        db.count("projects WHERE name = 'From the log'"),
        db.count("projects")
    );
}

#[test]
fn a_copy_from_before_the_last_start_is_refused_whatever_the_files_times() {
    let db = Database::sqlite();
    let mut shop = Shop::open(&db);
    let key = shop.key();
    shop.server.terminate();
    let copy = std::fs::read(db.url()).unwrap();

    shop.move_to(Process::start(&db, &[]));
    shop.act(&key, "revoke");
    drop(shop);
    let log = std::fs::read(db.file("keystile.db-wal")).unwrap();
    std::fs::write(db.url(), &copy).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(20));
    std::fs::write(db.file("keystile.db-wal"), log).unwrap();

    assert_has(&failure(&mut keystile(&db, "serve")), "is of another file");
    assert!(std::fs::read(db.url()).unwrap() == copy);
}

#[test]
fn a_log_whose_file_was_moved_away_is_refused_and_kept() {
    let (db, mut shop, key) = killed_after(2);
    std::fs::rename(db.url(), db.file("aside.db")).unwrap();

    assert_has(&failure(&mut keystile(&db, "serve")), "put the file back");
    assert!(!db.file("keystile.db").exists());

    std::fs::rename(db.file("aside.db"), db.url()).unwrap();
    shop.move_to(Process::start(&db, &[]));
    assert_eq!(shop.seats(&key).len(), 2);
}

#[test]
fn a_released_file_that_is_newer_than_its_log_is_copied_before_the_log_is_applied() {
    let db = released_and_killed_after("UPDATE projects SET name = 'From the log'");
    let before = std::fs::read(db.url()).unwrap();

    let server = Process::start(&db, &[]);

    let names = names_in(db.folder());
    let copy = names
        .iter()
        .find(|name| name.contains("before-log"))
        .unwrap();
    assert_has(&server.log(), copy);
    assert!(std::fs::read(db.file(copy)).unwrap() == before);
}

#[test]
fn a_log_that_holds_an_upgrade_and_its_pruning_is_its_files_own() {
    let db = Database::sqlite();
    db.load_release("0.1.0");
    db.execute(
        "UPDATE events SET created_at = 0; DELETE FROM deliveries; PRAGMA journal_mode = WAL",
    );

    // It keeps the log from being moved into the file.
    let mut reader = db.connect_sqlite();
    reader
        .batch_execute("BEGIN; SELECT count(*) FROM events")
        .unwrap();
    drop(Process::start(
        &db,
        &[("KEYSTILE_EVENT_RETENTION_DAYS", "30")],
    ));
    let moved = Database::sqlite();
    for name in ["keystile.db-wal", "keystile.db"] {
        std::fs::copy(db.file(name), moved.file(name)).unwrap();
    }

    Process::start(&moved, &[]).terminate();

    assert_eq!(moved.count("events"), 0);
}

#[test]
fn a_stopped_servers_file_is_whole_without_its_log() {
    let db = Database::sqlite();
    let mut shop = Shop::open(&db);
    shop.key();
    let mut idle = db.connect_sqlite();
    idle.batch_execute("SELECT count(*) FROM licenses").unwrap();

    shop.server.terminate();

    let copy = Database::sqlite();
    std::fs::copy(db.url(), copy.url()).unwrap();
    assert_eq!(copy.count("licenses"), 1);
}

#[test]
fn starts_whose_stamp_a_reader_kept_from_the_file_leave_a_log_that_fits_it() {
    let (db, mut shop, key) = killed_after(120);
    let mut reader = db.connect_sqlite();
    reader
        .batch_execute("BEGIN; SELECT count(*) FROM events")
        .unwrap();
    for machine in ["first start", "second start"] {
        shop.move_to(Process::start(&db, &[]));
        shop.validate(&key, machine).expect(200);
        shop.server.signal(rustix::process::Signal::KILL);
        shop.server.wait();
    }

    let moved = Database::sqlite();
    for name in ["keystile.db", "keystile.db-wal"] {
        std::fs::copy(db.file(name), moved.file(name)).unwrap();
    }
    shop.move_to(Process::start(&moved, &[]));

    assert_eq!(shop.seats(&key).len(), 122);
}
