//! What a release offered and stored keeps working in every later one.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::*;

on_both_empty_databases!(what_each_release_stored_opens_whole);

#[test]
fn the_checked_in_openapi_document_is_current() {
    let is_current =
        include_str!("../../docs/openapi.json").trim_end() == http_actix::openapi_document();
    assert!(
        is_current,
        "run `cargo run -- openapi > docs/openapi.json`, and check that the change only adds"
    );
}

/// Generated clients are made of these names.
#[test]
fn the_openapi_document_keeps_each_releases_operations_and_schemas() {
    let now: Value = http_actix::openapi_document().parse().unwrap();

    for folder in release_folders() {
        let then = std::fs::read_to_string(folder.join("openapi.json")).unwrap();
        let then: Value = then.parse().unwrap();

        for (path, operations) in then["paths"].as_object().unwrap() {
            for (method, operation) in operations.as_object().unwrap() {
                let name = &now["paths"][path][method]["operationId"];
                assert_eq!(*name, operation["operationId"], "{method} {path}");
            }
        }
        for name in then["components"]["schemas"].as_object().unwrap().keys() {
            assert!(now["components"]["schemas"][name].is_object(), "{name}");
        }
    }
}

#[test]
fn the_backup_function_of_the_first_release_copies_the_keys() {
    let (source, copy) = (Database::sqlite(), Database::sqlite());
    Shop::open(&source).key();

    storage_diesel::back_up(&source.url().parse().unwrap(), &copy.file("keystile.db")).unwrap();

    assert_eq!(copy.count("licenses"), 1);
}

fn releases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("promises/releases")
}

fn release_folders() -> Vec<PathBuf> {
    let entries = releases().read_dir().unwrap();
    let folders: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();

    assert!(!folders.is_empty());
    folders
}

fn engine(db: &Database) -> &'static str {
    if db.is_sqlite() { "sqlite" } else { "postgres" }
}

fn what_each_release_stored_opens_whole(db: &Database) {
    let empty = || {
        if db.is_sqlite() {
            Database::sqlite()
        } else {
            Database::postgres()
        }
    };

    if let Ok(version) = std::env::var("KEYSTILE_SAVE_RELEASE") {
        save(db, &releases().join(version).join(engine(db)));
    }

    for folder in release_folders() {
        let read = |extension| {
            std::fs::read_to_string(folder.join(engine(db)).with_extension(extension)).unwrap()
        };
        let db = empty();
        db.execute(&read("sql"));
        assert_whole(&db, &read("json").parse().unwrap());
    }
}

fn assert_whole(db: &Database, saved: &Value) {
    let parts = app::Keystile::new().with_clock(TestClock::new());
    let mut flags = vec![
        "--database-url",
        db.url(),
        "--listen=127.0.0.1:0",
        "--rate-limit-per-second=0",
    ];
    if let Some(key) = saved["secret_key"].as_str() {
        flags.extend(["--secret-key", key]);
    }

    let server = parts.start(flags).unwrap();
    let root = Api::new(format!("http://{}", server.address()));
    let public = Api::new(format!("{}/api/v1", root.base));
    let admin =
        Api::new(format!("{}/api/v1/admin", root.base)).with_token(&text(&saved["api_token"]));

    for (table, rows) in saved["rows"].as_object().unwrap() {
        assert_ne!(*rows, 0, "{table}");
        assert_eq!(*rows, db.count(table), "{table}");
    }
    for (path, reply) in saved["replies"].as_object().unwrap() {
        assert_holds(&admin.get(path).expect(200), reply, path);
    }

    let key = text(&saved["key"]);
    let item = text(&saved["item"]);
    let jwks = public.get(&format!("/items/{item}/jwks.json")).json;
    let verified = public.use_key("verify", &key.to_lowercase(), "a");
    assert_holds(
        &tokens::claims_by_jwks(&verified.json["token"], &jwks),
        &tokens::claims_by_jwks(&saved["token"], &jwks),
        "claims",
    );

    assert_eq!(
        public.use_key("deactivate", &key, "vault").decision(),
        "activation_locked"
    );

    let repeated_use = json!({"key": key, "amount": 2, "request_id": "job"});
    assert_eq!(public.post("/keys/usage", repeated_use).json["uses"], 2);

    let login = root.try_sign_in("owner@example.com", PASSWORD);
    assert!(root.with_login(&login).is_signed_in());
}

