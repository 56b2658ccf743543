//! The first user, signing in, and the end of a login.

use domain::access;

use crate::support::*;

on_both_databases!(
    only_a_fresh_link_makes_the_one_owner,
    a_login_ends_when_it_should,
    guessing_is_throttled,
    the_last_admin_cannot_be_removed,
);

fn only_a_fresh_link_makes_the_one_owner(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let invite = || {
        access::invite_owner(shop.server.context())
            .wait()
            .unwrap()
            .map(|link| link.expose().to_owned())
    };
    let set_up = |link: &str, email: &str| {
        shop.root.submit(
            "/admin/setup",
            &[("token", link), ("email", email), ("password", PASSWORD)],
        )
    };
    let stale = invite().unwrap();
    clock.pass_seconds(3600);
    for link in ["", "guess", &stale] {
        assert_eq!(
            (
                set_up(link, "eve@example.com").status,
                shop.root.get(&format!("/admin/setup?token={link}")).status
            ),
            (403, 403)
        );
    }
    let link = invite().unwrap();
    let replies = at_once(4, |n| set_up(&link, &format!("owner{n}@example.com")));
    assert!(
        shop.root
            .with_login(replies.iter().find(|reply| reply.status == 303).unwrap())
            .is_signed_in()
    );
    assert_eq!(
        (
            db.count("users WHERE password_hash LIKE '$argon2id$%'"),
            db.count("users"),
            invite()
        ),
        (1, 1, None)
    );
}

fn a_login_ends_when_it_should(db: &Database) {
    let (mut shop, clock) = Shop::timed(db);
    assert!(
        !with_password(db, "user create Ada@example.com", "short")
            && with_password(db, "user create Ada@example.com --role support", PASSWORD)
    );
    let reply = shop.root.try_sign_in(" ada@Example.com", PASSWORD);
    assert!(
        reply
            .header("set-cookie")
            .unwrap()
            .contains("; HttpOnly; SameSite=Lax; Path=/admin")
    );
    shop.restart_at(db, &clock);
    let sign_in = |password| {
        shop.root
            .with_login(&shop.root.try_sign_in("ada@example.com", password))
    };

    let (first, second) = (shop.root.with_login(&reply), sign_in(PASSWORD));
    assert!(first.is_signed_in());
    first.submit("/admin/sign-out", &[]);
    assert!(!first.is_signed_in() && second.is_signed_in());
    assert!(
        with_password(db, "user reset-password ada@example.com", "second password")
            && !second.is_signed_in()
    );
    assert_eq!(
        shop.root.try_sign_in("ada@example.com", PASSWORD).status,
        422
    );

    let third = sign_in("second password");
    let change = |current| {
        third.submit(
            "/admin/team/password",
            &[
                ("current_password", current),
                ("password", "third password"),
            ],
        )
    };
    assert_eq!(change("wrong").status, 422);
    let fourth = shop.root.with_login(&change("second password"));
    assert!(!third.is_signed_in() && fourth.is_signed_in());
    clock.pass_days(14);
    assert!(!fourth.is_signed_in());

    let fifth = sign_in("third password");
    shop.user("owner@example.com", "admin", None)
        .submit("/admin/team/user/remove", &[("email", "ada@example.com")]);
    assert!(!fifth.is_signed_in());
}

fn guessing_is_throttled(db: &Database) {
    let clock = TestClock::new();
    let flags = "--trusted-proxies 127.0.0.1 --public-url https://keys.example";
    let shop = Shop::in_process(db, app::Keystile::new().with_clock(clock.clone()), flags);
    shop.user("ada@example.com", "admin", None);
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
    assert_eq!((statuses, db.count("users")), (vec![303, 409], 2));
}
