//! Import and export. How files are read is tested in `transfer-csv`.

use std::io::{Read, Write};

use xtask::programs::output;

use crate::support::*;

on_both_databases!(
    one_bad_row_stops_the_whole_import,
    a_dry_run_stores_nothing,
    each_key_of_a_file_is_imported_once,
    keys_that_were_taken_back_arrive_unusable,
    an_export_imports_elsewhere_unchanged,
    the_server_goes_on_activating_during_an_import,
);

fn upload<S>(shop: &Shop<S>, query: &str, file: &str) -> Reply {
    shop.admin
        .send("POST", &format!("/items/{}/import{query}", shop.item), file)
}

/// The keys `KEY-0` to `KEY-1499`, with a column that no import uses.
fn sound_file() -> String {
    let rows: String = (0..1500)
        .map(|n| format!("KEY-{n},buyer{n}@example.com,x\n"))
        .collect();
    format!("Key,E-Mail,Notes\n{rows}")
}

fn one_bad_row_stops_the_whole_import(db: &Database) {
    let shop = Shop::open(db);
    let foreign = shop.issue(json!({"item_id": shop.add_item(json!({}))}));
    let file = sound_file();

    for (last_row, message) in [
        (
            "LAST,nobody,".to_owned(),
            "row 1502, column \"E-Mail\": must be an e-mail address",
        ),
        (
            "key o,other@example.com,".to_owned(),
            "row 1502, column \"Key\": matches the key in row 2",
        ),
        (
            format!("{},,", foreign.text),
            "row 1502, column \"Key\": belongs to another item",
        ),
    ] {
        upload(&shop, "", &format!("{file}{last_row}")).expect_error(422, message);
    }

    upload(&shop, "", "key,Activated URLs\nK,a.example\nK,b.example")
        .expect_error(422, "other details");

    assert_eq!(db.count("licenses"), 1);
}

fn a_dry_run_stores_nothing(db: &Database) {
    let shop = Shop::open(db);

    let report = upload(&shop, "?dry_run=true", &sound_file()).expect(200);

    assert_eq!(report["imported"], 1500);
    assert_eq!(db.count("licenses"), 0);
}

fn each_key_of_a_file_is_imported_once(db: &Database) {
    let shop = Shop::open(db);
    let file = sound_file();
    let kept = shop.issue(json!({"key": "KEY-7", "name": "Kept"}));
    let replaced = shop.issue(json!({"key": "KEY-8"}));
    shop.act(&replaced, "rotate");
    std::fs::write(
        db.file("keys.csv"),
        format!("{file}KEY-9,buyer9@example.com,\n"),
    )
    .unwrap();

    let report = output(&mut keystile(
        db,
        &format!("import keys.csv --item {}", shop.item),
    ))
    .unwrap();
    for line in [
        "Imported: 1498",
        "Already there: 1",
        "was replaced: 1",
        "earlier key: 1",
        "not used: Notes",
        "can be guessed",
    ] {
        assert!(report.contains(line), "{report}");
    }

    assert_eq!(shop.read(&kept)["name"], "Kept");
    assert_eq!(shop.validate(&replaced, "a").decision(), "invalid_key");
    assert_eq!(
        shop.public.use_key("validate", "key 1499", "a").json["license"]["max_activations"],
        3
    );

    let again = upload(&shop, "", &file).expect(200);
    assert_eq!(again["imported"], 0);
    assert_eq!(again["existing"], 1499);
}

