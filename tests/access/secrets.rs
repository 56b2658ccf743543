//! Secrets that are encrypted at rest.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use xtask::programs::output;

use crate::support::*;

on_both_empty_databases!(
    earlier_secrets_are_encrypted_and_still_work,
    new_secrets_are_stored_encrypted,
    a_wrong_or_missing_key_stops_the_start_and_changes_nothing,
    rotating_moves_to_a_new_key,
    rotating_to_none_gives_back_what_was_stored,
    rotating_from_a_wrong_key_changes_nothing,
    a_backup_and_a_copy_stay_encrypted,
    a_server_with_a_former_key_stores_no_secret,
    a_server_without_the_key_takes_no_encrypted_value_for_a_secret,
    a_secret_that_is_moved_to_another_row_does_not_decrypt,
    a_password_is_reset_without_the_key,
    a_crash_while_encrypting_or_rotating_loses_no_secret,
);

const KEY: &str = "KEYSTILE_SECRET_KEY";
const OTHER_KEY: &str = "QW5vdGhlciBrZXkgdGhhdCB0aGUgdGVzdHMgdXNlLi4=";

/// A shop with one secret of each kind, whose server has stopped.
struct Stored {
    shop: Shop,
    receiver: Receiver,
    webhook_secret: String,
    app: Authenticator,
    public_keys: Value,
}

impl Stored {
    fn new(db: &Database, settings: &[(&str, &str)]) -> Self {
        let mut shop = Shop::with_settings(db, &[settings, &[Receiver::ALLOW]].concat());
        let receiver = Receiver::start(|_| 200);
        let webhook_secret = text(&shop.add_webhook(&receiver, json!(["key.issued"]))["secret"]);
        assert!(with_password(db, "user create ada@example.com", PASSWORD));
        let ada = shop
            .root
            .with_login(&shop.root.try_sign_in("ada@example.com", PASSWORD));
        let app = ada.enrol(chrono::Utc::now()).app;
        let public_keys = shop
            .public
            .get(&format!("/items/{}/jwks.json", shop.item))
            .expect(200);

        shop.server.terminate();
        Self {
            shop,
            receiver,
            webhook_secret,
            app,
            public_keys,
        }
    }

    /// Serves `db` with `key`, and uses each secret.
    fn assert_usable(&mut self, db: &Database, key: &str) {
        self.shop
            .move_to(Process::start(db, &[(KEY, key), Receiver::ALLOW]));
        let shop = &self.shop;
        let now = chrono::Utc::now();

        let sale = stripe::checkout("a", &shop.item, json!({}));
        stripe::send(
            &shop.public,
            &shop.project,
            &sale,
            stripe::SECRET,
            now.timestamp(),
        )
        .expect(200);

        let request = &self.receiver.wait_for(1)[0];
        let webhook = standardwebhooks::Webhook::new(&self.webhook_secret).unwrap();
        webhook
            .verify(request.body.as_bytes(), &request.headers)
            .unwrap();

        let token = &shop.verify(&shop.key(), "a").json["token"];
        assert_eq!(
            tokens::claims_by_jwks(token, &self.public_keys)["machine"],
            "a"
        );

        let next_code = self.app.code_at(now + chrono::TimeDelta::seconds(30));
        assert_eq!(
            shop.root
                .try_sign_in_with_code("ada@example.com", &next_code)
                .status,
            303
        );
    }
}

/// Every secret as it is stored.
fn stored_secrets(db: &Database) -> Vec<String> {
    let mut queries = vec![
        "SELECT material AS value FROM signing_keys ORDER BY project_id, kid",
        "SELECT stripe_webhook_secret AS value FROM projects
         WHERE stripe_webhook_secret IS NOT NULL ORDER BY id",
        "SELECT secret AS value FROM webhooks ORDER BY id",
    ];
    if db.tables().contains(&"second_factors".to_owned()) {
        queries.push("SELECT seed AS value FROM second_factors ORDER BY user_id");
    }
    queries.into_iter().flat_map(|sql| db.values(sql)).collect()
}

#[track_caller]
fn assert_encrypted(db: &Database) {
    let secrets = stored_secrets(db);
    assert!(secrets.len() >= 4);
    assert!(
        secrets.iter().all(|value| value.starts_with("encrypted:")),
        "{secrets:?}"
    );
}

#[track_caller]
fn assert_no_file_holds(folder: &Path, secrets: &[String]) {
    for file in folder.read_dir().unwrap() {
        let path = file.unwrap().path();
        let contents = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        for secret in secrets {
            assert!(
                !contents.contains(secret),
                "{} holds {secret}",
                path.display()
            );
        }
    }
}

