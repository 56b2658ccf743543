//! The backups that a server makes by itself.

use std::fs::{File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::sync::Arc;
use std::time::Duration;

use xtask::programs::output;

use crate::support::*;

on_both_empty_databases!(a_start_makes_a_backup_that_can_be_restored);

fn serve(db: &Database, clock: &Arc<TestClock>, keep: u32) -> TimedShop {
    let flags = format!(
        "--backup-dir {} --backup-keep {keep}",
        db.file("backups").display()
    );
    Shop::in_process(db, app::Keystile::new().with_clock(clock.clone()), &flags)
}

fn files(db: &Database) -> Vec<String> {
    names_in(&db.file("backups"))
}

fn clock_at(time: &str) -> Arc<TestClock> {
    let clock = TestClock::new();
    clock.set(time);
    clock
}

fn age(shop: &TimedShop) -> i64 {
    shop.metric("keystile_backup_age_seconds")
}

/// Runs a server until it has a backup of this moment, and has removed the old ones.
fn back_up_at(db: &Database, time: &str, keep: u32) {
    let shop = serve(db, &clock_at(time), keep);
    eventually("there is a new backup", || age(&shop) == 0);
}

fn a_start_makes_a_backup_that_can_be_restored(db: &Database) {
    let mut shop = Shop::open(db);
    let key = shop.key();
    let restored = Database::sqlite();

    back_up_at(db, "2040-03-01T10:00:00Z", 14);

    assert_eq!(files(db), ["keystile-20400301T100000Z.db"]);
    output(keystile(&restored, "restore").arg(db.file("backups").join(&files(db)[0]))).unwrap();
    shop.move_to(Process::start(&restored, &[]));
    assert_eq!(shop.status(&key).decision(), "ok");
}

#[test]
fn the_next_backup_comes_when_the_newest_is_a_day_old() {
    let db = Database::sqlite();
    back_up_at(&db, "2040-03-01T10:00:00Z", 14);

    let clock = clock_at("2040-03-02T09:00:00Z");
    let shop = serve(&db, &clock, 14);
    assert_eq!(age(&shop), 23 * 3600);

    clock.pass_seconds(3600);
    eventually("there is a new backup", || age(&shop) == 0);
    assert_eq!(
        files(&db),
        [
            "keystile-20400301T100000Z.db",
            "keystile-20400302T100000Z.db"
        ]
    );
}

#[test]
fn only_the_newest_backups_are_kept_and_other_files_are_left_alone() {
    let db = Database::sqlite();
    back_up_at(&db, "2040-03-01T10:00:00Z", 2);
    for name in [
        "keystile-20400301T110000Z.db.unfinished.1.partial",
        "keystile-mine.db",
    ] {
        std::fs::write(db.file("backups").join(name), "").unwrap();
    }

    back_up_at(&db, "2040-03-02T10:00:00Z", 2);
    back_up_at(&db, "2040-03-03T10:00:00Z", 2);

    assert_eq!(
        files(&db),
        [
            "keystile-20400302T100000Z.db",
            "keystile-20400303T100000Z.db",
            "keystile-mine.db"
        ]
    );
}

#[test]
fn a_backup_from_a_clock_that_was_far_ahead_stops_no_other() {
    let db = Database::sqlite();
    back_up_at(&db, "2050-01-01T00:00:00Z", 1);

    back_up_at(&db, "2040-03-01T10:00:00Z", 1);

    assert_eq!(files(&db), ["keystile-20400301T100000Z.db"]);
}

#[test]
fn a_backup_that_fails_its_check_is_logged_and_replaces_none() {
    let db = Database::sqlite();
    back_up_at(&db, "2020-03-01T10:00:00Z", 1);
    db.execute(
        "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES (NULL); PRAGMA writable_schema = ON;
         UPDATE sqlite_schema SET sql = 'CREATE TABLE notes (text TEXT NOT NULL)' WHERE name = 'notes'",
    );

    let settings = [
        ("KEYSTILE_BACKUP_DIR", "backups"),
        ("KEYSTILE_BACKUP_KEEP", "1"),
    ];
    let server = Process::start(&db, &settings);

    eventually("the failure is logged", || {
        server.log().contains("the backup is damaged")
    });
    assert_eq!(files(&db), ["keystile-20200301T100000Z.db"]);
}

#[test]
fn an_old_backup_that_was_copied_into_the_folder_is_still_old() {
    let db = Database::sqlite();
    std::fs::create_dir(db.file("backups")).unwrap();
    std::fs::write(db.file("backups/keystile-20200101T000000Z.db"), "").unwrap();

    let server = Process::start(&db, &[("KEYSTILE_BACKUP_DIR", "backups")]);

    eventually("there is a new one", || {
        server.log().contains("wrote and checked")
    });
}

#[test]
fn another_programs_table_on_postgres_is_left_out_with_a_warning() {
    let db = Database::postgres();
    Process::start(&db, &[]).terminate();
    db.execute("CREATE TABLE notes AS SELECT 1 AS number");

    let server = Process::start(&db, &[("KEYSTILE_BACKUP_DIR", "backups")]);

    eventually("there is a backup", || {
        server.log().contains("wrote and checked")
    });
    assert_has(&server.log(), "lacks tables left_out=\"notes\"");
}

#[test]
fn a_server_does_not_doubt_its_own_log_when_it_backs_up() {
    let db = Database::sqlite();
    std::fs::create_dir(db.file("backups")).unwrap();
    let folder = File::open(db.file("backups")).unwrap();
    folder.lock().unwrap();
    let server = Process::start(&db, &[("KEYSTILE_BACKUP_DIR", "backups")]);

    // As after a checkpoint, the file has changed since the log did.
    std::thread::sleep(Duration::from_secs(1));
    std::fs::set_permissions(db.file("keystile.db"), Permissions::from_mode(0o600)).unwrap();
    folder.unlock().unwrap();

    eventually("there is a backup", || {
        server.log().contains("wrote and checked")
    });
    assert!(!server.log().contains("checking that the write-ahead log"));
}
