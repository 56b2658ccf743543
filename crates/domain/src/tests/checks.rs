//! Which refusal wins, and the edges of each check.

use chrono::TimeDelta;

use super::*;
use crate::activation::{self, Activation, ActivationRequest, MachineId, Refusal};

/// The refusal that the first look at `license` gives to a machine that holds a seat on it.
fn refusal_of(edit: impl FnOnce(&mut License, &mut ActivationRequest)) -> Option<Refusal> {
    let mut license = License {
        activation_count: 1,
        ..license()
    };
    let mut request = ActivationRequest::new(
        (&license.key).into(),
        MachineId::new("machine_id", "a".into()).unwrap(),
    );
    edit(&mut license, &mut request);

    let seat = Activation::new(Uuid::nil().into(), license.id, "a".into(), noon());
    let holds_seat = request.machine.as_str() == "a";
    let seat = if holds_seat { Some(seat) } else { None };

    let mut mocks = Mocks::default();
    mocks
        .activations
        .expect_find_with_license()
        .return_const(Ok(Some((license, seat))));

    let (cx, _) = mocks.into_context();
    let outcome = activation::validate(&cx, request).wait();
    outcome.unwrap().err()
}

fn second_before_noon() -> Time {
    noon() - TimeDelta::seconds(1)
}

#[test]
fn revoked_wins_over_another_item() {
    let refusal = refusal_of(|license, request| {
        license.revoked_at = Some(noon());
        request.item_id = Some(Uuid::max().into());
    });

    assert_eq!(refusal, Some(Refusal::KeyRevoked));
}

#[test]
fn a_dispute_wins_over_expiry() {
    let refusal = refusal_of(|license, _| {
        license.disputed_at = Some(noon());
        license.settings.terms.expires_at = Some(second_before_noon());
    });

    assert_eq!(refusal, Some(Refusal::KeySuspended));
}

#[test]
fn a_license_works_through_its_last_second() {
    let ending_at = |end| refusal_of(|license, _| license.settings.terms.expires_at = Some(end));

    assert_eq!(ending_at(noon()), None);
    assert_eq!(ending_at(second_before_noon()), Some(Refusal::KeyExpired));
}

#[test]
fn grace_adds_whole_days_to_the_expiry() {
    let refusal = refusal_of(|license, _| {
        license.settings.terms.expires_at = Some(noon() - TimeDelta::days(2));
        license.settings.terms.grace_days = Some(2);
    });

    assert_eq!(refusal, None);
}

#[test]
fn only_the_builds_date_counts_for_updates() {
    let updates_until = second_before_noon();
    let built_at = |time| {
        refusal_of(|license, request| {
            license.settings.terms.updates_until = Some(updates_until);
            request.build_date = Some(time);
        })
    };

    assert_eq!(built_at(updates_until), None);
    assert_eq!(
        built_at(noon()),
        Some(Refusal::UpdatesExpired { updates_until })
    );
}

#[test]
fn a_trial_refuses_another_machine_even_with_free_seats() {
    let refusal = refusal_of(|license, request| {
        license.settings.terms.max_activations = None;
        license.settings.terms.trial = true;
        license.trial_machine = Some("a".into());
        request.machine = MachineId::new("machine_id", "b".into()).unwrap();
    });

    assert_eq!(refusal, Some(Refusal::ActivationLimitReached));
}
