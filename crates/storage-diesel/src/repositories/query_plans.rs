//! Pins how the hot queries find their rows, so that none turns into a scan or a sort unnoticed.

use std::sync::{Arc, Mutex};

use diesel::connection::{Connection, InstrumentationEvent, SimpleConnection};
use diesel::prelude::*;
use diesel::sql_types::Text;
use domain::activation::{Activation, MachineId, Sighting};
use domain::event::{EventFilter, EventType};
use domain::license::{LicenseFilter, LooseSearch, SearchText, Status};
use domain::storage::Repositories;
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};
use tempfile::TempDir;
use uuid::Uuid;

use super::read_ahead::SubjectsQuery;
use crate::connection::{Backend, Db, query};
use crate::{Location, OpenMode};

const NOW: Time = Time::UNIX_EPOCH;
const SEAT_BY_KEY: &str = "SEARCH activations USING PRIMARY KEY (license_id=? AND machine_id=?)";

#[derive(QueryableByName)]
struct SqliteStep {
    #[diesel(sql_type = Text)]
    detail: String,
}

#[derive(QueryableByName)]
struct PostgresStep {
    #[diesel(sql_type = Text, column_name = "QUERY PLAN")]
    detail: String,
}

fn open(location: &Location) -> Db {
    crate::migrate::prepare(location, &crate::OpenOptions::new(OpenMode::Migrate)).unwrap();
    Db::connect(location).unwrap()
}

/// The steps of every statement that `work` runs.
fn plan<T>(db: &mut Db, work: impl FnOnce(&mut Db) -> Result<T, Fault>) -> Vec<String> {
    let statements = Arc::new(Mutex::new(Vec::new()));
    let seen = statements.clone();
    let listener = move |event: InstrumentationEvent<'_>| {
        if let InstrumentationEvent::StartQuery { query, .. } = event {
            let text = query.to_string();
            let sql = text.split(" -- binds").next().unwrap();
            seen.lock().unwrap().push(sql.to_owned());
        }
    };
    match &mut db.backend {
        Backend::Sqlite(conn) => conn.set_instrumentation(listener),
        Backend::Postgres(conn) => conn.set_instrumentation(listener),
    }

    work(db).unwrap();

    let statements = statements.lock().unwrap().clone();
    statements.iter().flat_map(|sql| explain(db, sql)).collect()
}

fn explain(db: &mut Db, sql: &str) -> Vec<String> {
    let numbered = (1..).take_while(|n| sql.contains(&format!("${n}"))).count();

    match &mut db.backend {
        Backend::Sqlite(conn) => explain_on_sqlite(conn, sql, numbered + sql.matches('?').count()),
        Backend::Postgres(conn) => explain_on_postgres(conn, sql, numbered),
    }
}

fn explain_on_sqlite(conn: &mut SqliteConnection, sql: &str, parameters: usize) -> Vec<String> {
    let mut query = diesel::sql_query(format!("EXPLAIN QUERY PLAN {sql}")).into_boxed();
    for _ in 0..parameters {
        query = query.bind::<Text, _>("");
    }

    let steps: Vec<SqliteStep> = query.load(conn).unwrap();
    steps.into_iter().map(|step| step.detail).collect()
}

fn explain_on_postgres(conn: &mut PgConnection, sql: &str, parameters: usize) -> Vec<String> {
    let prepare = format!("PREPARE pinned AS {sql}");
    conn.batch_execute(&prepare).unwrap();

    let nulls = vec!["NULL"; parameters].join(", ");
    let query = diesel::sql_query(format!("EXPLAIN (COSTS OFF) EXECUTE pinned({nulls})"));
    let steps: Vec<PostgresStep> = query.load(conn).unwrap();

    conn.batch_execute("DEALLOCATE pinned").unwrap();
    steps.into_iter().map(|step| step.detail).collect()
}

fn id<Id: From<Uuid>>() -> Id {
    Uuid::nil().into()
}

fn status(db: &mut Db) -> Result<(), Fault> {
    db.licenses()?.find_by_key(Digest::of(&[]), NOW).map(drop)
}

fn validate(db: &mut Db) -> Result<(), Fault> {
    let machine = MachineId::new("machine_id", "a".into()).unwrap();
    db.activations()?
        .find_with_license(Digest::of(&[]), &machine, NOW)
        .map(drop)
}

fn open_sqlite() -> (TempDir, Db) {
    let folder = tempfile::tempdir().unwrap();
    let db = open(&Location::sqlite(folder.path().join("plans.db")).unwrap());
    (folder, db)
}

#[track_caller]
fn assert_walks(steps: Vec<String>, index: &str) {
    assert!(steps[0].contains(index), "{steps:?} should walk {index}");
    assert!(
        !steps.concat().contains("B-TREE"),
        "{steps:?} should not sort"
    );
}

#[test]
fn sqlite_finds_a_license_and_its_seat_by_an_index() {
    let (_folder, mut db) = open_sqlite();
    let by_key = "SEARCH licenses USING INDEX licenses_by_key (key_digest=?)";

    assert_eq!(plan(&mut db, status), [by_key]);
    assert_eq!(
        plan(&mut db, validate),
        [by_key, &format!("{SEAT_BY_KEY} LEFT-JOIN")]
    );
}

