//! Saying what a file's columns are, on the command line and in the API.

use std::process::Command;

use xtask::programs::output;

use crate::support::*;

on_both_databases!(a_dry_run_and_the_import_count_the_same_states);

const GERMAN: &str = "Key;Zustand;Gültig bis;Intern\nAAAA-1111;gesperrt;26.06.2090;7\nBBBB-2222;aktiv;26.06.2020;9\n";

fn import_path(shop: &Shop, query: &str) -> String {
    format!("/items/{}/import?{query}", shop.item)
}

fn decision(shop: &Shop, key: &str) -> String {
    shop.public
        .use_key("validate", key, "a")
        .decision()
        .to_owned()
}

fn curl(shop: &Shop, db: &Database, arguments: &str) -> Value {
    let mut curl = Command::new("curl");
    curl.args([
        "-sS",
        "--noproxy",
        "*",
        "-H",
        &format!("Authorization: Bearer {}", shop.token),
    ]);
    curl.args(arguments.split(' '))
        .arg(format!("{}{}", shop.admin.base, import_path(shop, "")));

    output(curl.current_dir(db.folder()))
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn the_command_takes_the_flags_that_its_refusal_gives() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    std::fs::write(db.file("keys.csv"), GERMAN).unwrap();
    let import = || keystile(&db, &format!("import keys.csv --item {}", shop.item));
    let columns = ["Zustand=status", "Gültig bis=expires_at", "Intern="];

    let refusal = failure(&mut import());
    let mut mended = import();
    for column in columns {
        assert_has(&refusal, &format!("--column \"{column}\""));
        mended.args(["--column", column]);
    }
    assert_eq!(db.count("licenses"), 0);

    let report =
        output(mended.args(["--status", "gesperrt=suspended", "--status", "aktiv=active"]))
            .unwrap();

    assert_has(
        &report,
        "Imported: 2\n  active: 0\n  suspended: 1\n  expired: 1\n  revoked: 0\n",
    );
    assert_eq!(decision(&shop, "AAAA-1111"), "key_suspended");
    assert_eq!(decision(&shop, "BBBB-2222"), "key_expired");
}

#[test]
fn the_api_takes_repeated_columns_and_statuses() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let query = "column=Zustand=status&column=G%C3%BCltig+bis%3Dexpires_at&column=Intern=\
        &status=gesperrt=revoked&status=aktiv=active";

    shop.admin
        .send("POST", &import_path(&shop, ""), GERMAN)
        .expect_error(422, "\"Zustand\" may hold a state");
    shop.admin
        .send("POST", &import_path(&shop, query), GERMAN)
        .expect(200);

    assert_eq!(decision(&shop, "AAAA-1111"), "key_revoked");
}

#[test]
fn a_parameter_that_is_wrong_is_named() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);

    for (query, cause) in [
        ("column=Zustand", "HEADING=FIELD"),
        ("status=gesperrt=gone", "status"),
        ("dry_run=yes", "dry_run"),
        ("dryrun=true", "unknown field `dryrun`"),
    ] {
        shop.admin
            .send("POST", &import_path(&shop, query), "AAAA-1111\n")
            .expect_error(422, cause);
    }
    assert_eq!(db.count("licenses"), 0);
}

fn a_dry_run_and_the_import_count_the_same_states(db: &Database) {
    let shop = Shop::open(db);
    shop.issue(json!({"key": "THERE-1"}));
    let refund = json!({"item_id": shop.item, "order_id": "refunded-here"});
    shop.admin.post("/purchases/refund", refund).expect(200);
    let file = "key,status,expires_at,order_id\nA1,,,\nB2,,2090-01-01,\nC3,active,2020-01-01,\nD4,expired,,\n\
        E5,disabled,2020-01-01,\nF6,refunded,,\nG7,,,refunded-here\nTHERE-1,revoked,,\n";

    for query in ["dry_run=true", ""] {
        let report = shop
            .admin
            .send("POST", &import_path(&shop, query), file)
            .expect(200);

        assert_eq!(
            report["states"],
            json!({"active": 2, "suspended": 1, "expired": 2, "revoked": 2})
        );
    }
}

#[test]
fn curl_can_send_the_file_as_a_form() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    std::fs::write(db.file("keys.csv"), "key,status\nAAAA-1111,revoked").unwrap();

    assert_eq!(
        curl(&shop, &db, "-F upload=@keys.csv -F dry_run=true")["dry_run"],
        true
    );
    assert_eq!(db.count("licenses"), 0);

    assert_eq!(curl(&shop, &db, "-F file=@keys.csv")["imported"], 1);
    assert_eq!(decision(&shop, "AAAA-1111"), "key_revoked");
}

#[test]
fn slips_with_curl_import_nothing() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    std::fs::write(db.file("keys.txt"), "AAAA-1111\nBBBB-2222\n").unwrap();

    for (arguments, remedy) in [
        ("-d @keys.txt", "--data-binary"),
        ("--data-binary keys.txt", "put @ before it"),
        ("-F file=keys.txt", "put @ before it"),
        ("-F keys=keys.txt", "-F file=@FILE"),
        ("-F a=@keys.txt -F b=@keys.txt", "one file at a time"),
    ] {
        assert_has(&text(&curl(&shop, &db, arguments)["error"]), remedy);
    }
    assert_eq!(db.count("licenses"), 0);
}
