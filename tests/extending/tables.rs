//! A team's own tables.

use app::Keystile;
use diesel::prelude::*;
use diesel_migrations::{EmbeddedMigrations, embed_migrations};
use domain::{Error, Fault, Outcome, UnitOfWork};
use storage_diesel::{Migrations, run_query};
use testkit::TestServer;

use crate::support::*;

on_both_empty_databases!(
    a_later_start_applies_only_the_new_migrations,
    a_migration_that_fails_changes_nothing,
    a_migration_that_breaks_a_reference_is_refused,
    an_older_program_refuses_a_teams_newer_tables,
    keystile_itself_serves_a_database_with_a_teams_tables,
    a_migration_that_diesel_ran_stops_no_start_and_is_not_run_again,
    a_diesel_transaction_is_undone_with_its_unit,
    a_unit_that_reads_cannot_write,
    a_failed_query_that_is_ignored_undoes_its_unit,
    a_query_that_panics_leaves_its_connection_usable,
);

diesel::table! {
    notes (text) {
        text -> Text,
    }
}

const FIRST: EmbeddedMigrations = embed_migrations!("extending/migrations/first");
const SECOND: EmbeddedMigrations = embed_migrations!("extending/migrations/second");
const BROKEN: EmbeddedMigrations = embed_migrations!("extending/migrations/broken");
const REBUILDING: EmbeddedMigrations = embed_migrations!("extending/migrations/rebuilding");
const ORPHANING: EmbeddedMigrations = embed_migrations!("extending/migrations/orphaning");

pub(super) fn first_version() -> Keystile {
    Keystile::new().with_migrations(Migrations::new("notes", FIRST, FIRST))
}

fn second_version() -> Keystile {
    Keystile::new().with_migrations(Migrations::new("notes", SECOND, SECOND))
}

fn refusal(db: &Database, keystile: Keystile) -> String {
    let started = keystile.start(["--listen", "127.0.0.1:0", "--database-url", db.url()]);
    format!("{:#}", started.err().unwrap())
}

fn add_note(unit: &mut UnitOfWork, text: &str) -> Result<usize, Fault> {
    let insert = diesel::insert_into(notes::table).values(notes::text.eq(text));
    run_query!(unit, |conn| insert.execute(conn))
}

fn a_later_start_applies_only_the_new_migrations(db: &Database) {
    drop(TestServer::on(db, first_version()));
    db.execute("INSERT INTO notes VALUES ('kept')");

    drop(TestServer::on(db, second_version()));

    assert_eq!(db.count("notes WHERE text = 'kept' AND author IS NULL"), 1);
}

#[test]
fn a_sqlite_file_is_backed_up_before_a_teams_migration() {
    let db = Database::sqlite();
    let backups = || {
        std::fs::read_dir(db.folder())
            .unwrap()
            .flatten()
            .filter(|file| file.path().extension().is_some_and(|end| end == "bak"))
            .count()
    };
    drop(TestServer::on(&db, first_version()));
    drop(TestServer::on(&db, first_version()));
    assert_eq!(backups(), 0);

    drop(TestServer::on(&db, second_version()));

    assert_eq!(backups(), 1);
}

#[test]
fn rebuilding_a_sqlite_table_keeps_the_rows_that_refer_to_it() {
    let db = Database::sqlite();
    let migrations = Migrations::new("pets", REBUILDING, REBUILDING);

    drop(TestServer::on(
        &db,
        Keystile::new().with_migrations(migrations),
    ));

    assert_eq!(db.count("pets"), 1);
}

fn a_migration_that_breaks_a_reference_is_refused(db: &Database) {
    let migrations = Migrations::new("pets", ORPHANING, ORPHANING);

    assert!(refusal(db, Keystile::new().with_migrations(migrations)).contains("pets"));
}

fn a_migration_that_fails_changes_nothing(db: &Database) {
    let broken = Migrations::new("notes", BROKEN, BROKEN);

    let refusal = refusal(db, Keystile::new().with_migrations(broken));

    assert!(refusal.contains("2040-02-01-000000_broken"), "{refusal}");
    assert_eq!(db.tables(), [""; 0]);
}

fn an_older_program_refuses_a_teams_newer_tables(db: &Database) {
    drop(TestServer::on(db, second_version()));

    assert!(refusal(db, first_version()).contains("migration notes 20400201000000"));
}

fn keystile_itself_serves_a_database_with_a_teams_tables(db: &Database) {
    drop(TestServer::on(db, second_version()));

    let shop = Shop::open(db);

    assert_eq!(shop.validate(&shop.key(), "a").decision(), "ok");
}

fn a_migration_that_diesel_ran_stops_no_start_and_is_not_run_again(db: &Database) {
    drop(TestServer::on(db, Keystile::new()));
    db.execute(
        "CREATE TABLE notes (text TEXT PRIMARY KEY NOT NULL);
         INSERT INTO __diesel_schema_migrations (version) VALUES ('20400101000000')",
    );

    drop(TestServer::on(db, Keystile::new()));
    drop(TestServer::on(db, second_version()));

    assert_eq!(db.count("notes WHERE author IS NULL"), 0);
}

fn a_diesel_transaction_is_undone_with_its_unit(db: &Database) {
    let server = TestServer::on(db, first_version());

    let undone: Outcome<()> = server.context().write(|unit| {
        let insert = diesel::insert_into(notes::table).values(notes::text.eq("a"));
        run_query!(unit, |conn| conn.transaction(|conn| insert.execute(conn)))?;
        Err(Error::Failed(Fault::internal("later")))
    });

    assert_eq!(undone.wait(), Err(Fault::internal("later")));
    assert_eq!(db.count("notes"), 0);
}

fn a_unit_that_reads_cannot_write(db: &Database) {
    let server = TestServer::on(db, first_version());

    let read: Outcome<usize> = server.context().read(|unit| Ok(add_note(unit, "a")?));

    assert!(read.wait().is_err());
    assert_eq!(db.count("notes"), 0);
}

fn a_failed_query_that_is_ignored_undoes_its_unit(db: &Database) {
    let server = TestServer::on(db, first_version());

    let written: Outcome<()> = server.context().write(|unit| {
        add_note(unit, "a")?;
        let _duplicate = add_note(unit, "a");
        Ok(())
    });

    assert!(written.wait().is_err());
    assert_eq!(db.count("notes"), 0);
}

fn a_query_that_panics_leaves_its_connection_usable(db: &Database) {
    let server = TestServer::on(db, first_version());
    let cx = server.context();

    for number in 0..20 {
        let panicked: Outcome<()> = cx.write(|unit| {
            Ok(storage_diesel::with_connection(unit, |_| {
                panic!("a bug in a query, on purpose")
            })?)
        });
        assert!(panicked.wait().is_err());

        let written: Outcome<usize> =
            cx.write(move |unit| Ok(add_note(unit, &number.to_string())?));
        assert_eq!(written.wait(), Ok(Ok(1)));
    }
}
