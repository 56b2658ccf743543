//! The first user, signing in, and the end of a login.

use domain::access;

use crate::support::*;

on_both_databases!(
    a_stale_or_guessed_link_makes_no_owner,
    a_fresh_link_makes_one_owner,
    a_user_made_on_the_command_line_signs_in,
    a_password_is_hashed_at_its_full_cost,
    a_login_survives_a_restart,
    signing_out_ends_only_that_login,
    a_password_reset_ends_the_login_and_the_old_password,
    a_password_change_replaces_the_login,
    a_login_ends_after_two_weeks,
    removing_a_user_ends_their_login,
    guessing_is_throttled,
    the_last_admin_cannot_be_removed,
);

const ADA: &str = "ada@example.com";

fn invite(shop: &TimedShop) -> Option<String> {
    let link = access::invite_owner(shop.server.context()).wait().unwrap();
    link.map(|link| link.expose().to_owned())
}

fn set_up(shop: &TimedShop, link: &str, email: &str) -> Reply {
    shop.root.submit(
        "/admin/setup",
        &[("token", link), ("email", email), ("password", PASSWORD)],
    )
}

#[track_caller]
fn sign_in(shop: &TimedShop, password: &str) -> Api {
    shop.root.with_login(&shop.root.try_sign_in(ADA, password))
}

fn change_password(user: &Api, current: &str) -> Reply {
    user.submit(
        "/admin/team/password",
        &[
            ("current_password", current),
            ("password", "second password"),
        ],
    )
}

fn a_stale_or_guessed_link_makes_no_owner(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let stale = invite(&shop).unwrap();
    clock.pass_seconds(3600);

    for link in ["", "guess", &stale] {
        assert_eq!(set_up(&shop, link, "eve@example.com").status, 403);
        assert_eq!(
            shop.root.get(&format!("/admin/setup?token={link}")).status,
            403
        );
    }

    assert_eq!(db.count("users"), 0);
}

fn a_fresh_link_makes_one_owner(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    invite(&shop).unwrap();
    clock.pass_seconds(3600);
    let link = invite(&shop).unwrap();

    let replies = at_once(4, |n| {
        set_up(&shop, &link, &format!("owner{n}@example.com"))
    });

    let accepted = replies.iter().find(|reply| reply.status == 303).unwrap();
    assert!(shop.root.with_login(accepted).is_signed_in());
    assert_eq!(db.count("users WHERE password_hash LIKE '$argon2id$%'"), 1);
    assert_eq!(db.count("users"), 1);
    assert_eq!(invite(&shop), None);
}

fn a_user_made_on_the_command_line_signs_in(db: &Database) {
    let (shop, _) = Shop::timed(db);
    assert!(!with_password(db, "user create Ada@example.com", "short"));
    assert!(with_password(
        db,
        "user create Ada@example.com --role support",
        PASSWORD
    ));

    let reply = shop.root.try_sign_in(" ada@Example.com", PASSWORD);

    let cookie = reply.header("set-cookie").unwrap();
    assert!(cookie.contains("; HttpOnly; SameSite=Lax; Path=/admin"));
    assert!(shop.root.with_login(&reply).is_signed_in());
}

/// The cost is the default of the `argon2` crate, which an update could change.
fn a_password_is_hashed_at_its_full_cost(db: &Database) {
    assert!(with_password(db, "user create ada@example.com", PASSWORD));

    let at_full_cost = "users WHERE password_hash LIKE '$argon2id$v=19$m=19456,t=2,p=1$%'";
    assert_eq!(db.count(at_full_cost), 1);
}

fn a_login_survives_a_restart(db: &Database) {
    let (mut shop, clock) = Shop::timed(db);
    shop.user(ADA, "support", None);
    let reply = shop.root.try_sign_in(ADA, PASSWORD);

    shop.restart_at(db, &clock);

    assert!(shop.root.with_login(&reply).is_signed_in());
}

fn signing_out_ends_only_that_login(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let first = shop.user(ADA, "support", None);
    let second = sign_in(&shop, PASSWORD);

    assert!(first.is_signed_in());

    first.submit("/admin/sign-out", &[]);

    assert!(!first.is_signed_in());
    assert!(second.is_signed_in());
}

fn a_password_reset_ends_the_login_and_the_old_password(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "support", None);

    assert!(with_password(
        db,
        "user reset-password ada@example.com",
        "second password"
    ));

    assert!(!ada.is_signed_in());
    assert_eq!(shop.root.try_sign_in(ADA, PASSWORD).status, 422);
    assert!(sign_in(&shop, "second password").is_signed_in());
}

fn a_password_change_replaces_the_login(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let old = shop.user(ADA, "support", None);
    assert_eq!(change_password(&old, "wrong").status, 422);

    let new = shop.root.with_login(&change_password(&old, PASSWORD));

    assert!(!old.is_signed_in());
    assert!(new.is_signed_in());
    assert!(sign_in(&shop, "second password").is_signed_in());
}

fn a_login_ends_after_two_weeks(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let first = shop.user(ADA, "support", None);
    let ada = shop.root.with_login(&change_password(&first, PASSWORD));

    assert!(ada.is_signed_in());

    clock.pass_days(14);

    assert!(!ada.is_signed_in());
}

fn removing_a_user_ends_their_login(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "support", None);
    let owner = shop.owner();

    owner.submit("/admin/team/user/remove", &[("email", ADA)]);

    assert!(!ada.is_signed_in());
}

fn guessing_is_throttled(db: &Database) {
    let flags = "--trusted-proxies 127.0.0.1 --public-url https://keys.example";
    let (shop, clock) = Shop::timed_with(db, flags);
    shop.add_admin_with_slow_hash("ada@example.com");

    for email in ["ada@example.com", "nobody@example.com"] {
        let statuses = at_once(14, |_| shop.root.try_sign_in(email, "a guess").status);
        assert_eq!(
            [422, 429].map(|status| statuses.iter().filter(|it| **it == status).count()),
            [10, 4]
        );
    }

    assert_eq!(
        shop.root.try_sign_in("ada@example.com", PASSWORD).status,
        429
    );

    let elsewhere = shop
        .root
        .with_header("X-Forwarded-For", "192.0.2.1")
        .try_sign_in("ada@example.com", PASSWORD);
    assert!(elsewhere.header("set-cookie").unwrap().contains("; Secure"));

    clock.pass_seconds(900);
    assert_eq!(
        shop.root.try_sign_in("ada@example.com", PASSWORD).status,
        303
    );
}

fn the_last_admin_cannot_be_removed(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user("confined@example.com", "admin", Some(&shop.project));
    let emails = ["a@example.com", "b@example.com"];
    let admins = emails.map(|email| shop.user(email, "admin", None));

    let mut statuses = at_once(2, |n| {
        admins[n]
            .submit("/admin/team/user/remove", &[("email", emails[n])])
            .status
    });

    statuses.sort_unstable();
    assert_eq!(statuses, vec![303, 409]);
    assert_eq!(db.count("users"), 2);
}
