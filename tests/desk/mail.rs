//! Sending a key again, and seeing what became of each mail.

use std::sync::{Arc, Mutex, mpsc};

use domain::outbox::{Mail, Mailer, Sent};

use super::brand::brand;
use crate::support::*;

on_both_databases!(
    a_key_is_mailed_to_its_present_address,
    a_key_that_cannot_be_mailed_is_a_conflict,
    a_server_without_mail_says_so_and_issues_nothing,
    a_replaced_key_is_mailed_on_request,
    a_sales_mail_and_a_recovery_are_listed_on_the_key,
    a_recipient_that_does_not_exist_is_given_up_at_once,
    the_overview_counts_a_failed_mail_until_the_key_is_mailed_again,
    a_refusal_of_the_sender_is_tried_again,
    a_retry_keeps_its_message_id_and_another_mail_has_its_own,
    a_mail_is_in_its_sellers_name_as_text_and_as_html,
    every_international_domain_goes_out_as_punycode,
    a_buyer_whose_address_is_mended_gets_their_key_on_asking_again,
    the_preview_shows_a_mail_without_sending_it,
    a_test_mail_tells_at_once_how_it_went,
    a_mail_that_is_taken_after_its_claim_has_run_out_counts_as_sent,
    replacing_a_key_still_takes_any_body,
    a_url_in_brackets_is_a_link,
);

fn open(db: &Database) -> (TimedShop, Mailbox, Arc<TestClock>) {
    open_with(db, str::to_owned)
}

fn open_with(
    db: &Database,
    change_flags: impl Fn(&str) -> String,
) -> (TimedShop, Mailbox, Arc<TestClock>) {
    let mailbox = Mailbox::start(0);
    let (shop, clock) = Shop::timed_with(db, &change_flags(&mailbox.flags()));
    (shop, mailbox, clock)
}

fn mailed_key(shop: &TimedShop, email: &str) -> Key {
    shop.issue(json!({"email": email, "send_mail": true}))
}

/// The key's newest mail, once `is_ready` holds for it.
fn last_mail(shop: &TimedShop, key: &Key, is_ready: impl Fn(&Value) -> bool) -> Value {
    let last = || {
        shop.admin
            .all(&key.path("/mails"))
            .into_iter()
            .next()
            .unwrap_or_default()
    };
    eventually("the mail has been tried", || is_ready(&last()));
    last()
}

fn has_error(mail: &Value) -> bool {
    mail["last_error"].is_string()
}

fn a_key_is_mailed_to_its_present_address(db: &Database) {
    let (shop, mailbox, _) = open(db);
    let key = shop.issue(json!({"email": "old@example.com"}));
    shop.admin
        .patch(&key.path(""), json!({"email": "ada@example.com"}))
        .expect(200);

    shop.admin.post(&key.path("/mail"), json!({})).expect(202);

    assert_has(&mailbox.wait_for(1)[0].text(), &key.text);
    let mail = last_mail(&shop, &key, |mail| mail["state"] == "succeeded");
    assert_eq!(mail["recipient"], "ada@example.com");
    assert_eq!(mail["last_error"], Value::Null);
}

fn a_key_that_cannot_be_mailed_is_a_conflict(db: &Database) {
    let (shop, _mailbox, _) = open(db);
    let mail = |key: &Key| shop.admin.post(&key.path("/mail"), json!({}));
    let revoked = shop.issue(json!({"email": "ada@example.com"}));
    shop.act(&revoked, "revoke");

    mail(&shop.key()).expect_error(409, "address");
    mail(&revoked).expect_error(409, "revoked");
}

fn a_server_without_mail_says_so_and_issues_nothing(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = json!({"item_id": shop.item, "email": "ada@example.com", "send_mail": true});

    shop.admin
        .post("/keys", key)
        .expect_error(409, "KEYSTILE_SMTP_URL");

    assert_eq!(db.count("licenses"), 0);
}

fn a_replaced_key_is_mailed_on_request(db: &Database) {
    let (shop, mailbox, _) = open(db);
    let key = shop.issue(json!({"email": "ada@example.com"}));

    let new = shop
        .admin
        .post(&key.path("/rotate"), json!({"send_mail": true}))
        .expect(200);

    assert_has(&mailbox.wait_for(1)[0].text(), &text(&new["key"]));
}