fn rotation(db: &Database, from: &str, to: Option<&str>) -> Command {
    let mut command = keystile(db, "secrets rotate");
    command.env(KEY, from);
    match to {
        Some(key) => command.env("KEYSTILE_NEW_SECRET_KEY", key),
        None => command.arg("--to-none"),
    };
    command
}

fn earlier_secrets_are_encrypted_and_still_work(db: &Database) {
    let mut stored = Stored::new(db, &[]);
    let clear = stored_secrets(db);

    stored.assert_usable(db, SECRET_KEY);

    assert_no_file_holds(db.folder(), &clear);
    assert_encrypted(db);
}

fn new_secrets_are_stored_encrypted(db: &Database) {
    let key = output(&mut keystile(db, "secrets generate")).unwrap();
    let mut stored = Stored::new(db, &[(KEY, &key)]);

    assert_encrypted(db);
    stored.assert_usable(db, &key);
}

fn a_wrong_or_missing_key_stops_the_start_and_changes_nothing(db: &Database) {
    Stored::new(db, &[(KEY, SECRET_KEY)]);
    let state = || {
        (
            stored_secrets(db),
            db.count("events"),
            std::fs::read(db.url()).ok(),
        )
    };
    let before = state();

    let missing = output(&mut keystile(db, "serve")).unwrap_err().to_string();
    let wrong = output(keystile(db, "serve").env(KEY, OTHER_KEY))
        .unwrap_err()
        .to_string();

    assert!(
        missing.contains("KEYSTILE_SECRET_KEY is not set"),
        "{missing}"
    );
    assert!(
        wrong.contains("another key than KEYSTILE_SECRET_KEY"),
        "{wrong}"
    );
    assert!(before == state());
}

fn rotating_moves_to_a_new_key(db: &Database) {
    let mut stored = Stored::new(db, &[(KEY, SECRET_KEY)]);
    let under_old_key = stored_secrets(db);

    output(&mut rotation(db, SECRET_KEY, Some(OTHER_KEY))).unwrap();

    assert_no_file_holds(db.folder(), &under_old_key);
    assert!(output(keystile(db, "serve").env(KEY, SECRET_KEY)).is_err());
    stored.assert_usable(db, OTHER_KEY);
}

fn rotating_to_none_gives_back_what_was_stored(db: &Database) {
    Stored::new(db, &[]);
    let clear = stored_secrets(db);
    Process::start(db, &[(KEY, SECRET_KEY)]).terminate();

    output(&mut rotation(db, SECRET_KEY, None)).unwrap();

    assert_eq!(stored_secrets(db), clear);
    Process::start(db, &[]);
}

fn rotating_from_a_wrong_key_changes_nothing(db: &Database) {
    Stored::new(db, &[(KEY, SECRET_KEY)]);
    let before = stored_secrets(db);

    let error = output(&mut rotation(db, OTHER_KEY, None))
        .unwrap_err()
        .to_string();

    assert!(error.contains("another key"), "{error}");
    assert_eq!(stored_secrets(db), before);
}

fn a_backup_and_a_copy_stay_encrypted(db: &Database) {
    let mut stored = Stored::new(db, &[]);
    let clear = stored_secrets(db);
    Process::start(db, &[(KEY, SECRET_KEY)]).terminate();
    let backup = Database::sqlite();
    let copy = if db.is_sqlite() {
        Database::sqlite()
    } else {
        Database::postgres()
    };

    output(&mut keystile(db, &format!("backup {}", backup.url()))).unwrap();
    output(&mut keystile(&backup, &format!("copy --to {}", copy.url()))).unwrap();

    assert_no_file_holds(backup.folder(), &clear);
    assert_encrypted(&copy);
    assert!(output(&mut keystile(&copy, "serve")).is_err());
    stored.assert_usable(&copy, SECRET_KEY);
}

fn a_server_with_a_former_key_stores_no_secret(db: &Database) {
    let shop = Shop::with_settings(db, &[(KEY, SECRET_KEY)]);
    let key = shop.key();
    output(&mut rotation(db, SECRET_KEY, Some(OTHER_KEY))).unwrap();

    shop.admin
        .post("/projects", json!({"name": "New"}))
        .expect(500);

    assert_eq!(db.count("signing_keys"), 1);
    assert!(
        shop.server
            .log()
            .contains("lacks the present KEYSTILE_SECRET_KEY")
    );
    assert_eq!(shop.validate(&key, "a").decision(), "ok");
}

fn a_server_without_the_key_takes_no_encrypted_value_for_a_secret(db: &Database) {
    let shop = Shop::open(db);
    output(&mut rotation(db, SECRET_KEY, Some(SECRET_KEY))).unwrap();
    let stored = &db.values("SELECT stripe_webhook_secret AS value FROM projects")[0];

    let sale = stripe::checkout("a", &shop.item, json!({}));
    let now = chrono::Utc::now().timestamp();

    assert_eq!(
        stripe::send(&shop.public, &shop.project, &sale, stored, now).status,
        500
    );
}

