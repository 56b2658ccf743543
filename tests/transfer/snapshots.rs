//! Backups and copies.

use std::os::unix::fs::PermissionsExt;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use xtask::programs::output;

use crate::support::*;

on_both_empty_databases!(
    a_backup_taken_under_load_can_be_served,
    a_backup_overwrites_no_file,
);

fn a_backup_taken_under_load_can_be_served(db: &Database) {
    let mut shop = Shop::open(db);
    let restored = Database::sqlite();
    let key = shop.issue(json!({"count": 1500, "max_activations": null}));
    let token = shop.verify(&key, "early");
    let is_done = AtomicBool::new(false);
    let backup = || output(&mut keystile(db, &format!("backup {}", restored.url())));

    at_once(4, |worker| {
        if worker == 0 {
            let result = backup();
            is_done.store(true, SeqCst);
            result.unwrap();
        }

        for n in (0..5000).take_while(|_| !is_done.load(SeqCst)) {
            assert_eq!(
                shop.validate(&key, &format!("{worker}-{n}")).decision(),
                "ok"
            );
        }
    });

    assert_eq!(
        std::fs::metadata(restored.url())
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
    assert_eq!(restored.folder().read_dir().unwrap().count(), 1);

    shop.move_to(Process::start(&restored, &[]));
    assert_eq!(restored.count("licenses"), 1500);
    assert_eq!(shop.claims(&token)["machine"], "early");
    assert_eq!(
        shop.read(&key)["activation_count"],
        restored.count("activations")
    );
    assert_eq!(
        restored.count("events WHERE kind = 'activation.created'"),
        restored.count("activations")
    );
    assert_eq!(shop.verify(&key, "later").decision(), "ok");
}

fn a_backup_overwrites_no_file(db: &Database) {
    let shop = Shop::open(db);
    let target = Database::sqlite();
    let backup = || output(&mut keystile(db, &format!("backup {}", target.url())));
    backup().unwrap();
    let written = std::fs::read(target.url()).unwrap();
    shop.key();

    let refusal = backup().unwrap_err().to_string();

    assert!(refusal.contains("never overwritten"));
    assert!(std::fs::read(target.url()).unwrap() == written);
    assert_eq!(
        std::fs::metadata(target.url())
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
    assert_eq!(target.folder().read_dir().unwrap().count(), 1);
}

fn copy(from: &Database, to: &Database) -> Result<String, String> {
    output(&mut keystile(from, &format!("copy --to {}", to.url()))).map_err(|it| it.to_string())
}

#[test]
fn a_copy_of_nothing_to_postgres_is_refused() {
    let source = Database::sqlite();
    let target = Database::postgres();

    let refusal = copy(&source, &target).unwrap_err();

    assert!(refusal.contains("no Keystile data"));
    assert!(target.tables().is_empty());
}

#[test]
fn a_copy_to_postgres_and_back_loses_nothing_in_any_table() {
    let source = Database::sqlite();
    let middle = Database::postgres();
    let back = Database::sqlite();
    drop(Shop::with_everything(&source));

    let contents = source.contents();
    let empty: Vec<_> = contents
        .iter()
        .filter(|(_, rows)| rows.is_empty())
        .collect();
    assert!(
        empty.is_empty(),
        "give these tables a row in `with_everything`: {empty:?}"
    );

    copy(&source, &middle).unwrap();
    copy(&middle, &back).unwrap();

    assert!(copy(&source, &middle).unwrap_err().contains("not empty"));
    assert!(copy(&middle, &source).unwrap_err().contains("not empty"));
    assert_eq!(back.contents(), contents);
    assert_eq!(source.contents(), contents);
}
