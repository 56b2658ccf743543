//! Sales that wait for the seller.

use super::seller::{Seller, in_every_shop, shop_ids};
use super::story::{Story, UNLISTED};
use super::vendors::date;
use super::vendors::lemon_squeezy::LemonSqueezy;
use super::vendors::paddle::Paddle;
use super::vendors::polar::{self, Polar};
use super::vendors::stripe::{Stripe, checkout_id};
use crate::support::*;

on_both_databases!(
    an_unmatched_sale_is_listed_once,
    one_action_gives_a_sale_its_item,
    a_subscription_that_is_given_its_item_renews,
    a_changed_plan_is_given_its_item,
    sending_the_notice_again_matches_an_item_that_lists_it_now,
    a_key_that_was_issued_by_hand_becomes_the_sales,
    recording_the_order_by_hand_settles_it,
    a_sale_is_given_its_buyers_address,
    a_sale_gets_no_item_of_another_project,
    a_dismissed_sale_stays_away,
    a_viewer_sees_no_checkout_id,
    the_overview_warns_until_the_sale_is_settled,
    a_key_that_was_issued_by_hand_is_one_of_a_quantity,
    dismissing_a_plan_hides_no_order_with_the_same_number,
    a_sale_to_a_team_without_an_address_is_listed,
    a_refunded_sale_is_marked,
    a_sales_page_tells_what_was_paid,
    a_settled_sales_page_says_so,
);

fn unlisted(story: &mut Story) -> &mut Story {
    story.with(|deal| deal.plan = UNLISTED)
}

fn an_unmatched_sale_is_listed_once(db: &Database) {
    in_every_shop(db, |seller, story| {
        let listed = seller.unmatched().len();

        seller.follow(unlisted(story).buy().buy());

        let sales = seller.unmatched();
        assert_eq!(sales.len(), listed + 1);
        assert_eq!(sales[0]["email"], story.buyer());
        assert_eq!(sales[0]["lacks"], "item");
        assert_eq!(seller.count_events("purchase.unmatched"), listed + 1);
    });
}

fn one_action_gives_a_sale_its_item(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(unlisted(story).buy());

        seller.settle(json!({"item_id": seller.pro})).expect(200);

        assert_eq!(
            seller.mails_to(&story.buyer()),
            [[text(&seller.key_of(story)["key"])]]
        );
        assert_eq!(seller.unmatched().len(), 0);

        seller.follow(story.buy().refund());
        seller.assert_key(story, json!({"item_id": seller.pro, "status": "revoked"}));
        assert_eq!(seller.unmatched().len(), 0);
    });
}

fn a_subscription_that_is_given_its_item_renews(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(unlisted(story).subscribe());

        seller.settle(json!({"item_id": seller.pro})).expect(200);
        seller.assert_key(story, json!({"expires_at": date(30)}));

        seller.follow(story.renew(30));
        seller.assert_key(
            story,
            json!({"item_id": seller.pro, "expires_at": date(60)}),
        );
        assert_eq!(seller.unmatched().len(), 0);
    });
}

fn a_changed_plan_is_given_its_item(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().change(|deal| deal.plan = UNLISTED));

        seller.settle(json!({"item_id": seller.pro})).expect(200);
        seller.follow(story.renew(30));

        seller.assert_key(story, json!({"item_id": seller.pro}));
        assert_eq!(seller.unmatched().len(), 0);
    });
}

fn sending_the_notice_again_matches_an_item_that_lists_it_now(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.item, json!({"shop_ids": null}));
        seller.follow(unlisted(story).buy());
        seller.edit_item(&seller.item, json!({"shop_ids": shop_ids(UNLISTED)}));

        seller.follow(story.buy());

        seller.assert_key(story, json!({"item_id": seller.item}));
        assert_eq!(seller.unmatched().len(), 0);
    });
}

fn a_key_that_was_issued_by_hand_becomes_the_sales(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(unlisted(&mut story).buy());
    let key = seller.issue(json!({"email": story.buyer()}));

    seller.settle(json!({"key_id": key.id})).expect(200);
    seller.follow(story.refund());

    seller.assert_key(&story, json!({"status": "revoked"}));
    assert_eq!(seller.admin.all("/purchases")[0]["keys"][0]["id"], key.id);
}

