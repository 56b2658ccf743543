//! The Rust client against the real server.

use keystile_client::{Error, Refusal, State};

use super::Setting;
use crate::support::*;

const DAY: i64 = 86_400;

#[test]
fn an_app_activates_works_from_its_cache_renews_and_uninstalls() {
    let it = Setting::new();
    let es256 = it
        .shop
        .add_project(json!({"verification_enabled": true, "token_algorithm": "ES256"}));

    for item in [
        it.shop.item.clone(),
        it.shop.add_item(json!({"project_id": es256})),
    ] {
        let key = it
            .shop
            .issue(json!({"item_id": item, "max_activations": 1, "entitlements": ["pro"]}));
        let [app, other] = ["a", "b"].map(|machine| it.app_of(&item, &it.shop.root.base, machine));
        assert_eq!(app.check(), State::NotActivated);

        let first = app.activate(&key.text).unwrap();
        assert!(first.license().unwrap().has("pro"));
        assert_eq!(
            other.activate(&key.text).unwrap(),
            State::Refused(Refusal::ActivationLimitReached)
        );
        assert_eq!(
            app.activate("typo").unwrap(),
            State::Refused(Refusal::InvalidKey)
        );
        assert_eq!(app.check(), first);

        it.pass_seconds(3 * DAY);
        assert_eq!(app.refresh().unwrap(), first);

        it.pass_seconds(DAY);
        assert!(
            app.refresh().unwrap().license().unwrap().good_until
                > first.license().unwrap().good_until
        );
        assert_eq!(app.status().unwrap().activation_count, 1);

        app.deactivate().unwrap();
        assert_eq!(app.check(), State::NotActivated);
        assert!(other.activate(&key.text).unwrap().license().is_some());
    }
}

#[test]
fn a_refusal_drops_the_token() {
    let it = Setting::new();
    for (action, refusal) in [
        ("revoke", Refusal::KeyRevoked),
        ("suspend", Refusal::KeySuspended),
        ("rotate", Refusal::InvalidKey),
        ("renew", Refusal::KeyExpired),
    ] {
        let key = it.shop.key();
        let app = it.app(action);
        app.activate(&key.text).unwrap();

        let body = if action == "renew" {
            json!({"expires_at": "2039-01-01"})
        } else {
            json!({})
        };
        it.shop
            .admin
            .post(&key.path(&format!("/{action}")), body)
            .expect(200);
        assert_eq!(app.heartbeat().unwrap(), State::Refused(refusal));
        assert_eq!(app.check(), State::VerifyAgain);
    }
}

#[test]
fn a_trial_works_until_it_expires() {
    let it = Setting::new();
    let item = it.shop.add_item(json!({"trial_days": 2, "max_uses": 3}));
    let trying = it.app_of(&item, &it.shop.root.base, "trial");

    assert!(trying.start_trial().unwrap().license().unwrap().trial);

    it.pass_seconds(89 * DAY);
    assert_eq!(
        trying.start_trial().unwrap(),
        State::Refused(Refusal::KeyExpired)
    );
}

#[test]
fn a_quota_counts_a_request_once_and_its_end_keeps_the_license() {
    let it = Setting::new();
    let item = it.shop.add_item(json!({"trial_days": 2, "max_uses": 3}));
    let trying = it.app_of(&item, &it.shop.root.base, "trial");
    trying.start_trial().unwrap();

    assert_eq!(
        [(); 2].map(|()| trying.record_usage(2, "job").unwrap().uses),
        [2, 2]
    );
    assert!(matches!(
        trying.record_usage(2, "next"),
        Err(Error::Refused(Refusal::UsageLimitReached))
    ));
    assert!(trying.check().license().is_some());
}

#[test]
fn a_build_after_the_update_window_is_refused() {
    let it = Setting::new();
    let key = it.shop.issue(json!({"updates_until": "2040-06-26"}));
    let app = it.app("a");

    assert!(app.activate(&key.text).unwrap().license().is_some());

    let later_build = app.with_build_date("2040-06-27".parse().unwrap());

    assert_eq!(later_build.check(), State::Refused(Refusal::UpdatesExpired));
}

