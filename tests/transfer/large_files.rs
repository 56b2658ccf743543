//! Files of 50 MB with one absurd part, in a process that may have 2 GB.

use std::process::Command;

use crate::support::*;

/// Each file, with the cause of its refusal.
fn absurd_files() -> [(String, &'static str); 4] {
    let filled = |text: &str| text.repeat(50_000_000 / text.len());

    [
        (
            format!("key,name\n{}\n", filled(",")),
            "row 2: it has too many cells",
        ),
        (
            filled("AAAA-1111-BBBB-2222,"),
            "row 1: it has too many cells",
        ),
        (
            format!("key,metadata\nA1,\"[{}1]\"\n", filled("1,")),
            "row 2: a cell is too long",
        ),
        (
            format!("key,status\nA1,{}\n", filled("x")),
            "row 2: a cell is too long",
        ),
    ]
}

fn keystile_in_2_gb(db: &Database, arguments: &str) -> Command {
    let mut limited = Command::new("/bin/sh");
    limited
        .args(["-c", r#"ulimit -v 2000000; exec "$@""#, "sh"])
        .arg(binary());

    on_database(limited, db, arguments)
}

#[test]
fn the_command_refuses_each_in_a_short_message() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let import = format!("import keys.csv --item {}", shop.item);

    for (file, cause) in absurd_files() {
        std::fs::write(db.file("keys.csv"), file).unwrap();

        let message = failure(&mut keystile_in_2_gb(&db, &import));

        assert_has(&message, cause);
        assert!(message.len() < 1000, "{} bytes", message.len());
    }
}

#[test]
fn the_server_refuses_each_and_goes_on_serving() {
    let db = Database::sqlite();
    let server = Process::spawn(&mut keystile_in_2_gb(&db, "serve"));
    let shop = Shop::on(&db, server.url.clone(), server);
    let import = format!("/items/{}/import", shop.item);

    for (file, cause) in absurd_files() {
        shop.admin
            .send("POST", &import, file)
            .expect_error(422, cause);
    }

    assert_eq!(shop.root.get("/readyz").status, 200);
}