fn recording_the_order_by_hand_settles_it(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(unlisted(&mut story).buy());

    seller
        .sell(&checkout_id(&story.deal), json!({"email": story.buyer()}))
        .expect(201);
    seller.follow(story.refund());

    seller.assert_key(&story, json!({"status": "revoked"}));
    assert_eq!(seller.unmatched().len(), 0);
}

fn a_sale_is_given_its_buyers_address(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Paddle);
    story.buy().notices.remove(0);
    seller.follow(&mut story);

    seller
        .settle(json!({"item_id": seller.pro}))
        .expect_error(422, "email");
    seller.settle(json!({"email": story.buyer()})).expect(200);

    assert_eq!(seller.mails_to(&story.buyer()).len(), 1);
    assert_eq!(seller.unmatched().len(), 0);
}

fn a_sale_gets_no_item_of_another_project(db: &Database) {
    let seller = Seller::open(db);
    seller.follow(unlisted(&mut Story::new(&Stripe)).buy());
    let foreign = seller.add_item(json!({"project_id": seller.add_project(json!({}))}));

    seller
        .settle(json!({"item_id": foreign}))
        .expect_error(422, "project");
}

fn a_dismissed_sale_stays_away(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(unlisted(&mut story).buy());

    seller.dismiss();
    seller.follow(story.buy());

    assert_eq!(seller.unmatched().len(), 0);
}

fn a_viewer_sees_no_checkout_id(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(unlisted(&mut story).buy());

    let list = seller
        .admin_as("viewer", None)
        .get("/purchases/unmatched")
        .text;

    assert_has(&list, "cs_****");
    assert!(!list.contains(&checkout_id(&story.deal)));
}

fn the_overview_warns_until_the_sale_is_settled(db: &Database) {
    let seller = Seller::open(db);
    seller.follow(unlisted(&mut Story::new(&Stripe)).buy());
    seller.go_to(100);
    let owner = seller.owner();
    let warns = || owner.get("/admin").text.contains("Someone has paid");
    assert!(warns());

    seller.settle(json!({"item_id": seller.pro})).expect(200);

    assert!(!warns());
}

fn a_key_that_was_issued_by_hand_is_one_of_a_quantity(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Paddle);
    seller.follow(unlisted(&mut story).with(|deal| deal.quantity = 3).buy());

    seller.issue(json!({"payment_id": format!("txn_{}", story.deal.number)}));

    assert_eq!(seller.keys(&story).len(), 3);
    assert_eq!(seller.unmatched().len(), 0);
}

fn dismissing_a_plan_hides_no_order_with_the_same_number(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&LemonSqueezy);
    let id = format!("lemonsqueezy:{}", story.deal.number);
    seller.issue(json!({"item_id": seller.basic, "subscription_id": id}));
    let mut changed = unlisted(&mut story).change(|_| ()).notices.remove(0).1;
    changed["data"]["attributes"]["order_id"] = json!(7);
    seller.send(&LemonSqueezy, &changed).expect(200);
    seller.dismiss();

    seller.follow(story.buy());

    assert_eq!(seller.unmatched().len(), 1);
}

fn a_sale_to_a_team_without_an_address_is_listed(db: &Database) {
    let seller = Seller::open(db);
    let order = polar::order(
        &Story::new(&Polar).deal,
        "order.paid",
        json!({"customer": {"email": null}}),
    );

    seller.send(&Polar, &order).expect(200);

    assert_eq!(seller.unmatched()[0]["lacks"], "address");
}

fn a_refunded_sale_is_marked(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(unlisted(story).buy());
        assert_eq!(seller.unmatched()[0]["refunded"], false);

        seller.follow(story.refund());

        assert_eq!(seller.unmatched()[0]["refunded"], true);
    });
}

fn a_sales_page_tells_what_was_paid(db: &Database) {
    let seller = Seller::open(db);
    seller.follow(unlisted(&mut Story::new(&Stripe)).buy());
    let path = format!("/admin/unmatched/{}", text(&seller.unmatched()[0]["id"]));

    let page = seller.owner().get(&path);

    assert_has(&page.text, "20.00 EUR");
}

fn a_settled_sales_page_says_so(db: &Database) {
    let seller = Seller::open(db);
    seller.follow(unlisted(&mut Story::new(&Stripe)).buy());
    let path = format!("/admin/unmatched/{}", text(&seller.unmatched()[0]["id"]));
    seller.settle(json!({"item_id": seller.pro})).expect(200);

    let page = seller.owner().get(&path);

    assert_has(&page.text, "settled or dismissed");
}
