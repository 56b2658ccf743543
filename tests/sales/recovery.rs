//! Mail with lost keys reaches their owner, and nobody else.

use crate::support::*;

on_both_databases!(
    an_address_that_only_looks_alike_gets_nothing,
    asking_as_a_look_alike_uses_up_nobodys_hour,
    a_domains_letter_case_does_not_matter,
    each_project_sends_its_own_mail,
    a_look_alikes_many_keys_crowd_out_none,
);

/// Its first letter is the Kelvin sign, whose lower case is `k`.
const LOOK_ALIKE: &str = "\u{212A}ate@example.com";

fn shop_with_mail(db: &Database) -> (TimedShop, Mailbox) {
    let mailbox = Mailbox::start(0);
    (
        Shop::in_process(db, app::Keystile::new(), &mailbox.flags()),
        mailbox,
    )
}

fn ask(shop: &TimedShop, email: &str) {
    assert_eq!(
        shop.root
            .submit("/portal/recover", &[("email", email)])
            .status,
        200
    );
}

fn an_address_that_only_looks_alike_gets_nothing(db: &Database) {
    let (shop, mailbox) = shop_with_mail(db);
    let kates = shop.issue(json!({"email": "kate@example.com", "name": "Kate"}));
    let eves = shop.issue(json!({"email": LOOK_ALIKE, "name": "Eve"}));

    ask(&shop, "kate@example.com");

    let letter = &mailbox.wait_for(1)[0];
    assert_eq!(letter.recipients, ["kate@example.com"]);
    assert!(letter.text().starts_with("Hello Kate,"));
    assert!(letter.text().contains(&kates.text));
    assert!(!letter.text().contains(&eves.text));
}

fn asking_as_a_look_alike_uses_up_nobodys_hour(db: &Database) {
    let (shop, mailbox) = shop_with_mail(db);
    shop.issue(json!({"email": "kate@example.com"}));

    ask(&shop, LOOK_ALIKE);
    eventually("nothing waits to be sent", || {
        db.count("deliveries WHERE state = 'pending'") == 0
    });
    assert_eq!(mailbox.wait_for(0).len(), 0);

    ask(&shop, "kate@example.com");
    assert_eq!(mailbox.wait_for(1)[0].recipients, ["kate@example.com"]);
}

fn a_domains_letter_case_does_not_matter(db: &Database) {
    let (shop, mailbox) = shop_with_mail(db);
    let lower = shop.issue(json!({"email": "ivan@почта.example"}));
    let upper = shop.issue(json!({"email": "ivan@ПОЧТА.example"}));

    ask(&shop, "ivan@ПОЧТА.example");

    let letter = &mailbox.wait_for(1)[0];
    assert_eq!(letter.recipients, ["ivan@xn--80a1acny.example"]);
    assert!(letter.text().contains(&lower.text));
    assert!(letter.text().contains(&upper.text));
}

fn each_project_sends_its_own_mail(db: &Database) {
    let (shop, mailbox) = shop_with_mail(db);
    let own = shop.issue(json!({"email": "ada@example.com", "name": "Ada"}));
    let item = shop.add_item(json!({"project_id": shop.add_project(json!({}))}));
    let crowd = json!({"item_id": item, "count": 1001, "email": "ada@example.com", "name": "Eve"});
    shop.issue(crowd);

    ask(&shop, "ada@example.com");

    let letters: Vec<_> = mailbox
        .wait_for(2)
        .iter()
        .map(|letter| letter.text())
        .collect();
    let letter = letters
        .iter()
        .find(|letter| letter.contains(&own.text))
        .unwrap();
    assert!(letter.starts_with("Hello Ada,"));
    assert!(letter.len() < 500, "it holds only this project's key");
}

fn a_look_alikes_many_keys_crowd_out_none(db: &Database) {
    let (shop, mailbox) = shop_with_mail(db);
    let kates = shop.issue(json!({"email": "kate@example.com"}));
    shop.issue(json!({"email": LOOK_ALIKE, "count": 1100}));

    ask(&shop, "kate@example.com");

    assert!(mailbox.wait_for(1)[0].text().contains(&kates.text));
}
