//! The storage ports, without HTTP in front.

mod suite;

use std::sync::Arc;

use domain::Context;
use domain::access::Actor;
use domain::catalog::{self, Item};
use storage_diesel::{DieselStorage, OpenMode};

use crate::support::Database;

fn open(db: &Database) -> Arc<DieselStorage> {
    Arc::new(DieselStorage::open(&db.url.parse().unwrap(), OpenMode::Migrate, 8).unwrap())
}

fn add_item(cx: &Context) -> Item {
    let seller = Actor::operator("tests");
    let project = catalog::create_project(cx, seller.clone(), Default::default(), |project| {
        (project.name, project.verification_enabled) = ("Studio".into(), true);
        Ok(())
    });
    let item = catalog::create_item(cx, seller, project.wait().unwrap().unwrap().id, |item| {
        item.name = "Synth".into();
        Ok(())
    });
    item.wait().unwrap().unwrap()
}

on_both_databases!(a_job_that_ignores_a_failed_statement_stores_nothing);

fn a_job_that_ignores_a_failed_statement_stores_nothing(db: &Database) {
    let cx = app::Keystile::new().context(open(db));
    let mut item = add_item(&cx);
    item.settings.name = "Renamed".into();

    let job = domain::storage::run(&cx, domain::storage::Mode::Write, move |db| {
        db.items()?.update(&item)?;
        let _duplicate = db.items()?.insert(&item);
        Ok(())
    });

    assert!(job.wait().is_err());
    assert_eq!(db.count("items WHERE name = 'Renamed'"), 0);
}

/// Runs each case of the suite on every storage adapter.
macro_rules! on_every_adapter {
    ($($case:ident),+ $(,)?) => {$(
        mod $case {
            use crate::support::Database;

            fn on_diesel(db: &Database) {
                let cx = app::Keystile::new().context(super::open(db));
                let item = super::add_item(&cx);
                super::suite::$case(&super::suite::Subject { cx, item });
            }

            #[test]
            fn in_memory() {
                let storage = std::sync::Arc::new(crate::extending::storage::InMemory::default());
                let (cx, id) = (app::Keystile::new().context(storage), uuid::Uuid::now_v7());
                let item = domain::catalog::Item::new(id.into(), id.into(), cx.now());
                super::suite::$case(&super::suite::Subject { cx, item });
            }

            #[test]
            fn sqlite() {
                on_diesel(&Database::sqlite());
            }

            #[test]
            fn postgres() {
                on_diesel(&Database::postgres());
            }
        }
    )+};
}

on_every_adapter!(
    a_license_comes_back_as_it_was_stored,
    a_key_that_matches_another_is_taken,
    seats_are_counted_and_listed_newest_first,
    a_last_seen_time_only_moves_forward_and_ends_with_its_seat,
    a_job_that_fails_stores_nothing,
    a_job_that_meets_a_taken_key_stores_nothing,
    a_job_cannot_go_on_after_a_taken_key,
    a_lapsed_seat_is_counted_nowhere,
    a_replaced_key_stays_taken,
    a_locked_license_is_changed_by_one_job_at_a_time,
    events_are_filtered_and_listed_newest_first,
);
