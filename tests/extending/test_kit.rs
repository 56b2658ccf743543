//! The test kit's builders and mocks, as a team would use them.

use domain::access::Actor;
use domain::activation::ActivationRule;
use domain::license::{self, License};
use domain::outbox::Occasion;
use domain::storage::Verdict;
use domain::{Fault, time};
use testkit::mocks::MockRepositories;
use testkit::{AttemptBuilder, ClaimsBuilder, MailBuilder, sample_license};

use super::rule::WeekdaysOnly;
use crate::support::Value;

#[test]
fn a_rule_is_checked_without_a_server() {
    let office = |license: &mut License| {
        license.settings.terms.entitlements = Some(vec!["weekdays-only".into()])
    };
    let attempt = AttemptBuilder::default()
        .license(office)
        .new_machine("desk");

    assert!(
        WeekdaysOnly
            .check(&attempt.clone().at("2040-01-06T12:00:00Z").build())
            .is_ok()
    );
    assert!(
        WeekdaysOnly
            .check(&attempt.at("2040-01-07T12:00:00Z").build())
            .is_err()
    );
}

#[test]
fn a_seated_machine_asks_for_the_seat_that_it_holds() {
    let builder = AttemptBuilder::default().seated_machine("desk");

    let attempt = builder.build();

    assert_eq!(
        attempt.seat.unwrap().machine_id,
        attempt.request.unwrap().machine.as_str()
    );
}

#[test]
fn a_mail_is_never_without_a_key() {
    let mail = MailBuilder::default()
        .occasion(Occasion::Recovery)
        .to("bob@example.com")
        .build();

    assert_eq!(mail.keys[0].key, sample_license().key);
}

#[test]
fn claims_become_the_payload_that_apps_expect() {
    let claims = ClaimsBuilder::default()
        .machine("laptop")
        .nonce("n")
        .build();

    let payload: Value = serde_json::from_slice(&signing_jwt::payload(&claims).unwrap()).unwrap();

    assert_eq!(payload["machine"], "laptop");
    assert_eq!(payload["nonce"], "n");
    assert_eq!(time::format(claims.expires_at), "2040-01-08T00:00:00Z");
}

#[test]
fn a_mocked_failure_shows_that_a_write_is_undone() {
    let mut repositories = MockRepositories::default();
    repositories
        .licenses
        .expect_lock()
        .return_const(Ok(Some(sample_license())));
    repositories
        .licenses
        .expect_update()
        .return_const(Err(Fault::unavailable("full")));
    let storage = repositories.into_storage();
    let cx = app::Keystile::new().context(storage.clone());

    let suspended = license::suspend(&cx, Actor::operator("tests"), sample_license().id).wait();

    assert_eq!(suspended, Err(Fault::unavailable("full")));
    assert_eq!(storage.verdicts(), [Verdict::Undo]);
}
