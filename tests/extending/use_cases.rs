//! A use case of a team's own.

use app::Keystile;
use domain::access::{self, Actor, Grant, Role};
use domain::license::{self, IssueRequest, LicenseKey, Renewal, Status};
use domain::purchase::{self, Order};
use domain::{Error, Outcome, Rejection};
use testkit::TestServer;

use crate::support::*;

on_both_databases!(
    a_unit_that_reads_issues_no_key,
    several_changes_are_stored_together,
    an_error_undoes_the_changes_before_it,
    an_actor_whose_token_has_ended_starts_no_work,
    the_domains_rules_hold_within_a_unit,
    a_taken_key_that_is_ignored_is_no_success,
);

fn operator() -> Actor {
    Actor::operator("tests")
}

fn several_changes_are_stored_together(db: &Database) {
    let server = TestServer::on(db, Keystile::new());
    let item = server.item().id;

    let changed = server.context().write_as(operator(), move |unit, actor| {
        let id = purchase::record_in(unit, actor, item, Order::new("1".into()))?
            .view
            .keys[0]
            .license
            .id;
        license::renew_in(unit, actor, id, Renewal::Until(unit.now()))?;
        license::rotate_in(unit, actor, id)?;
        license::suspend_in(unit, actor, id)?;
        license::get_in(unit, actor, id)
    });

    assert_eq!(changed.wait().unwrap().unwrap().status, Status::Suspended);
    assert_eq!(db.count("events WHERE license_id IS NOT NULL"), 4);
}

fn an_error_undoes_the_changes_before_it(db: &Database) {
    let server = TestServer::on(db, Keystile::new());
    let request = IssueRequest::new(server.item().id);

    let refused: Outcome<()> = server.context().write_as(operator(), move |unit, actor| {
        license::issue_in(unit, actor, &request, |_| Ok(()))?;
        Err(Error::Refused(Rejection::conflict("no")))
    });

    assert_eq!(refused.wait(), Ok(Err(Rejection::conflict("no"))));
    assert_eq!(db.count("licenses"), 0);
}

fn an_actor_whose_token_has_ended_starts_no_work(db: &Database) {
    let server = TestServer::on(db, Keystile::new());
    let cx = server.context();
    let made = access::create_token(cx, operator(), "shop".into(), Grant::new(Role::Admin, None));
    let (token, text) = made.wait().unwrap().unwrap();
    let actor = access::authenticate(cx, text.expose())
        .wait()
        .unwrap()
        .unwrap();
    access::delete_token(cx, operator(), token.id)
        .wait()
        .unwrap()
        .unwrap();

    let result = cx.write_as(actor, |_, _| Ok(())).wait();

    assert_eq!(result, Ok(Err(Rejection::AccessEnded)));
}

fn the_domains_rules_hold_within_a_unit(db: &Database) {
    let server = TestServer::on(db, Keystile::new());
    let request = IssueRequest::new(server.item().id);

    let issued = server.context().write_as(operator(), move |unit, actor| {
        license::issue_in(unit, actor, &request, |key| {
            key.metadata = Some("[]".into());
            Ok(())
        })
    });

    assert_eq!(
        issued.wait().unwrap().unwrap_err().to_string(),
        "metadata must be a JSON object"
    );
}

fn a_taken_key_that_is_ignored_is_no_success(db: &Database) {
    let server = TestServer::on(db, Keystile::new());
    let mut request = IssueRequest::new(server.item().id);
    request.key = Some(LicenseKey::new("CHOSEN").unwrap());

    let result = server.context().write_as(operator(), move |unit, actor| {
        license::issue_in(unit, actor, &request, |_| Ok(()))?;
        let _taken = license::issue_in(unit, actor, &request, |_| Ok(()));
        Ok(())
    });

    assert!(result.wait().is_err());
}

fn a_unit_that_reads_issues_no_key(db: &Database) {
    let server = TestServer::on(db, Keystile::new());
    let request = IssueRequest::new(server.item().id);

    let issued = server.context().read_as(operator(), move |unit, actor| {
        license::issue_in(unit, actor, &request, |_| Ok(()))
    });

    assert!(issued.wait().unwrap_err().to_string().contains("write_as"));
    assert_eq!(db.count("licenses"), 0);
}
