//! A password reset whose mail goes out late.

use crate::support::*;

on_both_databases!(a_links_hour_counts_from_when_it_was_asked_for,);

fn a_links_hour_counts_from_when_it_was_asked_for(db: &Database) {
    let mailbox = Mailbox::start(1);
    let (shop, clock) = Shop::timed_with(db, &mailbox.flags());
    shop.user("ada@example.com", "admin", None);

    shop.root
        .submit("/admin/forgot", &[("email", "ada@example.com")]);
    eventually("an attempt fails", || {
        db.count("deliveries WHERE last_error IS NOT NULL") == 1
    });
    clock.pass_seconds(1800);
    let letter = mailbox.wait_for(1)[0].text();
    let page = format!(
        "/admin/reset?token={}",
        letter.split_once("?token=").unwrap().1.trim()
    );
    assert_eq!(shop.root.get(&page).status, 200);

    clock.pass_seconds(1800);
    assert_eq!(shop.root.get(&page).status, 403);
}
