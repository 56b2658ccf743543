//! Signing in with a code.

use std::sync::Arc;

use domain::access::{self, SignInRefusal};
use domain::time::Clock;

use crate::support::*;

on_both_databases!(
    a_password_alone_signs_nobody_in,
    an_apps_code_works_once,
    a_code_that_is_sent_many_times_at_once_works_once,
    each_of_ten_recovery_codes_works_once,
    another_users_recovery_code_does_not_work,
    new_recovery_codes_end_the_old,
    guesses_are_throttled_across_sign_ins,
    guesses_are_throttled_by_the_day,
    a_challenge_lasts_ten_minutes,
    a_challenge_ends_with_its_password,
    enrolling_needs_the_password_and_a_right_code,
    enrolling_ends_other_logins,
    turning_it_off_needs_the_password,
    an_admin_turns_off_anothers_but_not_their_own,
    only_the_commands_reset_turns_it_off,
    a_user_with_a_second_factor_can_change_their_password,
    a_user_with_a_second_factor_can_be_removed,
);

const ADA: &str = "ada@example.com";
const PAGE: &str = "/admin/team/second-factor";

/// The code that Ada enrolled with is no longer current.
fn enrolled(db: &Database) -> (TimedShop, Arc<TestClock>, Enrolled) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None).enrol(clock.now());
    clock.pass_seconds(60);
    (shop, clock, ada)
}

fn status_with(shop: &TimedShop, code: &str) -> u16 {
    shop.root.try_sign_in_with_code(ADA, code).status
}

fn answer(shop: &TimedShop, challenge: &str, code: &str) -> Reply {
    shop.root.submit(
        "/admin/sign-in/code",
        &[("challenge", challenge), ("code", code)],
    )
}

fn a_password_alone_signs_nobody_in(db: &Database) {
    let (shop, _, _) = enrolled(db);

    let reply = shop.root.try_sign_in(ADA, PASSWORD);

    assert_eq!(reply.header("set-cookie"), None);
    let as_login = format!("keystile_login={}", reply.hidden("challenge"));
    assert!(!shop.root.with_header("Cookie", &as_login).is_signed_in());
    let from_rust = access::sign_in(shop.server.context(), ADA, &PASSWORD.to_owned().into(), "a");
    assert_eq!(from_rust, Ok(Err(SignInRefusal::CodeNeeded)));
}

fn an_apps_code_works_once(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None).enrol(clock.now());
    assert_eq!(status_with(&shop, &ada.app.code_at(clock.now())), 422);
    clock.pass_seconds(30);
    let code = ada.app.code_at(clock.now());

    let first = shop
        .root
        .try_sign_in_with_code(ADA, &format!("{} {}", &code[..3], &code[3..]));

    assert!(shop.root.with_login(&first).is_signed_in());
    assert_eq!(status_with(&shop, &code), 422);
}

fn a_code_that_is_sent_many_times_at_once_works_once(db: &Database) {
    let (shop, clock, ada) = enrolled(db);
    let challenges = [(); 4].map(|()| shop.root.try_sign_in(ADA, PASSWORD).hidden("challenge"));
    let code = ada.app.code_at(clock.now());

    let statuses = at_once(4, |racer| answer(&shop, &challenges[racer], &code).status);

    assert_eq!(statuses.iter().filter(|status| **status == 303).count(), 1);
}

fn each_of_ten_recovery_codes_works_once(db: &Database) {
    let (shop, _, ada) = enrolled(db);
    assert_eq!(ada.recovery_codes.len(), 10);

    for code in &ada.recovery_codes {
        assert_eq!(
            status_with(&shop, &code.to_uppercase().replace('-', " ")),
            303
        );
        assert_eq!(status_with(&shop, code), 422);
    }

    assert!(ada.user.get(PAGE).text.contains("0 recovery codes left"));
}

fn another_users_recovery_code_does_not_work(db: &Database) {
    let (shop, clock, _) = enrolled(db);
    let eve = shop
        .user("eve@example.com", "viewer", None)
        .enrol(clock.now());

    assert_eq!(status_with(&shop, &eve.recovery_codes[0]), 422);
}

fn new_recovery_codes_end_the_old(db: &Database) {
    let (shop, _, ada) = enrolled(db);

    let reply = ada
        .user
        .submit(&format!("{PAGE}/codes"), &[("current_password", PASSWORD)]);

    assert_eq!(status_with(&shop, &ada.recovery_codes[0]), 422);
    assert_eq!(status_with(&shop, &reply.recovery_codes()[0]), 303);
}

fn guesses_are_throttled_across_sign_ins(db: &Database) {
    let (shop, clock, ada) = enrolled(db);
    for _ in 0..5 {
        assert_eq!(status_with(&shop, "a guess"), 422);
    }

    assert_eq!(status_with(&shop, &ada.app.code_at(clock.now())), 429);
    clock.pass_seconds(900);
    assert_eq!(status_with(&shop, &ada.app.code_at(clock.now())), 303);
}

