//! The storage ports, without HTTP in front.

use std::sync::Arc;

use domain::storage::{self, Mode};
use storage_diesel::{DieselStorage, OpenMode};
use testkit::TestServer;
use testkit::suite::Subject;

use crate::extending::storage::InMemory;
use crate::support::Database;

fn on_diesel(db: Database) -> Subject {
    let storage = DieselStorage::open(&db.url().parse().unwrap(), OpenMode::Migrate, 8);
    Subject::new(Arc::new(storage.unwrap())).keeping(db)
}

mod sqlite {
    testkit::storage_suite!(|| super::on_diesel(super::Database::migrated_sqlite()));
}

mod postgres {
    testkit::storage_suite!(|| super::on_diesel(super::Database::migrated_postgres()));
}

mod in_memory {
    use super::*;

    fn empty() -> Subject {
        Subject::new(Arc::new(InMemory::default()))
    }

    testkit::storage_suite!(empty; jobs, licenses, activations, events);
}

#[test]
fn the_suite_covers_every_port() {
    let ports = include_str!("../../crates/domain/src/storage/mod.rs")
        .split("\nrepositories! {\n")
        .nth(1)
        .unwrap();
    let suite = include_str!("../../crates/testkit/src/suite/mod.rs");

    for line in ports.lines().take_while(|line| *line != "}") {
        let port = line.trim().split(':').next().unwrap();
        assert!(
            suite.contains(&format!("\"{port}\" =>")),
            "{port} has no cases"
        );
        assert!(suite.contains(&format!(" {port},")), "{port} has no test");
    }
}

on_both_databases!(a_job_that_ignores_a_failed_statement_stores_nothing);

fn a_job_that_ignores_a_failed_statement_stores_nothing(db: &Database) {
    let server = TestServer::on(db, app::Keystile::new());
    let mut item = server.item().clone();
    item.settings.name = "Renamed".into();

    let job = storage::run(server.context(), Mode::Write, move |db| {
        db.items()?.update(&item)?;
        let _duplicate = db.items()?.insert(&item);
        Ok(())
    });

    assert!(job.wait().is_err());
    assert_eq!(db.count("items WHERE name = 'Renamed'"), 0);
}
