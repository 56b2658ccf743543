//! Backups and copies.

use std::os::unix::fs::PermissionsExt;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use xtask::programs::output;

use crate::support::*;

on_both_databases!(a_backup_taken_under_load_can_be_served);

fn a_backup_taken_under_load_can_be_served(db: &Database) {
    let (mut shop, restored) = (Shop::open(db), Database::sqlite());
    let key = shop.issue(json!({"count": 1500, "max_activations": null}));
    let (token, is_done) = (shop.verify(&key, "early"), AtomicBool::new(false));
    let backup = || output(&mut keystile(db, &format!("backup {}", restored.url)));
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
    let written = std::fs::read(&restored.url).unwrap();
    assert!(
        backup()
            .unwrap_err()
            .to_string()
            .contains("never overwritten")
            && std::fs::read(&restored.url).unwrap() == written
    );
    assert_eq!(
        std::fs::metadata(&restored.url)
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
    assert_eq!(restored.folder().read_dir().unwrap().count(), 1);

    shop.move_to(Process::start(&restored, &[]));
    assert_eq!(
        (restored.count("licenses"), &shop.claims(&token)["machine"]),
        (1500, &json!("early"))
    );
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

#[test]
fn a_copy_to_postgres_and_back_loses_nothing_in_any_table() {
    let (source, middle, back) = (Database::sqlite(), Database::postgres(), Database::sqlite());
    let copy = |from, to: &Database| {
        output(&mut keystile(from, &format!("copy --to {}", to.url))).map_err(|it| it.to_string())
    };
    assert!(
        copy(&source, &middle)
            .unwrap_err()
            .contains("no Keystile data")
            && middle.tables().is_empty()
    );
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
    assert!(
        copy(&source, &middle).unwrap_err().contains("not empty")
            && copy(&middle, &source).unwrap_err().contains("not empty")
    );
    assert_eq!(
        (back.contents(), source.contents()),
        (contents.clone(), contents)
    );
}
