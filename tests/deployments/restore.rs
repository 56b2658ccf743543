//! `keystile restore`.

use std::os::unix::fs::{MetadataExt, PermissionsExt};

use rustix::process::Signal;
use xtask::programs::output;

use crate::support::*;

on_both_empty_databases!(a_restore_takes_the_place_of_a_killed_servers_database);

/// A running shop with one key, and `backup.db` beside its database.
fn backed_up(db: &Database) -> (Shop, Key) {
    let shop = Shop::open(db);
    let key = shop.key();
    output(&mut keystile(db, "backup backup.db")).unwrap();
    (shop, key)
}

fn kill(shop: &mut Shop) {
    shop.server.signal(Signal::KILL);
    shop.server.wait();
}

fn a_restore_takes_the_place_of_a_killed_servers_database(source: &Database) {
    let (mut shop, key) = backed_up(source);
    let backup = source.file("backup.db");
    let before = std::fs::read(&backup).unwrap();
    let db = Database::sqlite();
    kill(&mut Shop::open(&db));

    output(keystile(&db, "restore").arg(&backup)).unwrap();

    shop.move_to(Process::start(&db, &[]));
    assert_eq!(shop.validate(&key, "a").decision(), "ok");
    assert_eq!(db.count("projects"), 1);
    assert!(std::fs::read(&backup).unwrap() == before);
    assert_eq!(
        db.file("keystile.db")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
}

#[test]
fn what_a_restore_replaces_is_kept_with_its_log() {
    let db = Database::sqlite();
    let (mut shop, _) = backed_up(&db);
    let later_key = shop.key();
    kill(&mut shop);

    let said = keystile(&db, "restore backup.db").output().unwrap().stderr;

    let names = names_in(db.folder());
    let kept = names.iter().find(|name| name.ends_with(".bak")).unwrap();
    assert_has(&String::from_utf8(said).unwrap(), kept);
    assert_eq!(db.count("licenses"), 1);

    shop.move_to(Process::start(&db, &[("KEYSTILE_DATABASE_URL", kept)]));
    assert_eq!(shop.status(&later_key).decision(), "ok");
}

#[test]
fn a_restore_is_refused_while_a_server_has_the_database_open() {
    let db = Database::sqlite();
    let (shop, _) = backed_up(&db);
    let later_key = shop.key();

    let message = failure(&mut keystile(&db, "restore backup.db"));
    assert_has(
        &message,
        &format!("process {} has it open", shop.server.pid()),
    );
    assert_eq!(shop.validate(&later_key, "a").decision(), "ok");

    std::fs::remove_file(db.url()).unwrap();
    assert_has(
        &failure(&mut keystile(&db, "restore backup.db")),
        "has it open",
    );
}

#[test]
fn a_restore_replaces_a_database_that_is_damaged_or_missing() {
    let db = Database::sqlite();
    let (mut shop, _) = backed_up(&db);
    kill(&mut shop);

    std::fs::write(db.url(), "damaged").unwrap();
    output(&mut keystile(&db, "restore backup.db")).unwrap();
    assert_eq!(db.count("licenses"), 1);

    std::fs::remove_file(db.url()).unwrap();
    output(&mut keystile(&db, "restore backup.db")).unwrap();
    assert_eq!(db.count("licenses"), 1);
}

#[test]
fn a_file_that_is_no_whole_backup_changes_nothing() {
    let db = Database::sqlite();
    backed_up(&db).0.server.terminate();
    let whole = std::fs::read(db.file("backup.db")).unwrap();

    let mut holed = whole.clone();
    holed[40_960..49_152].fill(0);
    let other = Database::sqlite();
    other.execute("CREATE TABLE invoices (id BIGINT)");

    for (contents, cause) in [
        (&whole[..whole.len() / 2], "damaged"),
        (&holed[..], "damaged"),
        (b"key,email\n".as_slice(), "not a database"),
        (b"", "holds no Keystile data"),
        (
            &std::fs::read(other.url()).unwrap(),
            "another program's tables",
        ),
    ] {
        std::fs::write(db.file("bad.db"), contents).unwrap();
        assert_has(&failure(&mut keystile(&db, "restore bad.db")), cause);
    }

    assert_has(
        &failure(&mut keystile(&db, "restore absent.db")),
        "No such file",
    );
    assert_has(
        &failure(&mut keystile(&db, "restore keystile.db")),
        "the database itself",
    );
    assert_eq!(
        names_in(db.folder()),
        ["backup.db", "bad.db", "keystile.db"]
    );
}

#[test]
fn a_backup_under_another_secret_key_is_not_restored() {
    let db = Database::sqlite();
    Process::start(&db, &[("KEYSTILE_SECRET_KEY", SECRET_KEY)]).terminate();
    output(&mut keystile(&db, "backup backup.db")).unwrap();
    let other_key = output(&mut keystile(&db, "secrets generate")).unwrap();

    let message =
        failure(keystile(&db, "restore backup.db").env("KEYSTILE_SECRET_KEY", other_key.trim()));

    assert_has(&message, "encrypted with another key");
}

#[test]
fn a_backup_of_an_earlier_release_is_restored_and_then_migrated() {
    let (backup, db) = (Database::sqlite(), Database::sqlite());
    backup.load_release("0.1.0");

    output(keystile(&db, "restore").arg(backup.url())).unwrap();
    Process::start(&db, &[]).terminate();

    assert_eq!(db.count("licenses"), backup.count("licenses"));
}

#[test]
fn a_restore_leaves_the_database_to_its_owner_when_run_as_root() {
    let db = Database::sqlite();
    backed_up(&db).0.server.terminate();
    std::os::unix::fs::chown(db.url(), Some(4321), Some(4321)).unwrap();

    output(&mut keystile(&db, "restore backup.db")).unwrap();

    assert_eq!(db.file("keystile.db").metadata().unwrap().uid(), 4321);
}

#[test]
fn a_restore_into_postgres_points_to_copy() {
    let db = Database::postgres();
    backed_up(&db);

    assert_has(
        &failure(&mut keystile(&db, "restore backup.db")),
        "keystile copy",
    );
}

#[test]
fn a_row_that_was_removed_by_hand_does_not_make_a_backup_damaged() {
    let (backup, db) = (Database::sqlite(), Database::sqlite());
    backup.load_release("0.1.0");
    backup.execute("PRAGMA foreign_keys = OFF; DELETE FROM items");

    output(keystile(&db, "restore").arg(backup.url())).unwrap();

    assert_eq!(db.count("licenses"), backup.count("licenses"));
}

#[test]
fn a_restore_follows_a_link_whose_file_is_gone() {
    let (db, volume) = (Database::sqlite(), Database::sqlite());
    backed_up(&volume).0.server.terminate();
    std::fs::remove_file(volume.url()).unwrap();
    std::os::unix::fs::symlink(volume.url(), db.url()).unwrap();

    output(keystile(&db, "restore").arg(volume.file("backup.db"))).unwrap();

    assert_eq!(volume.count("licenses"), 1);
}

#[test]
fn a_restore_reads_a_killed_servers_files_without_changing_them() {
    let (source, db) = (Database::sqlite(), Database::sqlite());
    kill(&mut backed_up(&source).0);
    let files =
        || ["keystile.db", "keystile.db-wal"].map(|name| std::fs::read(source.file(name)).unwrap());
    let before = files();

    output(keystile(&db, "restore").arg(source.url())).unwrap();

    assert_eq!(db.count("licenses"), 1);
    assert!(files() == before);
}
