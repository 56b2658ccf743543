//! What cannot be used again after a sign-in with a code, or an enrolment.

use domain::time::Clock;

use crate::support::*;

on_both_databases!(
    a_challenge_signs_in_once,
    using_a_code_ends_the_one_before_it,
    enrolling_again_is_refused,
    guesses_at_a_former_second_factor_do_not_count_against_a_new_one,
);

const ADA: &str = "ada@example.com";

fn a_challenge_signs_in_once(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None).enrol(clock.now());
    let challenge = shop.root.try_sign_in(ADA, PASSWORD).hidden("challenge");
    let answer = |code: &str| {
        shop.root
            .submit(
                "/admin/sign-in/code",
                &[("challenge", &challenge), ("code", code)],
            )
            .status
    };

    assert_eq!(answer(&ada.recovery_codes[0]), 303);
    assert_eq!(answer(&ada.recovery_codes[1]), 422);
}

fn using_a_code_ends_the_one_before_it(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None).enrol(clock.now());
    let [earlier, later] = [(); 2].map(|()| {
        clock.pass_seconds(30);
        ada.app.code_at(clock.now())
    });

    assert_eq!(shop.root.try_sign_in_with_code(ADA, &later).status, 303);
    assert_eq!(shop.root.try_sign_in_with_code(ADA, &earlier).status, 422);
}

fn enrolling_again_is_refused(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None).enrol(clock.now());
    let other_app = Authenticator {
        seed: "B".repeat(32),
    };
    let code = other_app.code_at(clock.now());

    let fields = [
        ("seed", &*other_app.seed),
        ("code", &code),
        ("current_password", PASSWORD),
    ];

    assert_eq!(
        ada.user.submit("/admin/team/second-factor", &fields).status,
        409
    );
}

fn guesses_at_a_former_second_factor_do_not_count_against_a_new_one(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None).enrol(clock.now());
    for _ in 0..5 {
        shop.root.try_sign_in_with_code(ADA, "a guess");
    }

    ada.user.submit(
        "/admin/team/second-factor/off",
        &[("current_password", PASSWORD)],
    );
    let ada = ada.user.enrol(clock.now());

    assert_eq!(
        shop.root
            .try_sign_in_with_code(ADA, &ada.recovery_codes[0])
            .status,
        303
    );
}
