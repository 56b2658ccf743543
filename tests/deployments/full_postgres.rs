//! PostgreSQL's disk fills up.

use std::io::Write;
use std::process::Command;

use tempfile::TempDir;
use xtask::postgres::{Cluster, Durability};
use xtask::programs::{output, user_in_place_of_root};

use crate::support::*;

/// A small file system in memory.
struct SmallDisk(TempDir);

impl SmallDisk {
    fn mount() -> Self {
        let folder = TempDir::new().unwrap();
        let (user, group) = user_in_place_of_root().unwrap().unwrap();

        let options = format!("size=32m,mode=0700,uid={user},gid={group}");
        let mut mount = Command::new("mount");
        output(
            mount
                .args(["-t", "tmpfs", "-o", &options, "tmpfs"])
                .arg(folder.path()),
        )
        .unwrap();
        Self(folder)
    }

    fn fill(&self) -> tempfile::NamedTempFile {
        let mut filler = tempfile::NamedTempFile::new_in(&self.0).unwrap();
        filler.write_all(&vec![0; 32 << 20]).unwrap_err();
        filler
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        let _ = output(Command::new("umount").arg("--lazy").arg(self.0.path()));
    }
}

#[test]
fn as_root_a_full_disk_on_postgres_acknowledges_nothing_and_reads_go_on() {
    let disk = SmallDisk::mount();
    let cluster = Cluster::start(Durability::Unsynced).unwrap();
    let db = Database::on(&cluster.url());
    db.execute(&format!(
        "CREATE TABLESPACE small LOCATION '{}'",
        disk.0.path().display()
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
