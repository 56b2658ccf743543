//! The buyer's page.

use crate::support::*;

on_both_databases!(
    only_a_key_with_offline_days_gets_an_offline_token,
    the_page_hides_machine_ids_and_the_buyers_address,
    a_buyer_cannot_free_a_locked_seat,
    only_its_own_key_frees_a_seat_even_while_suspended,
    a_revoked_key_opens_nothing,
    without_mail_the_page_offers_no_recovery,
    a_lost_key_is_mailed_once_an_hour,
);

const VAULT: (&str, &str) = ("machine_fingerprint", "vault-0123456789");

fn submit(shop: &TimedShop, path: &str, key: &Key, field: (&str, &str)) -> Reply {
    shop.root
        .submit(&format!("/portal{path}"), &[("key", &key.text), field])
}

/// A key whose only seat is locked to [`VAULT`].
fn air_gapped_key(shop: &TimedShop) -> Key {
    let key = shop.issue(json!({"offline_days": 30, "email": "ada@example.com"}));
    assert_eq!(submit(shop, "/offline-token", &key, VAULT).status, 200);

    key
}

fn newest_seat(shop: &TimedShop, key: &Key) -> String {
    text(&shop.seats(key)[0]["id"])
}

fn only_a_key_with_offline_days_gets_an_offline_token(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"offline_days": 30}));
    let other = shop.key();

    let mut granted = submit(&shop, "/offline-token", &key, VAULT);
    let refused = submit(
        &shop,
        "/offline-token",
        &other,
        ("machine_fingerprint", "vault"),
    );

    granted.json = json!({"token": granted.text});
    assert_eq!(shop.claims(&granted)["machine"], "vault-0123456789");
    assert_eq!(refused.status, 409);
}

fn the_page_hides_machine_ids_and_the_buyers_address(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = air_gapped_key(&shop);

    let page = submit(&shop, "", &key, ("", "")).text;

    assert!(page.contains("****6789"));
    assert!(!page.contains("vault-"));
    assert!(!page.contains("ada@"));
}

fn a_buyer_cannot_free_a_locked_seat(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = air_gapped_key(&shop);
    let locked = newest_seat(&shop, &key);

    let refused = submit(&shop, "/free", &key, ("seat", &locked));

    assert!(refused.text.contains("only the seller"));
    assert_eq!(shop.seats(&key).len(), 1);
}

fn only_its_own_key_frees_a_seat_even_while_suspended(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = air_gapped_key(&shop);
    shop.validate(&key, "a");
    let seat = newest_seat(&shop, &key);

    let refused = submit(&shop, "/free", &shop.key(), ("seat", &seat));
    assert_eq!(refused.status, 409);
    assert_eq!(shop.seats(&key).len(), 2);

    shop.act(&key, "suspend");
    let freed = submit(&shop, "/free", &key, ("seat", &seat));
    assert_eq!(freed.status, 200);
    assert_eq!(shop.seats(&key).len(), 1);
}

fn a_revoked_key_opens_nothing(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = air_gapped_key(&shop);
    let locked = newest_seat(&shop, &key);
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
        assert!(refused.text.contains("revoked"));
        assert!(!refused.text.contains("6789"));
    }
}

fn without_mail_the_page_offers_no_recovery(db: &Database) {
    let (shop, _) = Shop::timed(db);

    assert!(!shop.root.get("/portal").text.contains("lost my key"));
}

fn a_lost_key_is_mailed_once_an_hour(db: &Database) {
    let mailbox = Mailbox::start(0);
    let (shop, clock) = Shop::timed_with(db, &mailbox.flags());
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
    assert!(letter.contains(&kept.text));
    assert!(!letter.contains(&revoked.text));
    assert!(!letter.contains(&others.text));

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
