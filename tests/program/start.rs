//! Starting: the demo, settings, and databases that must be left alone.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use xtask::programs::output;

use crate::support::*;

on_both_empty_databases!(
    a_newer_database_is_refused_and_untouched,
    another_programs_database_is_refused,
    a_command_that_needs_data_makes_no_database,
    only_serve_migrates_an_older_database_and_backs_sqlite_up_first
);

#[test]
fn the_demo_prints_a_token_and_a_curl_line_that_work() {
    let db = Database::sqlite();
    let mut counts = Vec::new();

    for _ in 0..2 {
        let mut server =
            Process::spawn(keystile(&db, "serve --demo").env_remove("KEYSTILE_DATABASE_URL"));
        let admin =
            Api::new(format!("{}/api/v1/admin", server.url)).with_token(&server.printed("kst_"));

        let reply = output(
            Command::new("sh")
                .args(["-c", &server.printed("curl ")])
                .env("no_proxy", "*"),
        )
        .unwrap();
        let reply: Value = reply.parse().unwrap();
        assert_eq!(reply["valid"], true);
        assert_eq!(reply["license"]["max_activations"], 3);
        assert_eq!(admin.all("/projects")[0]["verification_enabled"], true);

        counts.push((admin.all("/projects").len(), admin.all("/keys").len()));
    }
    assert_eq!(counts[0], counts[1]);
    assert!(!db.file("keystile.db").exists());

    for file in ["keystile-demo.db", "keystile-demo.db-wal"] {
        assert_eq!(
            db.file(file).metadata().unwrap().permissions().mode() & 0o777,
            0o600
        );
    }
}

#[test]
fn a_token_made_before_the_first_serve_works() {
    let db = Database::sqlite();

    let made = keystile(&db, "token create --name first --role viewer")
        .env_remove("KEYSTILE_DATABASE_URL")
        .output()
        .unwrap();
    let token = String::from_utf8(made.stdout).unwrap();
    assert_eq!(token.lines().count(), 1);
    assert!(
        String::from_utf8(made.stderr)
            .unwrap()
            .contains("keystile.db")
    );

    let server = Process::start(
        &db,
        &[("KEYSTILE_DATABASE_URL", &format!("sqlite://{}", db.url()))],
    );
    assert_eq!(
        Api::new(&server.url)
            .with_token(token.trim())
            .all("/api/v1/admin/tokens")[0]["role"],
        "viewer"
    );
}

#[test]
fn a_token_for_an_unknown_project_is_refused() {
    let db = Database::sqlite();
    let _server = Process::start(&db, &[]);
    let command = format!("token create --name a --project {}", uuid::Uuid::nil());

    assert!(failure(&mut keystile(&db, &command)).contains("no such project"));
}

#[test]
fn a_bad_setting_stops_the_start_and_is_named() {
    let db = Database::sqlite();
    for (variable, value) in [
        (
            "KEYSTILE_DATABASE_URL",
            "mysql://ada:hunter2@127.0.0.1/keys",
        ),
        ("KEYSTILE_LISTEN", "eighty"),
        ("KEYSTILE_PUBLIC_URL", "keys.example.com"),
        ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1000001"),
        ("KEYSTILE_RATE_LIMIT_BURST", "many"),
        ("KEYSTILE_RATE_LIMIT_EXEMPT", "10.0.0.0/33"),
        ("KEYSTILE_TRUSTED_PROXIES", "proxy"),
        ("KEYSTILE_KEEP_ALIVE_SECONDS", "-1"),
        ("KEYSTILE_EVENT_RETENTION_DAYS", "0"),
        ("KEYSTILE_BACKUP_DIR", "/dev/null/backups"),
        ("KEYSTILE_BACKUP_KEEP", "0"),
        ("KEYSTILE_LOG_FORMAT", "xml"),
        ("KEYSTILE_WEBHOOK_ALLOW", "lan"),
        ("KEYSTILE_SECRET_KEY", "hunter2"),
        ("KEYSTILE_SECRET_KEY", ""),
    ] {
        let message = failure(keystile(&db, "serve").env(variable, value));
        assert!(message.contains(variable), "{message}");
        assert!(!message.contains("hunter2"), "{message}");
    }

    assert_eq!(db.folder().read_dir().unwrap().count(), 0);
}

