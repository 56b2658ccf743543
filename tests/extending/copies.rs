//! A team's own tables in a backup or a copy.

use app::Keystile;
use diesel_migrations::{EmbeddedMigrations, embed_migrations};
use storage_diesel::{CopyOptions, Migrations};
use testkit::TestServer;

use super::tables::first_version;
use crate::support::*;

on_both_empty_databases!(
    a_trigger_fires_only_for_rows_that_come_after_the_copy,
    a_copy_without_a_place_for_a_table_or_column_is_refused,
    a_copy_says_what_it_was_told_to_leave_out,
    values_of_every_type_survive_a_copy_there_and_back,
    a_serial_column_goes_on_counting_after_a_copy,
);

const TYPED_SQLITE: EmbeddedMigrations = embed_migrations!("extending/migrations/sqlite");
const TYPED_POSTGRES: EmbeddedMigrations = embed_migrations!("extending/migrations/postgres");

/// A database with the table `notes`, and a column of the team's in Keystile's `items`.
fn with_additions(db: &Database) {
    drop(TestServer::on(db, first_version()));
    db.execute("ALTER TABLE items ADD COLUMN colour TEXT");
}

fn a_copy_without_a_place_for_a_table_or_column_is_refused(db: &Database) {
    with_additions(db);
    let target = Database::sqlite();

    let copy = keystile(db, &format!("copy --to {}", target.url()))
        .output()
        .unwrap();

    let message = String::from_utf8_lossy(&copy.stderr);
    assert!(!copy.status.success());
    assert!(
        message.contains("`--leave-out items.colour,notes`"),
        "{message}"
    );
    assert_eq!(target.count("projects"), 0);
}

fn a_copy_says_what_it_was_told_to_leave_out(db: &Database) {
    with_additions(db);
    let target = Database::sqlite();

    let command = format!("copy --to {} --leave-out items.colour,notes", target.url());
    let copy = keystile(db, &command).output().unwrap();

    let message = String::from_utf8_lossy(&copy.stderr);
    assert!(
        message.contains("Copied all but items.colour, notes"),
        "{message}"
    );
    assert_eq!(target.count("items"), 1);
}

#[test]
fn a_backup_of_postgres_drops_no_table_silently() {
    let db = Database::postgres();
    with_additions(&db);

    let backup = keystile(&db, "backup backup.db").output().unwrap();

    assert!(String::from_utf8_lossy(&backup.stderr).contains("notes"));
    assert!(!db.file("backup.db").exists());
}

fn typed_migrations() -> Migrations {
    Migrations::new("typed", TYPED_SQLITE, TYPED_POSTGRES)
}

fn typed_source() -> Database {
    let db = Database::sqlite();
    drop(TestServer::on(
        &db,
        Keystile::new().with_migrations(typed_migrations()),
    ));
    db.execute(
        r#"INSERT INTO plans VALUES ('it''s é', 0, 19.99);
        INSERT INTO accounts VALUES
            (7, 'it''s é', '\x00', x'00ff', TRUE, 0.1, '2040-06-26 12:00:00.5'),
            (9007199254740993, 'seeded', '007', x'', FALSE, -1e300, NULL),
            (8, 'seeded', NULL, NULL, NULL, NULL, NULL)"#,
    );
    db
}

fn copy_typed(source: &Database, target: &Database) {
    let mut options = CopyOptions::default();
    options.migrations.push(typed_migrations());

    let (source, target) = (source.url().parse().unwrap(), target.url().parse().unwrap());
    assert_eq!(
        storage_diesel::copy_with(&source, &target, &options).unwrap(),
        [""; 0]
    );
}

fn values_of_every_type_survive_a_copy_there_and_back(db: &Database) {
    let (source, back) = (typed_source(), Database::sqlite());

    copy_typed(&source, db);
    copy_typed(db, &back);

    assert_eq!(back.contents(), source.contents());
}

fn a_serial_column_goes_on_counting_after_a_copy(db: &Database) {
    copy_typed(&typed_source(), db);

    db.execute("INSERT INTO accounts (plan) VALUES ('seeded')");

    assert_eq!(db.count("accounts WHERE id = 9007199254740994"), 1);
}

fn a_trigger_fires_only_for_rows_that_come_after_the_copy(db: &Database) {
    copy_typed(&typed_source(), db);

    db.execute("INSERT INTO accounts (plan) VALUES ('seeded')");

    assert_eq!(db.count("plans WHERE name = 'seeded' AND accounts = 3"), 1);
}

#[test]
fn a_backup_of_postgres_rounds_no_number() {
    let db = Database::postgres();
    copy_typed(&typed_source(), &db);
    db.execute("UPDATE plans SET price = 12345678901234567890.0123456789");
    let mut options = CopyOptions::default();
    options.migrations.push(typed_migrations());

    let backup =
        storage_diesel::back_up_with(&db.url().parse().unwrap(), &db.file("backup.db"), &options);

    assert!(
        backup
            .unwrap_err()
            .to_string()
            .contains(r#""plans"."price""#)
    );
}

#[test]
fn a_backup_of_postgres_names_the_schemas_that_it_lacks() {
    let db = Database::postgres();
    drop(TestServer::on(&db, Keystile::new()));
    db.execute("CREATE SCHEMA crm; CREATE TABLE crm.leads (name TEXT)");

    let backup = keystile(&db, "backup backup.db").output().unwrap();

    assert!(String::from_utf8_lossy(&backup.stderr).contains("It lacks crm.*."));
}
