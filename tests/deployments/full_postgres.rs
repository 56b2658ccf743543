//! PostgreSQL's disk fills up.

use xtask::postgres::{Cluster, Durability};

use crate::support::*;

#[test]
fn as_root_a_full_disk_on_postgres_acknowledges_nothing_and_reads_go_on() {
    let disk = SmallDisk::mount(32);
    let cluster = Cluster::start(Durability::Unsynced).unwrap();
    let db = Database::on(&cluster.url());
    db.execute(&format!(
        "CREATE TABLESPACE small LOCATION '{}'",
        disk.path().display()
    ));
    db.execute(&format!(
        "ALTER DATABASE {} SET default_tablespace = small",
        db.name()
    ));

    let shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));
    shop.validate(&key, "known").expect(200);

    // Pages that have room take a few more rows.
    let filler = disk.fill();
    let replies: Vec<_> = (0..150)
        .map(|n| shop.validate(&key, &n.to_string()))
        .collect();
    let (granted, refused): (Vec<_>, Vec<_>) =
        replies.into_iter().partition(|reply| reply.status == 200);

    assert!(!refused.is_empty());
    for reply in refused {
        reply.expect_error(503, "try again");
    }
    assert_eq!(shop.verify(&key, "known").decision(), "ok");
    assert_eq!(shop.seats(&key).len(), granted.len() + 1);

    drop(filler);
    assert_eq!(shop.validate(&key, "new").decision(), "ok");
}