#[test]
fn a_lease_holds_its_seat_only_while_heartbeats_come() {
    let it = Setting::new();
    let key = it
        .shop
        .issue(json!({"max_activations": 1, "lease_seconds": 60}));
    let app = it.app("a");

    let state = app.activate(&key.text).unwrap();
    let interval = state.license().unwrap().heartbeat_interval().unwrap();
    assert_eq!(interval.as_secs(), 20);

    it.pass_seconds(50);
    app.heartbeat().unwrap();
    it.pass_seconds(50);

    assert!(app.check().license().is_some());
    assert!(it.app("b").activate(&key.text).unwrap().license().is_none());

    it.pass_seconds(11);
    it.app("b").activate(&key.text).unwrap();
    assert_eq!(
        app.refresh().unwrap(),
        State::Refused(Refusal::ActivationLimitReached)
    );
}

#[test]
fn an_air_gapped_token_works_only_on_its_machine_and_locks_the_seat() {
    let it = Setting::new();
    let app = it.app("a");
    let key = it.shop.issue(json!({"offline_days": 90}));
    let vault = it.app("vault");
    let token = it.shop.admin.post(
        &key.path("/offline-token"),
        json!({"machine_fingerprint": vault.machine_id(), "kid": vault.kid()}),
    );

    assert!(matches!(
        app.load_token(&text(&token.json["token"])),
        Err(Error::UnusableToken)
    ));

    vault
        .load_token(&format!("{}\r\n", text(&token.json["token"])))
        .unwrap();
    it.pass_seconds(89 * DAY);
    assert!(vault.refresh().unwrap().license().is_some());
    assert!(matches!(
        vault.deactivate(),
        Err(Error::Refused(Refusal::ActivationLocked))
    ));
}

#[test]
fn a_slow_clock_works() {
    let it = Setting::new();
    let key = it.shop.key();
    let app = it.app("a");
    it.app_clock.pass_seconds(-60);

    assert!(app.activate(&key.text).unwrap().license().is_some());
    assert!(app.check().license().is_some());
}

#[test]
fn a_clock_that_is_set_back_revives_nothing() {
    let it = Setting::new();
    let key = it.shop.key();
    let app = it.app("a");
    it.app_clock.pass_seconds(-60);
    app.activate(&key.text).unwrap();
    app.check();

    it.pass_seconds(7 * DAY);
    assert_eq!(app.check(), State::VerifyAgain);

    for (seconds_back, state) in [
        (3600, State::VerifyAgain),
        (5 * DAY, State::ClockProblem),
        (21 * DAY, State::ClockProblem),
    ] {
        it.app_clock.pass_seconds(-seconds_back);
        assert_eq!(app.check(), state);
    }

    assert_eq!(app.refresh().unwrap(), State::ClockProblem);

    it.app_clock.set("2050-01-01T00:00:00Z");
    assert_eq!(app.refresh().unwrap(), State::ClockProblem);

    it.app_clock.set("2040-01-08T00:00:00Z");
    assert!(app.refresh().unwrap().license().is_some());
}

#[test]
fn a_damaged_cache_means_verify_again() {
    let it = Setting::new();
    let app = it.app("a");
    app.activate(&it.shop.key().text).unwrap();

    for damage in [
        &b""[..],
        b"\xFF\0",
        b"a.b.c",
        b"-9223372036854775808 9223372036854775807",
    ] {
        std::fs::write(it.cached("a", "token"), damage).unwrap();
        std::fs::write(it.cached("a", "clock"), damage).unwrap();
        assert_eq!(app.check(), State::VerifyAgain);
        assert!(app.refresh().unwrap().license().is_some());
    }
}

#[test]
fn a_write_to_the_cache_is_never_seen_half_done() {
    let it = Setting::new();
    let app = it.app("a");
    app.activate(&it.shop.key().text).unwrap();

    at_once(4, |n| {
        for _ in 0..40 {
            let state = if n < 2 {
                app.heartbeat().unwrap()
            } else {
                app.check()
            };
            assert!(state.license().is_some());
        }
    });
}