/// A later release may add members, but changes none.
fn assert_holds(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (Value::Object(_), Value::Object(members)) => {
            for (name, then) in members {
                assert_holds(&now[name], then, &format!("{place}.{name}"));
            }
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            for (now, then) in now.iter().zip(then) {
                assert_holds(now, then, place);
            }
        }
        _ => assert_eq!(now, then, "{place}"),
    }
}

fn save(db: &Database, path: &Path) {
    assert!(
        !path.with_extension("sql").exists(),
        "a release's dump is never written again"
    );

    let (shop, key) = Shop::with_everything(db);
    let webhook = text(&shop.admin.all("/webhooks")[0]["id"]);

    let lists = [
        "/projects",
        "/items",
        "/keys",
        "/tokens",
        "/purchases",
        "/purchases/unmatched",
        "/webhooks",
        "/events",
    ]
    .map(str::to_owned);
    let nested = [
        key.path("/activations"),
        key.path("/mails"),
        format!("/items/{}/releases", shop.item),
        format!("/webhooks/{webhook}/deliveries"),
    ];
    let projects = shop.admin.all("/projects");
    let keyrings = projects
        .iter()
        .map(|it| format!("/projects/{}/signing-keys", text(&it["id"])));

    let replies: Value = lists
        .into_iter()
        .chain(nested)
        .chain(keyrings)
        .map(|path| (path.clone(), shop.admin.get(&path).json))
        .collect();
    let rows: Value = db
        .tables()
        .into_iter()
        .map(|table| (table.clone(), db.count(&table)))
        .collect();

    let token = &shop.verify(&key, "a").json["token"];
    let saved = json!({"api_token": shop.token, "secret_key": SECRET_KEY, "item": shop.item, "key": key.text, "token": token, "rows": rows, "replies": replies});
    drop(shop);

    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path.with_extension("json"), format!("{saved:#}\n")).unwrap();
    std::fs::write(path.with_extension("sql"), dump(db)).unwrap();
    std::fs::write(
        path.with_file_name("openapi.json"),
        http_actix::openapi_document() + "\n",
    )
    .unwrap();
}

fn dump(db: &Database) -> String {
    if db.is_sqlite() {
        let schema =
            db.values("SELECT sql || ';' AS value FROM sqlite_schema WHERE sql IS NOT NULL");
        let versions = db.values("SELECT 'INSERT INTO __diesel_schema_migrations (version) VALUES (' || quote(version) || ');' AS value FROM __diesel_schema_migrations");
        let rows = db.contents().into_iter().flat_map(|(table, rows)| {
            rows.into_iter()
                .map(move |row| format!("INSERT INTO {table} VALUES ({row});"))
        });

        let mut lines = vec!["PRAGMA foreign_keys = OFF;".to_owned()];
        lines.extend(schema);
        lines.extend(versions);
        lines.extend(rows);
        return lines.join("\n") + "\n";
    }

    let mut pg_dump = Command::new(xtask::postgres::find_programs().unwrap().join("pg_dump"));
    let dump =
        xtask::programs::output(pg_dump.args(["--inserts", "--no-owner", db.url()])).unwrap();

    // Settings and psql's commands differ between versions of PostgreSQL.
    let is_portable = |line: &&str| {
        !line.is_empty()
            && !["--", "\\", "SET "]
                .iter()
                .any(|start| line.starts_with(start))
    };
    dump.lines()
        .filter(is_portable)
        .flat_map(|line| [line, "\n"])
        .collect()
}