fn a_secret_that_is_moved_to_another_row_does_not_decrypt(db: &Database) {
    let shop = Shop::with_settings(db, &[(KEY, SECRET_KEY)]);
    let theirs = shop.add_project(json!({"token_algorithm": "HS256"}));
    let mine = shop.add_project(json!({"token_algorithm": "HS256"}));
    let keyring = |project: &str| shop.admin.get(&format!("/projects/{project}/signing-keys"));
    let their_key = keyring(&theirs).json["data"][0].clone();

    let kid = text(&their_key["kid"]);
    db.execute(&format!(
        "UPDATE signing_keys SET material = (SELECT material FROM signing_keys WHERE kid = '{kid}')"
    ));

    assert_eq!(keyring(&mine).status, 500);
    assert_eq!(keyring(&theirs).json["data"][0], their_key);
}

fn a_password_is_reset_without_the_key(db: &Database) {
    Stored::new(db, &[(KEY, SECRET_KEY)]);

    assert!(with_password(
        db,
        "user reset-password ada@example.com",
        PASSWORD
    ));

    assert_eq!(db.count("second_factors"), 0);
}

/// Enough secrets that changing their key takes a while.
fn add_many_secrets(db: &Database) {
    db.execute(
        "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 1000)
         INSERT INTO signing_keys
         SELECT projects.id, 'kid-' || n, 'HS256', 'clear-secret-' || n, 0 FROM projects, numbers",
    );
}

fn a_crash_while_encrypting_or_rotating_loses_no_secret(db: &Database) {
    Stored::new(db, &[]);
    add_many_secrets(db);
    let clear = stored_secrets(db);
    let started = Instant::now();
    output(&mut rotation(db, SECRET_KEY, Some(SECRET_KEY))).unwrap();
    let duration = started.elapsed();
    output(&mut rotation(db, SECRET_KEY, None)).unwrap();

    for sixths in 1..=6 {
        let kill_midway = |command: &mut Command| {
            let mut child = command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            std::thread::sleep(duration * sixths / 6);
            child.kill().unwrap();
            child.wait().unwrap();
        };

        kill_midway(keystile(db, "serve").env(KEY, SECRET_KEY));
        drop(Process::start(db, &[(KEY, SECRET_KEY)]));
        assert_no_file_holds(
            db.folder(),
            &["clear-secret-".into(), stripe::SECRET.into()],
        );

        kill_midway(&mut rotation(db, SECRET_KEY, Some(OTHER_KEY)));
        output(&mut rotation(db, SECRET_KEY, Some(OTHER_KEY))).unwrap();

        output(&mut rotation(db, OTHER_KEY, None)).unwrap();
        assert!(stored_secrets(db) == clear, "killed after {sixths} sixths");
    }
}

#[test]
fn a_secret_that_was_deleted_earlier_leaves_no_trace() {
    let db = Database::sqlite();
    Stored::new(&db, &[]);
    add_many_secrets(&db);
    db.execute("DELETE FROM signing_keys WHERE algorithm = 'HS256'");

    let _server = Process::start(&db, &[(KEY, SECRET_KEY)]);

    assert_no_file_holds(db.folder(), &["clear-secret-".into()]);
}

#[test]
fn an_upgrades_own_backup_is_encrypted_and_can_be_made_clear_again() {
    let db = Database::sqlite();
    db.load_release("0.1.0");
    let clear = stored_secrets(&db);

    Process::start(&db, &[(KEY, SECRET_KEY)]).terminate();
    assert_no_file_holds(db.folder(), &clear);

    let mut files = db
        .folder()
        .read_dir()
        .unwrap()
        .map(|file| file.unwrap().path());
    let file = files
        .find(|path| path.extension().is_some_and(|it| it == "bak"))
        .unwrap();
    let backup = Database::sqlite();
    std::fs::copy(file, backup.url()).unwrap();
    output(&mut rotation(&backup, SECRET_KEY, None)).unwrap();

    assert_eq!(stored_secrets(&backup), clear);
    assert_eq!(backup.count("__diesel_schema_migrations"), 3);
}

#[test]
fn a_storage_that_cannot_encrypt_refuses_the_key() {
    let db = Database::sqlite();
    let parts = app::Keystile::new().with_storage(ReleasedAdapter::on(&db));

    let refusal = parts
        .start(["--listen", "127.0.0.1:0", "--secret-key", SECRET_KEY])
        .err();

    assert!(refusal.unwrap().to_string().contains("cannot encrypt"));
}