#[test]
fn a_missing_or_bad_mail_setting_stops_the_start_and_is_named() {
    let db = Database::sqlite();
    let mail = [
        ("KEYSTILE_SMTP_URL", "smtp://ada:hunter2@127.0.0.1"),
        ("KEYSTILE_MAIL_FROM", "a@example.com"),
        ("KEYSTILE_PUBLIC_URL", "http://a.example"),
    ];

    for (variable, _) in mail {
        assert!(failure(keystile(&db, "serve").envs(mail).env_remove(variable)).contains(variable));

        let message = failure(
            keystile(&db, "serve")
                .envs(mail)
                .env(variable, "imap://ada:hunter2@"),
        );
        assert!(message.contains(variable), "{message}");

        if variable != "KEYSTILE_PUBLIC_URL" {
            assert!(!message.contains("hunter2"), "{message}");
        }
    }

    assert_eq!(db.folder().read_dir().unwrap().count(), 0);
}

#[test]
fn an_unreachable_database_is_named_without_its_password() {
    let db = Database::sqlite();
    let place = format!("127.0.0.1:{}/keys", xtask::programs::free_port().unwrap());

    for password in ["hunter2", "hunter2%zz"] {
        let message = failure(keystile(&db, "serve").env(
            "KEYSTILE_DATABASE_URL",
            format!("postgres://ada:{password}@{place}"),
        ));
        assert!(
            message.contains(&format!("postgres://ada@{place}")),
            "{message}"
        );
        assert!(!message.contains("hunter2"), "{message}");
    }
}

#[test]
fn a_database_url_that_requires_tls_names_the_feature_for_it() {
    let db = Database::sqlite();
    let place = format!("127.0.0.1:{}/keys", xtask::programs::free_port().unwrap());

    let message = failure(keystile(&db, "serve").env(
        "KEYSTILE_DATABASE_URL",
        format!("postgres://{place}?sslmode=require"),
    ));

    assert!(message.contains("postgres-tls"), "{message}");
}

fn a_newer_database_is_refused_and_untouched(db: &Database) {
    Shop::open(db).server.terminate();
    db.execute("INSERT INTO __diesel_schema_migrations (version) VALUES ('9999')");

    let state = || {
        (
            std::fs::read(db.url()).ok(),
            db.count("events"),
            db.count("__diesel_schema_migrations"),
        )
    };

    let before = state();
    for command in ["serve", "serve --demo", "token create --name a"] {
        assert!(failure(&mut keystile(db, command)).contains("newer version of Keystile"));
    }

    assert!(before == state());
}

fn only_serve_migrates_an_older_database_and_backs_sqlite_up_first(db: &Database) {
    db.load_release("0.1.0");
    let licenses = db.count("licenses");

    for command in ["token create --name a", "backup copy.db"] {
        assert!(failure(&mut keystile(db, command)).contains("older version"));
    }

    Process::start(db, &[]);
    assert_eq!(db.count("licenses"), licenses);
    assert_eq!(db.count("setup_links"), 0);

    let files = db
        .folder()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let backups: Vec<_> = files
        .filter(|path| path.extension().is_some_and(|it| it == "bak"))
        .collect();
    assert_eq!(backups.len(), usize::from(db.is_sqlite()));

    for backup in backups {
        assert_eq!(
            backup.metadata().unwrap().permissions().mode() & 0o777,
            0o600
        );

        let before = Database::sqlite();
        std::fs::copy(backup, before.url()).unwrap();
        assert_eq!(before.count("licenses"), licenses);
        assert!(!before.tables().contains(&"setup_links".to_owned()));
    }
}

fn a_command_that_needs_data_makes_no_database(db: &Database) {
    std::fs::write(db.file("keys.txt"), "KEY-1").unwrap();
    let item = uuid::Uuid::nil();

    for command in [
        format!("import keys.txt --item {item}"),
        format!("export --item {item}"),
        "user reset-password ada@example.com".into(),
    ] {
        assert!(failure(&mut keystile(db, &command)).contains("does not exist or is empty"));
    }

    assert!(!db.file("keystile.db").exists());
    assert!(db.tables().is_empty());
}

fn another_programs_database_is_refused(db: &Database) {
    db.execute("CREATE TABLE invoices (id BIGINT)");

    assert!(
        failure(&mut keystile(db, "serve"))
            .contains("another program's tables, such as `invoices`")
    );
}

#[test]
fn the_openapi_command_prints_what_is_served() {
    let db = Database::sqlite();
    let printed: Value = output(&mut keystile(&db, "openapi"))
        .unwrap()
        .parse()
        .unwrap();

    assert_eq!(
        Api::new(&Process::start(&db, &[]).url)
            .get("/openapi.json")
            .expect(200),
        printed
    );

    for reference in printed.to_string().split("\"$ref\":\"#").skip(1) {
        let pointer = reference.split('"').next().unwrap();
        assert!(
            printed.pointer(pointer).is_some(),
            "{pointer} is not defined"
        );
    }
}
