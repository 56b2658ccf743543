//! Starts that would serve the wrong data, or be half able.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection};
use xtask::programs::{self, output};

use crate::support::*;

on_both_empty_databases!(
    a_line_break_after_the_url_does_not_matter,
    a_backup_can_be_read_from_a_read_only_folder,
);

fn serve_at(db: &Database, url: &str) -> Command {
    let mut command = keystile(db, "serve");
    command.env("KEYSTILE_DATABASE_URL", url);
    command
}

fn set_mode(path: impl AsRef<std::path::Path>, mode: u32) {
    std::fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

/// Runs the binary as a user who owns `db`'s folder, and whom permissions bind as they do not root.
struct OrdinaryUser(tempfile::TempDir);

impl OrdinaryUser {
    fn new() -> Self {
        let home = tempfile::tempdir().unwrap();
        std::fs::copy(binary(), home.path().join("keystile")).unwrap();
        set_mode(&home, 0o777);
        Self(home)
    }

    fn keystile(&self, db: &Database, arguments: &str) -> Command {
        let mut command = Command::new(self.0.path().join("keystile"));
        if let Some((user, group)) = programs::user_in_place_of_root().unwrap() {
            let owner = format!("{user}:{group}");
            output(Command::new("chown").args(["-R", &owner]).arg(db.folder())).unwrap();
            command.uid(user).gid(group);
        }
        on_database(command, db, arguments)
    }
}

#[test]
fn a_new_schema_that_hides_the_tables_on_postgres_is_named() {
    let db = Database::postgres();
    let mut shop = Shop::open(&db);
    let key = shop.key();
    db.execute("CREATE SCHEMA keystile");

    for command in ["serve", "token create --name a", "backup copy.db"] {
        let message = failure(&mut keystile(&db, command));
        assert_has(&message, "in the schema `public`");
        assert_has(&message, "SET search_path = public");
    }
    assert_eq!(db.count("pg_tables WHERE schemaname = 'keystile'"), 0);

    db.execute(&format!(
        "ALTER DATABASE {} SET search_path = public",
        db.name()
    ));
    shop.restart(&db);
    assert_eq!(shop.status(&key).decision(), "ok");
}

#[test]
fn empty_tables_that_hide_the_real_ones_on_postgres_are_not_served() {
    let db = Database::postgres();
    Shop::open(&db).server.terminate();
    db.execute("CREATE SCHEMA keystile");

    // A schema that the URL names is meant.
    let url = format!("{}?options=-csearch_path%3Dkeystile", db.url());
    Process::start(&db, &[("KEYSTILE_DATABASE_URL", &url)]).terminate();

    assert_has(
        &failure(&mut keystile(&db, "serve")),
        "in the schema `public`",
    );
}

fn latin1_database() -> Database {
    let db = Database::postgres();
    let cluster = std::env::var("KEYSTILE_TEST_POSTGRES").unwrap();
    let mut connection = PgConnection::establish(&cluster).unwrap();

    let name = db.name();
    connection
        .batch_execute(&format!("DROP DATABASE {name} WITH (FORCE)"))
        .unwrap();
    let create = format!("CREATE DATABASE {name} ENCODING LATIN1 LOCALE 'C' TEMPLATE template0");
    connection.batch_execute(&create).unwrap();
    db
}

#[test]
fn a_new_latin1_database_on_postgres_is_refused() {
    let db = latin1_database();

    assert_has(
        &failure(&mut keystile(&db, "serve")),
        "its encoding is LATIN1",
    );
    assert!(db.tables().is_empty());
}

#[test]
fn a_latin1_database_with_data_on_postgres_keeps_opening_and_can_be_left() {
    let (db, target) = (latin1_database(), Database::postgres());
    let dump = include_str!("../promises/releases/0.1.0/postgres.sql");
    db.execute(&dump.replace(|c| c > 'ÿ', "?"));

    let server = Process::start(&db, &[]);
    output(&mut keystile(&db, &format!("copy --to {}", target.url()))).unwrap();

    assert_has(&server.log(), "LATIN1");
    assert_eq!(target.count("licenses"), db.count("licenses"));
}

#[test]
fn a_sqlite_url_that_would_make_an_oddly_named_file_is_refused() {
    let db = Database::sqlite();

    for (url, cause) in [
        ("sqlite://a.db?mode=rwc", "options after `?`"),
        ("a.db?cache=shared", "options after `?`"),
        ("sqlite://a%20b.db", "`%`"),
        ("\"a.db\"", "quotes or spaces"),
        ("a.db ", "quotes or spaces"),
        ("$DATABASE_URL", "a variable"),
        ("a.db # the keys", "a comment"),
        ("a.db\nb.db", "control character"),
    ] {
        assert_has(&failure(&mut serve_at(&db, url)), cause);
    }

    assert_eq!(db.folder().read_dir().unwrap().count(), 0);
}

#[test]
fn a_file_that_has_an_odd_name_already_keeps_opening() {
    let db = Database::sqlite();
    let mut shop = Shop::open(&db);
    let key = shop.key();
    shop.server.terminate();

    for name in ["a.db?mode=rwc", "a.db\n"] {
        std::fs::copy(db.url(), db.file(name)).unwrap();
        shop.move_to(Process::spawn(&mut serve_at(
            &db,
            &format!("sqlite://{name}"),
        )));

        assert_eq!(shop.status(&key).decision(), "ok");
    }
}

fn a_line_break_after_the_url_does_not_matter(db: &Database) {
    let mut shop = Shop::open(db);
    let key = shop.key();

    shop.move_to(Process::spawn(&mut serve_at(
        db,
        &format!("{}\r\n", db.url()),
    )));

    assert_eq!(shop.status(&key).decision(), "ok");
}

#[test]
fn a_sqlite_file_log_or_folder_that_is_read_only_is_refused() {
    let db = Database::sqlite();
    let user = OrdinaryUser::new();
    drop(Shop::open(&db));

    for (name, mode) in [
        ("keystile.db", 0o400),
        ("keystile.db-wal", 0o400),
        ("", 0o500),
    ] {
        let path = db.file(name);
        set_mode(&path, mode);
        let message = failure(&mut user.keystile(&db, "serve"));
        set_mode(&path, mode | 0o200);

        let path = path.display().to_string();
        assert_has(
            &message,
            &format!("cannot write to {}", path.trim_end_matches('/')),
        );
    }
}

fn a_backup_can_be_read_from_a_read_only_folder(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    let user = OrdinaryUser::new();
    let backup = Database::sqlite();
    output(&mut keystile(db, &format!("backup {}", backup.url()))).unwrap();

    // Versions 1 and 2 are those of a file without a log and with one, as 0.1.0 made of PostgreSQL.
    let mut bytes = std::fs::read(backup.url()).unwrap();
    assert_eq!(bytes[18..20], [1, 1]);
    for version in [1, 2] {
        bytes[18..20].fill(version);
        std::fs::write(backup.url(), &bytes).unwrap();
        let copy = format!("copy --to {}/{version}.db", user.0.path().display());
        let export = format!("export --item {}", shop.item);

        set_mode(backup.folder(), 0o500);
        let copied = output(&mut user.keystile(&backup, &copy));
        let exported = output(&mut user.keystile(&backup, &export));
        set_mode(backup.folder(), 0o700);

        copied.unwrap();
        assert_has(&exported.unwrap(), &key.text);
    }
}

#[test]
fn a_second_install_on_postgres_starts_with_a_role_and_schema_of_its_own() {
    let db = Database::postgres();
    Shop::open(&db).server.terminate();
    let role = db.name();
    db.execute(&format!(
        "CREATE ROLE {role} LOGIN SUPERUSER; CREATE SCHEMA shop2; ALTER ROLE {role} SET search_path = shop2"
    ));

    Process::spawn(&mut serve_at(
        &db,
        &db.url().replace("keystile@", &format!("{role}@")),
    ))
    .terminate();

    assert_eq!(db.count("shop2.projects"), 0);
    assert_eq!(db.count("public.projects"), 1);
}