fn keys_that_were_taken_back_arrive_unusable(db: &Database) {
    let shop = Shop::open(db);
    let refund = |order| {
        shop.admin
            .post(
                "/purchases/refund",
                json!({"item_id": shop.item, "order_id": order}),
            )
            .expect(200)
    };

    refund("early");
    upload(
        &shop,
        "",
        "key,status,order_id\nA1,,early\nB2,,late\nC3,expired,\nD4,disabled,\nE5,,kept\n",
    )
    .expect(200);
    upload(
        &shop,
        "",
        "Purchase Email,License Key,Fully Refunded?\n,F6,0\n,F6,0\n,G7,0\n,G7,1\n",
    )
    .expect(200);
    refund("late");

    let decisions = ["A1", "B2", "C3", "D4", "F6", "G7"].map(|key| {
        shop.public
            .use_key("validate", key, "a")
            .decision()
            .to_owned()
    });
    assert_eq!(
        decisions,
        [
            "key_revoked",
            "key_revoked",
            "key_expired",
            "key_suspended",
            "ok",
            "key_suspended"
        ]
    );
    assert_eq!(shop.sell("kept", json!({})).json["keys"][0]["key"], "E5");
}

fn an_export_imports_elsewhere_unchanged(db: &Database) {
    let (shop, key) = Shop::with_everything(db);
    db.execute("UPDATE last_seen SET seen_at = seen_at + 60");
    shop.issue(json!({"count": 1200, "name": "=cmd()", "email": "+a@example.com"}));
    shop.act(
        &shop.issue(json!({"key": "-12 @", "lease_seconds": 60})),
        "suspend",
    );

    let exported = shop
        .admin
        .get(&format!("/items/{}/export.csv", shop.item))
        .text;
    assert!(
        exported
            .starts_with("key,email,name,status,max_activations,expires_at,order_id,created_at,")
    );
    assert!(exported.contains(",'=cmd(),"));
    assert_eq!(
        output(&mut keystile(db, &format!("export --item {}", shop.item))).unwrap(),
        exported
    );

    let other_db = Database::sqlite();
    let (other, _) = Shop::timed(&other_db);
    upload(&other, "", &exported).expect(200);

    let keys = |shop: &TimedShop| {
        let without_ids = |key| merged(key, json!({"id": 0, "item_id": 0, "project_id": 0}));
        shop.admin
            .all(&format!("/keys?limit=1000&item_id={}", shop.item))
            .into_iter()
            .map(without_ids)
            .collect::<Vec<_>>()
    };

    assert!(keys(&other) == keys(&shop));
    assert!(
        other
            .admin
            .get(&format!("/items/{}/export.csv", other.item))
            .text
            == exported
    );
    assert!(exported.contains(r#"""last_seen_at"":""2040-01-01T00:01:00Z"""#));
    assert_eq!(
        other.deactivate(&key, "vault").decision(),
        "activation_locked"
    );
}

fn the_server_goes_on_activating_during_an_import(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"max_activations": null}));
    std::fs::write(
        db.file("keys.txt"),
        (0..15_000)
            .map(|n| format!("IMPORTED-{n}\n"))
            .collect::<String>(),
    )
    .unwrap();

    let mut command = keystile(db, &format!("import keys.txt --item {}", shop.item));
    let import = std::thread::spawn(move || output(&mut command).unwrap());
    let mut seated_midway = 0;

    for machine in (0..100_000).take_while(|_| !import.is_finished()) {
        assert_eq!(shop.validate(&key, &machine.to_string()).decision(), "ok");
        seated_midway += usize::from((2..15_001).contains(&db.count("licenses")));
    }

    assert!(import.join().unwrap().contains("Imported: 15000"));
    assert!(seated_midway > 2);
}

#[test]
fn an_oversized_upload_is_refused_before_it_is_sent() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let mut connection =
        std::net::TcpStream::connect(shop.server.url.trim_start_matches("http://")).unwrap();

    let headers = format!(
        "Host: a\r\nAuthorization: Bearer {}\r\nContent-Length: {}",
        shop.token,
        (128 << 20) + 1
    );
    write!(
        connection,
        "POST /api/v1/admin/items/{}/import HTTP/1.1\r\n{headers}\r\n\r\n",
        shop.item
    )
    .unwrap();

    let mut reply = String::new();
    connection.read_to_string(&mut reply).unwrap();
    assert!(reply.starts_with("HTTP/1.1 413"), "{reply}");
    assert!(reply.contains("128 MiB"), "{reply}");
}
