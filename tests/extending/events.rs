//! Events of a team's own types.

use app::Keystile;
use domain::Rejection;
use domain::access::{self, Actor};
use domain::catalog::ProjectId;
use domain::event::{self, CustomEventType, NewEvent};

use crate::support::*;

on_both_databases!(
    the_audit_log_is_filtered_by_a_teams_type,
    a_webhook_gets_only_the_teams_type_that_it_names,
    a_type_that_nobody_declared_cannot_be_chosen,
    a_key_in_a_teams_event_is_stored_masked,
    an_event_outside_the_actors_scope_is_refused,
);

const SPENT: CustomEventType = CustomEventType::new("team.balance.spent");
const FILLED: CustomEventType = CustomEventType::new("team.balance.filled");

fn open(db: &Database) -> (TimedShop, ProjectId) {
    let keystile = Keystile::new()
        .with_event_type(SPENT)
        .with_event_type(FILLED);
    let shop = Shop::in_process(db, keystile, "--webhook-allow 127.0.0.1");

    let project = shop.project.parse().unwrap();
    (shop, project)
}

fn record_as(shop: &TimedShop, actor: Actor, event: NewEvent) -> Result<(), Rejection> {
    let recorded = shop
        .server
        .context()
        .write_as(actor, |unit, actor| event::record_in(unit, actor, event));
    recorded.wait().unwrap()
}

fn record(shop: &TimedShop, event: NewEvent) {
    record_as(shop, Actor::operator("tests"), event).unwrap();
}

fn the_audit_log_is_filtered_by_a_teams_type(db: &Database) {
    let (shop, project) = open(db);
    record(&shop, NewEvent::custom(SPENT, project).with("keys", 3_u32));
    record(&shop, NewEvent::custom(FILLED, project));

    let events = shop.admin.all("/events?type=team.balance.spent");

    assert_eq!(events.len(), 1);
    assert_eq!(events[0]["type"], "team.balance.spent");
    assert_eq!(events[0]["data"], json!({"keys": 3}));
}

fn a_webhook_gets_only_the_teams_type_that_it_names(db: &Database) {
    let (shop, project) = open(db);
    let receiver = Receiver::start(|_| 200);
    let webhook = shop.add_webhook(&receiver, json!(["team.balance.spent"]));

    record(&shop, NewEvent::custom(FILLED, project));
    record(&shop, NewEvent::custom(SPENT, project));

    let body: Value = receiver.wait_for(1)[0].body.parse().unwrap();
    assert_eq!(body["type"], "team.balance.spent");
    let deliveries = shop
        .admin
        .all(&format!("/webhooks/{}/deliveries", text(&webhook["id"])));
    assert_eq!(deliveries.len(), 1);
    assert_eq!(deliveries[0]["event_type"], "team.balance.spent");
}

fn a_type_that_nobody_declared_cannot_be_chosen(db: &Database) {
    let (shop, _) = open(db);
    let webhook = json!({"project_id": shop.project, "url": "http://127.0.0.1:1", "events": ["team.balance.spnt"]});

    shop.admin
        .post("/webhooks", webhook)
        .expect_error(422, "team.balance.spent");
    shop.admin
        .get("/events?type=team.balance.spnt")
        .expect_error(422, "team.balance.spent");
}

fn a_key_in_a_teams_event_is_stored_masked(db: &Database) {
    let (shop, project) = open(db);
    let key = shop.key();

    record(
        &shop,
        NewEvent::custom(SPENT, project)
            .about(key.id.parse().unwrap())
            .with("key", &key.text),
    );

    assert_eq!(shop.history(&key), ["key.issued", "team.balance.spent"]);
    assert_eq!(
        db.count(&format!("events WHERE data LIKE '%{}%'", key.text)),
        0
    );
}

fn an_event_outside_the_actors_scope_is_refused(db: &Database) {
    let (shop, project) = open(db);
    let token = json!({"name": "other", "project_id": shop.add_project(json!({}))});
    let token = text(&shop.admin.post("/tokens", token).expect(201)["token"]);
    let outsider = access::authenticate(shop.server.context(), &token)
        .wait()
        .unwrap()
        .unwrap();

    assert_eq!(
        record_as(&shop, outsider.clone(), NewEvent::custom(SPENT, project)),
        Err(Rejection::NotFound("project"))
    );
    assert!(matches!(
        record_as(&shop, outsider, NewEvent::custom(SPENT, None)),
        Err(Rejection::Forbidden(_))
    ));
}
