//! Resetting a forgotten password by mail.

use std::sync::Arc;

use domain::time::Clock;

use crate::support::*;

on_both_databases!(
    a_link_sets_the_password_and_ends_every_login,
    a_link_works_once,
    a_link_works_for_an_hour,
    a_link_survives_being_opened_and_a_short_password,
    a_link_ends_when_the_password_changes_otherwise,
    a_link_does_not_skip_the_second_factor,
    a_reset_lets_in_a_user_who_had_guessed_too_often,
    an_unknown_address_gets_the_same_answer_and_no_mail,
    an_address_gets_three_links_an_hour,
    a_mail_that_is_an_hour_late_is_not_sent,
);

const ADA: &str = "ada@example.com";
const NEW_PASSWORD: &str = "a new password";

struct Scene {
    shop: TimedShop,
    clock: Arc<TestClock>,
    mailbox: Mailbox,
    ada: Api,
}

impl Scene {
    fn new(db: &Database) -> Self {
        Self::with(db, Mailbox::start(0))
    }

    fn with(db: &Database, mailbox: Mailbox) -> Self {
        let (shop, clock) = Shop::timed_with(db, &mailbox.flags());
        let ada = shop.user(ADA, "admin", None);
        Self {
            shop,
            clock,
            mailbox,
            ada,
        }
    }

    fn ask(&self, email: &str) -> Reply {
        let stranger = self
            .shop
            .root
            .with_header("X-Forwarded-Host", "evil.example");
        stranger.submit("/admin/forgot", &[("email", email)])
    }

    fn mailed_link(&self) -> String {
        self.ask("ADA@example.com");
        let letter = &self.mailbox.wait_for(1)[0];
        assert_eq!(letter.recipients, [ADA]);
        let page = "http://keys.seller.example/admin/reset?token=";
        letter.text().split_once(page).unwrap().1.trim().to_owned()
    }

    fn reset(&self, link: &str, password: &str) -> Reply {
        self.shop
            .root
            .submit("/admin/reset", &[("token", link), ("password", password)])
    }
}

fn a_link_sets_the_password_and_ends_every_login(db: &Database) {
    let scene = Scene::new(db);
    assert!(
        scene
            .shop
            .root
            .get("/admin/sign-in")
            .text
            .contains("I forgot my password")
    );

    scene.reset(&scene.mailed_link(), NEW_PASSWORD);

    assert!(!scene.ada.is_signed_in());
    assert_eq!(scene.shop.root.try_sign_in(ADA, PASSWORD).status, 422);
    assert_eq!(scene.shop.root.try_sign_in(ADA, NEW_PASSWORD).status, 303);
}

fn a_link_works_once(db: &Database) {
    let scene = Scene::new(db);
    let link = scene.mailed_link();

    let mut statuses = at_once(3, |_| scene.reset(&link, NEW_PASSWORD).status);

    statuses.sort_unstable();
    assert_eq!(statuses, [303, 403, 403]);
}

fn a_link_works_for_an_hour(db: &Database) {
    let scene = Scene::new(db);
    let link = scene.mailed_link();

    scene.clock.pass_seconds(3599);
    assert_eq!(
        scene
            .shop
            .root
            .get(&format!("/admin/reset?token={link}"))
            .status,
        200
    );

    scene.clock.pass_seconds(1);
    assert_eq!(scene.reset(&link, NEW_PASSWORD).status, 403);
}

fn a_link_survives_being_opened_and_a_short_password(db: &Database) {
    let scene = Scene::new(db);
    let link = scene.mailed_link();

    scene.shop.root.get(&format!("/admin/reset?token={link}"));
    assert_eq!(scene.reset(&link, "short").status, 422);

    assert_eq!(scene.reset(&link, NEW_PASSWORD).status, 303);
}

fn a_link_ends_when_the_password_changes_otherwise(db: &Database) {
    let scene = Scene::new(db);
    let link = scene.mailed_link();

    let fields = [
        ("current_password", PASSWORD),
        ("password", "another password"),
    ];
    scene.ada.submit("/admin/team/password", &fields);

    assert_eq!(scene.reset(&link, NEW_PASSWORD).status, 403);
}

fn a_link_does_not_skip_the_second_factor(db: &Database) {
    let scene = Scene::new(db);
    scene.ada.enrol(scene.clock.now());

    let reset = scene.reset(&scene.mailed_link(), NEW_PASSWORD);
    let sign_in = scene.shop.root.try_sign_in(ADA, NEW_PASSWORD);

    assert_eq!(reset.header("set-cookie"), None);
    assert_eq!(sign_in.header("set-cookie"), None);
    assert!(sign_in.text.contains("Enter your code"));
}

fn a_reset_lets_in_a_user_who_had_guessed_too_often(db: &Database) {
    let scene = Scene::new(db);
    for _ in 0..10 {
        scene.shop.root.try_sign_in(ADA, "was it this one?");
    }

    scene.reset(&scene.mailed_link(), NEW_PASSWORD);

    assert_eq!(scene.shop.root.try_sign_in(ADA, NEW_PASSWORD).status, 303);
}

fn an_unknown_address_gets_the_same_answer_and_no_mail(db: &Database) {
    let scene = Scene::new(db);

    assert_eq!(scene.ask("nobody@example.com").text, scene.ask(ADA).text);
    assert_eq!(db.count("deliveries"), 1);
}

fn an_address_gets_three_links_an_hour(db: &Database) {
    let scene = Scene::new(db);

    at_once(6, |_| scene.ask(ADA));

    assert_eq!(db.count("deliveries"), 3);
}

fn a_mail_that_is_an_hour_late_is_not_sent(db: &Database) {
    let scene = Scene::with(db, Mailbox::start(1));
    scene.ask(ADA);
    eventually("an attempt fails", || {
        db.count("deliveries WHERE last_error IS NOT NULL") == 1
    });

    scene.clock.pass_seconds(3600);

    eventually("it is given up", || {
        db.count("deliveries WHERE state = 'failed'") == 1
    });
    assert_eq!(scene.mailbox.wait_for(0).len(), 0);
}

#[test]
fn without_mail_no_link_is_offered() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);

    assert!(
        !shop
            .root
            .get("/admin/sign-in")
            .text
            .contains("I forgot my password")
    );
    assert_eq!(
        shop.root.submit("/admin/forgot", &[("email", ADA)]).status,
        404
    );
}