fn guesses_are_throttled_by_the_day(db: &Database) {
    let (shop, clock, ada) = enrolled(db);
    for _ in 0..20 {
        assert_eq!(status_with(&shop, "a guess"), 422);
        clock.pass_seconds(900);
    }

    assert_eq!(status_with(&shop, &ada.app.code_at(clock.now())), 429);
}

fn a_challenge_lasts_ten_minutes(db: &Database) {
    let (shop, clock, ada) = enrolled(db);
    let challenge = shop.root.try_sign_in(ADA, PASSWORD).hidden("challenge");

    clock.pass_seconds(600);

    assert!(
        answer(&shop, &challenge, &ada.app.code_at(clock.now()))
            .text
            .contains("too long")
    );
    domain::housekeeping::tidy(shop.server.context()).unwrap();
    assert_eq!(db.count("challenges"), 0);
}

fn a_challenge_ends_with_its_password(db: &Database) {
    let (shop, clock, ada) = enrolled(db);
    let challenge = shop.root.try_sign_in(ADA, PASSWORD).hidden("challenge");

    shop.user("other@example.com", "admin", None).submit(
        "/admin/team/user",
        &[("email", ADA), ("password", "another password")],
    );

    assert_eq!(
        answer(&shop, &challenge, &ada.app.code_at(clock.now())).status,
        422
    );
}

fn enrolling_needs_the_password_and_a_right_code(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "viewer", None);
    let app = Authenticator {
        seed: ada.get(PAGE).hidden("seed"),
    };
    let right = app.code_at(clock.now());
    let stale = app.code_at(clock.now() - chrono::TimeDelta::minutes(2));

    for (code, password) in [(&right, "a wrong password"), (&stale, PASSWORD)] {
        let fields = [
            ("seed", &*app.seed),
            ("code", code),
            ("current_password", password),
        ];
        let reply = ada.submit(PAGE, &fields);

        assert_eq!(reply.status, 422);
        assert_eq!(reply.hidden("seed"), app.seed);
    }
    assert_eq!(db.count("second_factors"), 0);
}

fn enrolling_ends_other_logins(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let elsewhere = shop.user(ADA, "viewer", None);

    let here = shop
        .root
        .with_login(&shop.root.try_sign_in(ADA, PASSWORD))
        .enrol(clock.now());

    assert!(here.user.is_signed_in());
    assert!(!elsewhere.is_signed_in());
}

fn turning_it_off_needs_the_password(db: &Database) {
    let (shop, _, ada) = enrolled(db);
    let turn_off = |password| {
        ada.user
            .submit(&format!("{PAGE}/off"), &[("current_password", password)])
    };

    assert_eq!(turn_off("a wrong password").status, 422);
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 200);

    assert_eq!(turn_off(PASSWORD).status, 303);
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 303);
}

fn an_admin_turns_off_anothers_but_not_their_own(db: &Database) {
    let (shop, _, ada) = enrolled(db);
    let turn_off =
        |admin: &Api| admin.submit("/admin/team/user/second-factor/off", &[("email", ADA)]);

    assert_eq!(turn_off(&ada.user).status, 409);
    assert_eq!(turn_off(&shop.owner()).status, 303);
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 303);
}

fn only_the_commands_reset_turns_it_off(db: &Database) {
    let (shop, ..) = enrolled(db);

    shop.user("other@example.com", "admin", None).submit(
        "/admin/team/user",
        &[("email", ADA), ("password", PASSWORD)],
    );
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 200);

    assert!(with_password(
        db,
        &format!("user reset-password {ADA}"),
        PASSWORD
    ));
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 303);
    assert_eq!(db.count("recovery_codes"), 0);
}

fn a_user_with_a_second_factor_can_change_their_password(db: &Database) {
    let (shop, _, ada) = enrolled(db);

    let fields = [
        ("current_password", PASSWORD),
        ("password", "another password"),
    ];
    let reply = ada.user.submit("/admin/team/password", &fields);

    assert!(shop.root.with_login(&reply).is_signed_in());
    assert_eq!(db.count("second_factors"), 1);
}

fn a_user_with_a_second_factor_can_be_removed(db: &Database) {
    let (shop, _, _) = enrolled(db);
    shop.root.try_sign_in(ADA, PASSWORD);

    let owner = shop.owner();

    assert_eq!(
        owner
            .submit("/admin/team/user/remove", &[("email", ADA)])
            .status,
        303
    );
}

#[test]
fn an_adapter_without_the_port_refuses_to_enrol() {
    let db = Database::sqlite();
    let shop = Shop::in_process(
        &db,
        app::Keystile::new().with_storage(ReleasedAdapter::on(&db)),
        "",
    );
    let ada = shop.user(ADA, "admin", None);
    let app = Authenticator {
        seed: ada.get(PAGE).hidden("seed"),
    };
    let code = app.code_at(shop.server.context().now());

    let fields = [
        ("seed", &*app.seed),
        ("code", &code),
        ("current_password", PASSWORD),
    ];

    assert_eq!(ada.submit(PAGE, &fields).status, 409);
}
