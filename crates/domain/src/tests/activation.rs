use chrono::TimeDelta;

use super::*;
use crate::activation::{self, Activation, ActivationRequest, MachineId, Refusal};
use crate::license::PresentedKey;
use crate::signing::{Algorithm, Claims, Signing, SigningKey};

fn request() -> ActivationRequest {
    let key = PresentedKey::new(license().key.expose()).unwrap();
    ActivationRequest::new(key, MachineId::new("machine_id", "a".into()).unwrap())
}

/// A license with a free seat at first sight, and `in_use` seats taken once it is locked.
fn new_machine(in_use: u32) -> Mocks {
    let mut mocks = Mocks::default();
    mocks
        .activations
        .expect_find_with_license()
        .returning(|_, _, _| Ok(Some((license(), None))));

    let locked = License {
        activation_count: in_use,
        ..license()
    };
    mocks
        .licenses
        .expect_lock_by_key()
        .return_const(Ok(Some(locked)));
    mocks.activations.expect_find().return_const(Ok(None));

    let key = SigningKey {
        kid: "k".into(),
        algorithm: Algorithm::EdDsa,
        material: String::new().into(),
    };
    mocks
        .signing_keys
        .expect_signing()
        .return_const(Ok(Signing {
            verification_enabled: true,
            key: Some(key),
        }));

    mocks
}

/// A storage in which every way to find a license fails.
fn failing_storage() -> Context {
    let mut mocks = Mocks::default();
    mocks
        .activations
        .expect_find_with_license()
        .return_const(Err(outage()));
    mocks
        .licenses
        .expect_find_by_key()
        .return_const(Err(outage()));
    mocks
        .licenses
        .expect_lock_by_key()
        .return_const(Err(outage()));

    let (cx, _) = mocks.into_context();
    cx
}

#[test]
fn a_storage_fault_in_status_is_not_an_invalid_key() {
    let cx = failing_storage();

    let outcome = activation::status(&cx, request().key).wait();

    assert_eq!(outcome.err(), Some(outage()));
}

#[test]
fn a_storage_fault_in_validate_is_not_an_invalid_key() {
    let cx = failing_storage();

    let outcome = activation::validate(&cx, request()).wait();

    assert_eq!(outcome.err(), Some(outage()));
}

#[test]
fn a_storage_fault_in_verify_is_not_an_invalid_key() {
    let cx = failing_storage();

    let outcome = activation::verify(&cx, request(), Default::default()).wait();

    assert_eq!(outcome.err(), Some(outage()));
}

#[test]
fn a_storage_fault_in_deactivate_is_not_an_invalid_key() {
    let cx = failing_storage();
    let ActivationRequest { key, machine, .. } = request();

    let outcome = activation::deactivate(&cx, key, machine).wait();

    assert_eq!(outcome.err(), Some(outage()));
}

#[test]
fn a_known_machine_needs_no_write() {
    let mut mocks = Mocks::default();
    let seat = Activation::new(
        Uuid::nil().into(),
        license().id,
        "a".into(),
        noon() - TimeDelta::days(1),
    );
    let full = License {
        activation_count: 1,
        ..license()
    };
    mocks
        .activations
        .expect_find_with_license()
        .once()
        .return_const(Ok(Some((full, Some(seat)))));
    let (cx, mocks) = mocks.into_context();

    let outcome = activation::validate(&cx, request()).wait();

    assert!(outcome.unwrap().is_ok());
    let mocks = mocks.lock().unwrap();
    assert_eq!(mocks.verdicts, []);
    assert_eq!(mocks.sightings, [Sighting::new(Uuid::nil().into(), noon())]);
}

#[test]
fn the_last_seat_is_decided_again_under_the_lock() {
    let (cx, _) = new_machine(1).into_context();

    let outcome = activation::validate(&cx, request()).wait();

    assert_eq!(outcome, Ok(Err(Refusal::ActivationLimitReached)));
}

#[test]
fn a_seat_whose_event_cannot_be_stored_is_undone() {
    let mut mocks = new_machine(0);
    mocks
        .activations
        .expect_insert()
        .once()
        .return_const(Ok(()));
    mocks
        .events
        .expect_append()
        .once()
        .return_const(Err(outage()));
    let (cx, mocks) = mocks.into_context();

    let outcome = activation::validate(&cx, request()).wait();

    assert_eq!(outcome, Err(outage()));
    assert_eq!(mocks.lock().unwrap().verdicts, [Verdict::Undo]);
}

/// A new machine whose seat and event can be stored.
fn seat_can_be_stored() -> Mocks {
    let mut mocks = new_machine(0);
    mocks.activations.expect_insert().return_const(Ok(()));
    mocks.events.expect_append().return_const(Ok(()));
    mocks
}

fn verify(cx: &Context) -> Result<String, Fault> {
    let outcome = activation::verify(cx, request(), Default::default()).wait()?;
    Ok(outcome.unwrap().token)
}

#[test]
fn no_token_is_given_for_a_seat_that_was_not_committed() {
    let mut mocks = Mocks {
        commit_fails: true,
        ..seat_can_be_stored()
    };
    mocks.signer.expect_sign().return_const(Ok("token".into()));

    assert_eq!(verify(&mocks.into_context().0), Err(outage()));
}

#[test]
fn a_signer_that_fails_is_followed_by_no_write() {
    let mut mocks = seat_can_be_stored();
    mocks
        .signer
        .expect_sign()
        .return_const(Err(Fault::internal("damaged key")));
    let (cx, mocks) = mocks.into_context();

    assert_eq!(verify(&cx), Err(Fault::internal("damaged key")));
    assert_eq!(mocks.lock().unwrap().verdicts, []);
}

#[test]
fn a_new_machines_token_is_signed_once() {
    let mut mocks = seat_can_be_stored();
    mocks
        .signer
        .expect_sign()
        .once()
        .return_const(Ok("token".into()));

    assert_eq!(verify(&mocks.into_context().0), Ok("token".into()));
}

#[test]
fn a_token_has_the_terms_that_were_read_under_the_lock() {
    let mut mocks = seat_can_be_stored();
    let mut changed = license();
    changed.settings.terms.grace_days = Some(9);
    mocks.licenses.checkpoint();
    mocks
        .licenses
        .expect_lock_by_key()
        .return_const(Ok(Some(changed)));

    let grace = |_: &_, claims: &Claims| Ok(format!("{:?}", claims.license.terms().grace_days));
    mocks.signer.expect_sign().returning(grace);

    assert_eq!(verify(&mocks.into_context().0), Ok("Some(9)".into()));
}
