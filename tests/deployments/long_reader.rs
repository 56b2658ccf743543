//! A program that keeps reading a SQLite database, so that its log cannot be reused.

use diesel::connection::SimpleConnection;

use crate::support::*;

fn log_mebibytes(shop: &Shop) -> u64 {
    u64::try_from(shop.metric("keystile_db_log_bytes")).unwrap() >> 20
}

#[test]
fn a_log_that_a_reader_makes_grow_is_reported_and_shrinks_afterwards() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));
    let mut machines = 0..;
    let mut activate = || {
        let machine = machines.next().unwrap().to_string();
        assert_eq!(shop.validate(&key, &machine).decision(), "ok");
    };

    let mut reader = db.connect_sqlite();
    reader
        .batch_execute("BEGIN; SELECT count(*) FROM licenses")
        .unwrap();
    // As much as 8,000 activations write.
    db.execute("PRAGMA synchronous = OFF; CREATE TABLE filler AS SELECT zeroblob(320 << 20)");

    eventually("the log says so", || {
        activate();
        shop.server.log().contains("keeps reading the database")
    });
    assert!(log_mebibytes(&shop) > 300);

    drop(reader);
    eventually("it has shrunk", || {
        activate();
        log_mebibytes(&shop) <= 256
    });
}