#[test]
fn sqlite_finds_a_seats_rows_by_their_primary_keys() {
    let (_folder, mut db) = open_sqlite();
    let sighting = Sighting::new(id(), NOW);
    let seat = Activation::new(id(), id(), "a".into(), NOW);
    let page = PageRequest::default();

    let mark_seen = plan(&mut db, |db| db.activations()?.mark_seen(&[sighting]));
    let update = plan(&mut db, |db| db.activations()?.update(&seat));
    let list = plan(&mut db, |db| db.activations()?.list(id(), page, NOW));

    assert_eq!(
        mark_seen,
        ["SEARCH last_seen USING PRIMARY KEY (activation_id=?)"]
    );
    assert_eq!(update, [SEAT_BY_KEY]);
    assert!(list[0].ends_with("PRIMARY KEY (license_id=?)"));
}

#[test]
fn sqlite_finds_each_page_of_licenses_by_an_index() {
    let (_folder, mut db) = open_sqlite();
    let page = PageRequest::default();
    let mut keys = LicenseFilter::default();
    let mut list =
        |keys: &LicenseFilter| plan(&mut db, |db| db.license_search()?.list(keys, page, NOW));

    assert_walks(list(&keys), "sqlite_autoindex_licenses_1 (id<?)");

    keys.project_id = Some(id());
    assert_walks(list(&keys), "licenses_by_project (project_id=? AND id<?)");

    keys.item_id = Some(id());
    assert_walks(list(&keys), "licenses_by_item (item_id=? AND id<?)");

    keys.status = Some(Status::Revoked);
    assert_walks(list(&keys), "licenses_revoked (id<?)");

    keys.text = SearchText::parse("ada").unwrap();
    let steps = list(&keys).concat();
    for index in ["by_key", "by_order", "by_email"] {
        assert!(steps.contains(index), "{steps}");
    }
}

#[test]
fn sqlite_has_an_index_for_each_further_filter() {
    let (_folder, mut db) = open_sqlite();
    let page = PageRequest::default();
    let mut keys = LicenseFilter::default();
    keys.project_id = Some(id());
    let mut list =
        |keys: &LicenseFilter| plan(&mut db, |db| db.license_search()?.list(keys, page, NOW));

    keys.expires_before = Some(NOW);
    assert_walks(list(&keys), "COVERING INDEX licenses_expiring (id<?)");

    keys.batch = Some("a".into());
    assert_walks(list(&keys), "licenses_by_batch");

    keys = LicenseFilter::default();
    keys.search = LooseSearch::parse("@a.b").unwrap();
    let steps = list(&keys).concat();
    for index in [
        "by_key_end",
        "by_name",
        "by_domain",
        "by_payment",
        "by_subscription",
    ] {
        assert!(steps.contains(index), "{index} is not in {steps}");
    }
}

#[test]
fn sqlite_finds_each_page_of_events_by_an_index() {
    let (_folder, mut db) = open_sqlite();
    let page = PageRequest::default();
    let mut events = EventFilter::default();
    let mut list = |events| plan(&mut db, |db| db.events()?.list(events, page));

    events.project_id = Some(id());
    assert_walks(list(events), "events_by_project (project_id=? AND id<?)");

    events.kind = Some(EventType::KeyRevoked);
    assert_walks(list(events), "events_by_kind (kind=? AND id<?)");

    events.license_id = Some(id());
    assert_walks(list(events), "events_by_license (license_id=? AND id<?)");
}

#[test]
fn sqlite_finds_what_a_notice_is_about_without_walking_a_project() {
    let (_folder, mut db) = open_sqlite();
    let ids = ["a".to_owned(), "b".to_owned()];

    let steps = plan(&mut db, |db| {
        db.license_search()?.with_sale_id(id(), "a", NOW)?;
        db.purchases()?.with_shop_id(id(), "a")?;
        db.unmatched_sales()?.with_shop_id(id(), "a")?;
        db.shop_ledger()?.about(id(), &ids)?;
        db.shop_ledger()?.mentioned(id(), &ids)
    });

    for step in steps {
        assert!(!step.contains("SCAN"), "{step}");
        assert!(!step.contains("by_project"), "{step}");
    }
}

fn read_ahead(db: &mut Db) -> Result<(), Fault> {
    let statement = SubjectsQuery::new(&[]);
    query!(db, sqlite: |_| Ok(0), postgres: |conn| statement.execute(conn)).map(drop)
}

#[test]
fn postgres_finds_each_hot_row_by_an_index() {
    let cluster = std::env::var("KEYSTILE_TEST_POSTGRES").expect("run `cargo xtask test`");
    let reset = "DROP SCHEMA IF EXISTS plans CASCADE; CREATE SCHEMA plans";
    Db::connect(&cluster.parse().unwrap())
        .unwrap()
        .execute(reset)
        .unwrap();

    let url = format!("{cluster}?options=-csearch_path%3Dplans");
    let db = &mut open(&url.parse().unwrap());
    db.execute("SET plan_cache_mode = force_generic_plan")
        .unwrap();

    for (work, indexes) in [
        (status as fn(&mut Db) -> _, &["licenses_by_key"][..]),
        (validate, &["licenses_by_key", "activations_pkey"]),
        (
            read_ahead,
            &[
                "licenses_by_key",
                "activations_pkey",
                "activations_floating",
                "usage_log_pkey",
            ],
        ),
    ] {
        let steps = plan(db, work).join("\n");

        for index in indexes {
            assert!(steps.contains(index), "{steps}");
        }
        assert!(!steps.contains("Seq Scan"), "{steps}");
    }
}
