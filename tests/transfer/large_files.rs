//! Files of 50 MB with one absurd part, in a process that may have 2 GB.

use std::process::Command;

use crate::support::*;

#[test]
fn the_command_refuses_each_in_a_short_message() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let filled = |text: &str| text.repeat(50_000_000 / text.len());

    for (file, cause) in [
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
    ] {
        std::fs::write(db.file("keys.csv"), file).unwrap();
        let mut limited = Command::new("/bin/sh");
        limited
            .args(["-c", r#"ulimit -v 2000000; exec "$@""#, "sh"])
            .arg(binary());

        let message = failure(&mut on_database(
            limited,
            &db,
            &format!("import keys.csv --item {}", shop.item),
        ));

        assert_has(&message, cause);
        assert!(message.len() < 1000, "{} bytes", message.len());
    }
}
