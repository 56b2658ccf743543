//! Settings as containers and hosting platforms give them.

use xtask::programs::output;

use crate::support::*;

/// Writes `value` as a file of secrets holds it, and returns the path.
fn in_file(db: &Database, name: &str, value: &str) -> String {
    std::fs::write(db.file(name), format!("{value}\n")).unwrap();
    db.file(name).display().to_string()
}

#[test]
fn the_database_url_is_read_from_a_file() {
    let (db, other) = (Database::sqlite(), Database::sqlite());
    let mut command = keystile(&db, "token create --name a");
    command.env_remove("KEYSTILE_DATABASE_URL");

    output(command.env(
        "KEYSTILE_DATABASE_URL_FILE",
        in_file(&db, "url", other.url()),
    ))
    .unwrap();

    assert_eq!(other.count("api_tokens"), 1);
}

#[test]
fn a_flag_wins_over_the_variable_of_its_twin() {
    let [db, by_flag, by_file] = [(); 3].map(|()| Database::sqlite());
    let file = in_file(&db, "url", by_file.url());
    let create = || keystile(&db, "token create --name a");

    output(create().args(["--database-url-file", &file])).unwrap();
    output(
        create()
            .args(["--database-url", by_flag.url()])
            .env("KEYSTILE_DATABASE_URL_FILE", &file),
    )
    .unwrap();

    assert_eq!(by_file.count("api_tokens"), 1);
    assert_eq!(by_flag.count("api_tokens"), 1);
}

#[test]
fn secret_keys_are_read_from_files() {
    let db = Database::sqlite();
    let new_key = output(&mut keystile(&db, "secrets generate")).unwrap();
    let (old, new) = (
        in_file(&db, "old", SECRET_KEY),
        in_file(&db, "new", &new_key),
    );
    Process::start(&db, &[("KEYSTILE_SECRET_KEY_FILE", &old)]).terminate();

    let mut rotate = keystile(&db, "secrets rotate");
    rotate.env("KEYSTILE_SECRET_KEY_FILE", &old);
    output(rotate.env("KEYSTILE_NEW_SECRET_KEY_FILE", &new)).unwrap();

    let message = failure(keystile(&db, "serve").env("KEYSTILE_SECRET_KEY", SECRET_KEY));
    assert_has(&message, "another key");
    Process::start(&db, &[("KEYSTILE_SECRET_KEY", new_key.trim())]).terminate();
}

#[test]
fn the_smtp_url_is_read_from_a_file() {
    let db = Database::sqlite();
    let mailbox = Mailbox::start(0);
    let file = in_file(&db, "smtp", &mailbox.url);
    let shop = Shop::with_settings(
        &db,
        &[
            ("KEYSTILE_SMTP_URL_FILE", &file),
            ("KEYSTILE_MAIL_FROM", "keys@example.com"),
            ("KEYSTILE_PUBLIC_URL", "https://keys.example.com"),
        ],
    );

    shop.sell("order-1", json!({})).expect(201);

    assert_eq!(mailbox.wait_for(1).len(), 1);
}

#[test]
fn a_file_that_is_missing_empty_wrong_or_doubled_stops_the_start_and_is_named() {
    let db = Database::sqlite();
    let key = "KEYSTILE_SECRET_KEY_FILE";

    for (variable, file, cause) in [
        (key, "hunter2".to_owned(), "cannot read"),
        (key, in_file(&db, "empty", ""), "is empty"),
        (key, in_file(&db, "wrong", "hunter2"), "32 bytes"),
        (
            "KEYSTILE_DATABASE_URL_FILE",
            in_file(&db, "url", "a.db"),
            "both set",
        ),
    ] {
        let message = failure(keystile(&db, "serve").env(variable, file));

        assert_has(&message, variable);
        assert_has(&message, cause);
        assert!(!message.contains("hunter2"), "{message}");
    }
}

#[test]
fn a_platforms_database_url_draws_a_warning_unless_ours_is_set() {
    let db = Database::sqlite();
    let mut command = keystile(&db, "serve");
    command.env("DATABASE_URL", "postgres://ada:hunter2@127.0.0.1:1/keys");
    assert!(!Process::spawn(&mut command).log().contains("is not used"));

    let log = Process::spawn(command.env_remove("KEYSTILE_DATABASE_URL")).log();

    assert_has(&log, "DATABASE_URL is not used");
    assert!(!log.contains("hunter2"), "{log}");
}
