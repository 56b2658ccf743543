//! How short a password may be, and how often it may be guessed.

use std::sync::Arc;

use domain::access::{self, PasswordHasher, SignInRefusal};
use domain::{Fault, Secret};

use crate::support::*;

on_both_databases!(
    an_admin_cannot_reset_their_own_password_without_it,
    a_password_has_at_least_ten_characters,
    an_account_allows_100_guesses_an_hour_from_all_addresses,
    the_commands_reset_opens_an_account_that_guesses_had_closed,
);

const ADA: &str = "ada@example.com";

/// Finds every password wrong, without the time that hashing takes.
struct AlwaysWrong;

impl PasswordHasher for AlwaysWrong {
    fn hash(&self, _: &Secret) -> Result<Secret, Fault> {
        unreachable!("the account exists")
    }

    fn verify(&self, _: &Secret, _: &Secret) -> Result<bool, Fault> {
        Ok(false)
    }
}

fn guess_from_100_addresses(shop: &TimedShop) {
    let cx = shop
        .server
        .context()
        .clone()
        .with_password_hasher(Arc::new(AlwaysWrong));
    let guess = "a guess".to_owned().into();

    for host in 0..100 {
        let refusal = access::sign_in(&cx, ADA, &guess, &format!("192.0.2.{host}"));
        assert_eq!(refusal, Ok(Err(SignInRefusal::Wrong)));
    }
}

fn a_password_has_at_least_ten_characters(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None);
    let change_to = |password: &str| {
        let fields = [("current_password", PASSWORD), ("password", password)];
        ada.submit("/admin/team/password", &fields).status
    };

    assert_eq!(change_to(&"é".repeat(9)), 422);
    assert_eq!(change_to(&"é".repeat(10)), 303);
}

fn an_account_allows_100_guesses_an_hour_from_all_addresses(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    shop.user(ADA, "admin", None);

    guess_from_100_addresses(&shop);

    clock.pass_seconds(3599);
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 429);

    clock.pass_seconds(1);
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 303);
}

fn the_commands_reset_opens_an_account_that_guesses_had_closed(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user(ADA, "admin", None);
    guess_from_100_addresses(&shop);

    assert!(with_password(
        db,
        &format!("user reset-password {ADA}"),
        "a new password"
    ));

    assert_eq!(shop.root.try_sign_in(ADA, "a new password").status, 303);
}

fn an_admin_cannot_reset_their_own_password_without_it(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let admin = shop.user("me@example.com", "admin", None);

    let reply = admin.submit(
        "/admin/team/user",
        &[
            ("email", "me@example.com"),
            ("password", "another password"),
        ],
    );

    assert_eq!(reply.status, 409);
    assert_eq!(
        shop.root.try_sign_in("me@example.com", PASSWORD).status,
        303
    );
}
