//! Finding a shop's buyer, and seeing what they paid.

use super::seller::Seller;
use super::story::{Story, UNLISTED};
use super::vendors::stripe::Stripe;
use crate::support::*;

on_both_databases!(
    a_renewals_payment_finds_its_key_and_is_on_its_page,
    a_search_points_to_a_sale_that_has_no_key,
);

fn a_renewals_payment_finds_its_key_and_is_on_its_page(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(story.subscribe().renew(30));
    let payment = format!("pi_{}", story.deal.bill());

    let found = seller.admin.all(&format!("/keys?search={payment}"));

    assert_eq!(found, [seller.key_of(&story)]);
    let page = format!("/admin{}", Key::of(&found[0]).path(""));
    assert_has(&seller.owner().get(&page).text, &payment);
}

fn a_search_points_to_a_sale_that_has_no_key(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(story.with(|deal| deal.plan = UNLISTED).buy());
    let link = format!("/admin/unmatched/{}", text(&seller.unmatched()[0]["id"]));
    let owner = seller.owner();
    let points_to_it = |words: &str| {
        owner
            .get(&format!("/admin/keys?q={words}"))
            .text
            .contains(&link)
    };

    assert!(points_to_it(&story.buyer()));
    assert!(points_to_it(&format!("pi_{}", story.deal.bill())));
    assert!(!points_to_it("someone"));
}
