//! The buyer's page.

use crate::support::*;

on_both_databases!(
    a_key_opens_its_own_seats_and_nothing_else,
    a_lost_key_is_mailed_once_an_hour
);

fn a_key_opens_its_own_seats_and_nothing_else(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (key, other) = (
        shop.issue(json!({"offline_days": 30, "email": "ada@example.com"})),
        shop.key(),
    );
    let submit = |path: &str, key: &Key, field: (&str, &str)| {
        shop.root
            .submit(&format!("/portal{path}"), &[("key", &key.text), field])
    };
    let token = submit(
        "/offline-token",
        &key,
        ("machine_fingerprint", "vault-0123456789"),
    );
    assert_eq!(
        shop.claims(&Reply {
            json: json!({"token": token.text}),
            ..token
        })["machine"],
        "vault-0123456789"
    );
    assert_eq!(
        submit("/offline-token", &other, ("machine_fingerprint", "vault")).status,
        409
    );

    let page = submit("", &key, ("", "")).text;
    assert!(page.contains("****6789") && !page.contains("vault-") && !page.contains("ada@"));
    let locked = text(&shop.seats(&key)[0]["id"]);
    assert!(
        submit("/free", &key, ("seat", &locked))
            .text
            .contains("only the seller")
    );
    shop.validate(&key, "a");
    let seat = text(&shop.seats(&key)[0]["id"]);
    assert_eq!(
        (
            submit("/free", &other, ("seat", &seat)).status,
            shop.seats(&key).len()
        ),
        (409, 2)
    );
    shop.act(&key, "suspend");
    assert_eq!(
        (
            submit("/free", &key, ("seat", &seat)).status,
            shop.seats(&key).len()
        ),
        (200, 1)
    );

    shop.act(&key, "revoke");
    for path in ["", "/free", "/offline-token"] {
        let refused = shop.root.submit(
            &format!("/portal{path}"),
            &[
                ("key", &key.text),
                ("seat", &locked),
                ("machine_fingerprint", "b"),
            ],
        );
        assert!(refused.text.contains("revoked") && !refused.text.contains("6789"));
    }
    assert!(!shop.root.get("/portal").text.contains("lost my key"));
}

fn a_lost_key_is_mailed_once_an_hour(db: &Database) {
    let (mailbox, clock) = (Mailbox::start(0), TestClock::new());
    let shop = Shop::in_process(
        db,
        app::Keystile::new().with_clock(clock.clone()),
        &mailbox.flags(),
    );
    let [kept, revoked, others] = ["Ada@example.com", "ada@example.com", "ada@example.com.au"]
        .map(|email| shop.issue(json!({"email": email})));
    shop.act(&revoked, "revoke");
    let ask = |email| {
        shop.root
            .submit("/portal/recover", &[("email", email)])
            .text
    };
    let unknown = ask("nobody@example.com");
    assert!(
        at_once(5, |_| ask("ADA@example.com "))
            .iter()
            .all(|answer| *answer == unknown)
    );
    let letter = mailbox.wait_for(1)[0].text();
    assert!(
        letter.contains(&kept.text)
            && !letter.contains(&revoked.text)
            && !letter.contains(&others.text)
    );
    for (seconds, queued) in [(3599, 1), (1, 2)] {
        clock.pass_seconds(seconds);
        ask("ada@example.com");
        assert_eq!(db.count("deliveries"), queued);
    }
}

#[test]
fn the_public_rate_limit_applies() {
    let db = Database::sqlite();
    let shop = Shop::in_process(
        &db,
        app::Keystile::new(),
        "--rate-limit-per-second 1 --rate-limit-burst 1",
    );
    assert!((0..20).any(|_| shop.root.submit("/portal", &[("key", "guess")]).status == 429));
}
