//! Pins how the hot queries find their rows, so that none turns into a scan or a sort unnoticed.

use std::sync::{Arc, Mutex};

use diesel::connection::{Connection, InstrumentationEvent};
use diesel::prelude::*;
use diesel::sql_types::Text;
use domain::activation::{Activation, MachineId, Sighting};
use domain::event::{EventFilter, EventType};
use domain::license::{LicenseFilter, SearchText, Status};
use domain::storage::Repositories;
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};
use uuid::Uuid;

use crate::connection::{Backend, Db, query};
use crate::{Location, OpenMode};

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
            seen.lock().unwrap().push(
                query
                    .to_string()
                    .split(" -- binds")
                    .next()
                    .unwrap()
                    .to_owned(),
            );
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
    let nulls = vec!["NULL"; numbered].join(", ");
    let sqlite_parameters = numbered + sql.matches('?').count();
    if !db.is_sqlite() {
        db.execute(&format!("PREPARE pinned AS {sql}")).unwrap();
    }
    let steps = query!(db,
        sqlite: |conn| (0..sqlite_parameters)
            .fold(diesel::sql_query(format!("EXPLAIN QUERY PLAN {sql}")).into_boxed(), |query, _| {
                query.bind::<Text, _>("")
            })
            .load(conn)
            .map(|steps| steps.into_iter().map(|step: SqliteStep| step.detail).collect()),
        postgres: |conn| diesel::sql_query(format!("EXPLAIN (COSTS OFF) EXECUTE pinned({nulls})"))
            .load(conn)
            .map(|steps| steps.into_iter().map(|step: PostgresStep| step.detail).collect()),
    );
    if !db.is_sqlite() {
        db.execute("DEALLOCATE pinned").unwrap();
    }
    steps.unwrap()
}

fn id<Id: From<Uuid>>() -> Id {
    Uuid::nil().into()
}

fn status(db: &mut Db) -> Result<(), Fault> {
    db.licenses()?
        .find_by_key(Digest::of(&[]), Time::UNIX_EPOCH)
        .map(drop)
}

fn validate(db: &mut Db) -> Result<(), Fault> {
    let machine = MachineId::new("machine_id", "a".into()).unwrap();
    db.activations()?
        .find_with_license(Digest::of(&[]), &machine, Time::UNIX_EPOCH)
        .map(drop)
}

#[test]
fn sqlite_finds_each_hot_row_and_each_page_by_an_index() {
    let folder = tempfile::tempdir().unwrap();
    let db = &mut open(&Location::sqlite(folder.path().join("plans.db")).unwrap());
    let (now, page) = (Time::UNIX_EPOCH, PageRequest::default());
    let by_key = "SEARCH licenses USING INDEX licenses_by_key (key_digest=?)";
    let seat = "SEARCH activations USING PRIMARY KEY (license_id=? AND machine_id=?)";
    assert_eq!(plan(db, status), [by_key]);
    assert_eq!(plan(db, validate), [by_key, &format!("{seat} LEFT-JOIN")]);
    assert_eq!(
        plan(db, |db| db
            .activations()?
            .mark_seen(&[Sighting::new(id(), now)])),
        ["SEARCH last_seen USING PRIMARY KEY (activation_id=?)"]
    );
    assert_eq!(
        plan(db, |db| db.activations()?.update(&Activation::new(
            id(),
            id(),
            "a".into(),
            now
        ))),
        [seat]
    );

    let assert_walks = |steps: Vec<String>, index: &str| {
        assert!(
            steps[0].contains(index) && !steps.concat().contains("B-TREE"),
            "{steps:?} should walk {index}"
        );
    };
    assert!(
        plan(db, |db| db.activations()?.list(id(), page, now))[0]
            .ends_with("PRIMARY KEY (license_id=?)")
    );
    let mut keys = LicenseFilter::default();
    let mut list = |keys: &LicenseFilter| plan(db, |db| db.license_search()?.list(keys, page, now));
    assert_walks(list(&keys), "sqlite_autoindex_licenses_1 (id<?)");
    keys.project_id = Some(id());
    assert_walks(list(&keys), "licenses_by_project (project_id=? AND id<?)");
    keys.item_id = Some(id());
    assert_walks(list(&keys), "licenses_by_item (item_id=? AND id<?)");
    keys.status = Some(Status::Revoked);
    assert_walks(list(&keys), "licenses_revoked (id<?)");
    keys.text = SearchText::parse("ada").unwrap();
    let steps = list(&keys).concat();
    assert!(
        ["by_key", "by_order", "by_email"]
            .iter()
            .all(|index| steps.contains(index)),
        "{steps}"
    );

    let mut events = EventFilter::default();
    let mut list = |events| plan(db, |db| db.events()?.list(events, page));
    events.project_id = Some(id());
    assert_walks(list(events), "events_by_project (project_id=? AND id<?)");
    events.kind = Some(EventType::KeyRevoked);
    assert_walks(list(events), "events_by_kind (kind=? AND id<?)");
    events.license_id = Some(id());
    assert_walks(list(events), "events_by_license (license_id=? AND id<?)");
}

#[test]
fn postgres_finds_each_hot_row_by_an_index() {
    let cluster = std::env::var("KEYSTILE_TEST_POSTGRES").expect("run `cargo xtask test`");
    let reset = "DROP SCHEMA IF EXISTS plans CASCADE; CREATE SCHEMA plans";
    Db::connect(&cluster.parse().unwrap())
        .unwrap()
        .execute(reset)
        .unwrap();
    let db = &mut open(
        &format!("{cluster}?options=-csearch_path%3Dplans")
            .parse()
            .unwrap(),
    );
    db.execute("SET plan_cache_mode = force_generic_plan")
        .unwrap();
    for (work, indexes) in [
        (status as fn(&mut Db) -> _, &["licenses_by_key"][..]),
        (validate, &["licenses_by_key", "activations_pkey"]),
    ] {
        let steps = plan(db, work).join("\n");
        assert!(
            indexes.iter().all(|index| steps.contains(index)) && !steps.contains("Seq Scan"),
            "{steps}"
        );
    }
}
