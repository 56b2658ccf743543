//! A commit that cannot reach the disk.
#![cfg(target_os = "linux")]

use rustix::process::{Resource, Rlimit, prlimit};

use crate::support::*;

#[test]
fn a_failed_commit_acknowledges_nothing_and_writes_resume_when_there_is_room() {
    let db = Database::sqlite();
    let mut shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));
    shop.validate(&key, "known");

    let limit_files = |size| {
        prlimit(
            Some(shop.server.pid()),
            Resource::Fsize,
            Rlimit {
                current: size,
                maximum: None,
            },
        )
    };

    // Room for part of a commit, which leaves a torn end on the log.
    limit_files(Some(
        db.file("keystile.db-wal").metadata().unwrap().len() + 6000,
    ))
    .unwrap();
    for reply in at_once(20, |n| shop.validate(&key, &format!("refused-{n}"))) {
        assert!(reply.header("retry-after").is_some());
        reply.expect_error(503, "try again");
    }

    shop.admin
        .post("/keys", json!({"item_id": shop.item, "count": 5000}))
        .expect_error(503, "try again");
    assert_eq!(shop.status(&key).json["license"]["activation_count"], 1);
    assert_eq!(shop.verify(&key, "known").decision(), "ok");

    limit_files(None).unwrap();
    assert_eq!(
        shop.validate(&key, "new").json["license"]["activation_count"],
        2
    );

    shop.restart(&db);
    assert_eq!(shop.seats(&key).len(), 2);
    assert_eq!(db.count("licenses"), 1);
    assert_eq!(
        db.values("SELECT integrity_check AS value FROM pragma_integrity_check"),
        ["ok"]
    );
}