fn a_sales_mail_and_a_recovery_are_listed_on_the_key(db: &Database) {
    let (shop, _mailbox, _) = open(db);
    let key = Key::of(&shop.sell("1", json!({})).json["keys"][0]);

    shop.root
        .submit("/portal/recover", &[("email", "ada@example.com")]);

    last_mail(&shop, &key, |mail| mail["occasion"] == "recovery");
    assert_eq!(
        shop.admin.all(&key.path("/mails"))[1]["occasion"],
        "purchase"
    );
}

fn a_recipient_that_does_not_exist_is_given_up_at_once(db: &Database) {
    let (shop, _mailbox, _) = open(db);

    let key = mailed_key(&shop, "nobody@example.com");

    let mail = last_mail(&shop, &key, has_error);
    assert_eq!(mail["state"], "failed");
    assert_has(&text(&mail["last_error"]), "no such user");
    assert_eq!(shop.history(&key), ["key.issued", "mail.failed"]);
}

fn the_overview_counts_a_failed_mail_until_the_key_is_mailed_again(db: &Database) {
    let (shop, _mailbox, _) = open(db);
    let owner = shop.owner();
    let key = mailed_key(&shop, "nobody@example.com");
    last_mail(&shop, &key, has_error);
    assert_has(&owner.get("/admin").text, "1 mail did not reach");

    shop.admin
        .patch(&key.path(""), json!({"email": "ada@example.com"}))
        .expect(200);
    shop.admin.post(&key.path("/mail"), json!({})).expect(202);

    assert!(!owner.get("/admin").text.contains("did not reach"));
}

fn a_refusal_of_the_sender_is_tried_again(db: &Database) {
    let (shop, _mailbox, _) = open_with(db, |flags| flags.replace("keys@", "banned@"));

    let key = mailed_key(&shop, "ada@example.com");

    let mail = last_mail(&shop, &key, has_error);
    assert_eq!(mail["state"], "pending");
    assert_has(&text(&mail["last_error"]), "not verified");
}

fn a_retry_keeps_its_message_id_and_another_mail_has_its_own(db: &Database) {
    let (shop, mailbox, clock) = open(db);
    let key = mailed_key(&shop, "busy@example.com");
    last_mail(&shop, &key, has_error);

    clock.pass_seconds(6);
    mailbox.wait_for(2);
    shop.admin.post(&key.path("/mail"), json!({})).expect(202);

    let letters = mailbox.wait_for(3);
    let ids: Vec<_> = letters
        .iter()
        .map(|it| it.parsed().message_id().unwrap().to_owned())
        .collect();
    assert_eq!(ids[0], ids[1]);
    assert_ne!(ids[1], ids[2]);
}

fn a_mail_is_in_its_sellers_name_as_text_and_as_html(db: &Database) {
    let (shop, mailbox, _) = open(db);
    shop.admin
        .patch(&format!("/projects/{}", shop.project), brand())
        .expect(200);

    let key = shop.issue(json!({"email": "ada@example.com", "name": "<b>Ada", "send_mail": true}));

    let letter = mailbox.wait_for(1).remove(0);
    let parsed = letter.parsed();
    let from = parsed.from().unwrap().first().unwrap();
    assert_eq!(from.name(), Some("Moog & <Sons>"));
    assert_eq!(from.address(), Some("keys@seller.example"));
    assert_eq!(
        parsed.reply_to().unwrap().first().unwrap().address(),
        Some("help@moog.example")
    );

    let portal = format!("/portal?project={}", shop.project);
    for part in [&key.text, "Happy <patching>!", &portal] {
        assert_has(&letter.text(), part);
    }
    for part in [
        &key.text,
        "Happy &lt;patching&gt;!",
        "&lt;b&gt;Ada",
        &portal,
    ] {
        assert_has(&letter.html(), part);
    }
}

fn every_international_domain_goes_out_as_punycode(db: &Database) {
    let (shop, mailbox, _) = open_with(db, |flags| flags.replace("keys@seller", "keys@müller"));
    let project = format!("/projects/{}", shop.project);
    shop.admin
        .patch(&project, json!({"support_email": "help@bücher.example"}))
        .expect(200);

    mailed_key(&shop, "ada@почта.example");

    let letter = mailbox.wait_for(1).remove(0);
    let parsed = letter.parsed();
    assert_eq!(letter.recipients, ["ada@xn--80a1acny.example"]);
    assert_eq!(
        parsed.from().unwrap().first().unwrap().address(),
        Some("keys@xn--mller-kva.example")
    );
    assert_eq!(
        parsed.reply_to().unwrap().first().unwrap().address(),
        Some("help@xn--bcher-kva.example")
    );
}

fn a_buyer_whose_address_is_mended_gets_their_key_on_asking_again(db: &Database) {
    let (shop, mailbox, _) = open(db);
    let key = shop.issue(json!({"email": "ada@exmaple.com"}));
    let ask = || {
        shop.root
            .submit("/portal/recover", &[("email", "ada@example.com")])
    };
    ask();

    shop.admin
        .patch(&key.path(""), json!({"email": "ada@example.com"}))
        .expect(200);
    ask();

    assert_has(&mailbox.wait_for(1)[0].text(), &key.text);
}

fn the_preview_shows_a_mail_without_sending_it(db: &Database) {
    let (shop, _mailbox, _) = open(db);
    shop.admin
        .patch(&format!("/projects/{}", shop.project), brand())
        .expect(200);
    let owner = shop.owner();

    let preview = owner.get(&format!("/admin/projects/{}/mail/preview", shop.project));

    assert_has(&preview.text, "Happy &lt;patching&gt;!");
    assert_has(
        preview.header("content-security-policy").unwrap(),
        "sandbox",
    );
    assert_eq!(db.count("deliveries"), 0);
}

fn a_test_mail_tells_at_once_how_it_went(db: &Database) {
    let (shop, mailbox, _) = open(db);
    let owner = shop.owner();
    let send = |to| {
        owner.submit(
            &format!("/admin/projects/{}/mail/test", shop.project),
            &[("to", to)],
        )
    };

    assert_has(&send("nobody@example.com").text, "no such user");

    assert_has(
        &send("ada@example.com").text,
        "The mail server has taken it",
    );
    assert_eq!(mailbox.wait_for(1)[0].recipients, ["ada@example.com"]);
}

#[test]
fn a_password_that_would_travel_in_clear_draws_a_warning() {
    let db = Database::sqlite();
    let settings = [
        ("KEYSTILE_SMTP_URL", "smtp://ada:hunter2@relay.invalid"),
        ("KEYSTILE_MAIL_FROM", "keys@seller.example"),
        ("KEYSTILE_PUBLIC_URL", "https://keys.example"),
    ];

    let log = Process::start(&db, &settings).log();

    assert_has(&log, "password in clear");
    assert!(!log.contains("hunter2"));
}

/// Holds its first mail until it is told to go on.
struct SlowMailer {
    go_on: Mutex<Option<mpsc::Receiver<()>>>,
}

impl Mailer for SlowMailer {
    fn send(&self, _: &Mail) -> Sent {
        let first = self.go_on.lock().unwrap().take();
        let Some(go_on) = first else {
            let cause = "too slow".to_owned();
            return Sent::Failed {
                status: None,
                cause,
            };
        };

        go_on.recv().unwrap();
        Sent::Delivered { status: None }
    }
}

fn a_mail_that_is_taken_after_its_claim_has_run_out_counts_as_sent(db: &Database) {
    let (release, go_on) = mpsc::channel();
    let clock = TestClock::new();
    let mailer = SlowMailer {
        go_on: Mutex::new(Some(go_on)),
    };
    let shop = Shop::in_process(
        db,
        app::Keystile::new()
            .with_clock(clock.clone())
            .with_mailer(mailer),
        "",
    );
    let key = mailed_key(&shop, "ada@example.com");
    eventually("the mail is claimed", || {
        db.count("deliveries WHERE attempts = 1") == 1
    });
    clock.pass_seconds(91);
    last_mail(&shop, &key, has_error);

    release.send(()).unwrap();

    last_mail(&shop, &key, |mail| mail["state"] == "succeeded");
    assert_eq!(db.count("deliveries WHERE state = 'pending'"), 0);
}

fn replacing_a_key_still_takes_any_body(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let path = shop.key().path("/rotate");

    for body in ["[]", " ", "a=b", r#"{"reason": "leaked"}"#] {
        shop.admin.send("POST", &path, body).expect(200);
    }
}

fn a_url_in_brackets_is_a_link(db: &Database) {
    let (shop, mailbox, _) = open(db);
    let words = json!({"mail_text": "See the docs (https://moog.example/docs)."});
    shop.admin
        .patch(&format!("/projects/{}", shop.project), words)
        .expect(200);

    mailed_key(&shop, "ada@example.com");

    assert_has(
        &mailbox.wait_for(1)[0].html(),
        r#"(<a href="https://moog.example/docs""#,
    );
}
