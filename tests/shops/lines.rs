//! Subscriptions with several lines, and paid lines that no sale gives a key.

use super::seller::{Seller, in_every_shop, shop_ids};
use super::story::{BASIC, PRO, Story, UNLISTED};
use super::vendors::paddle::{Paddle, transaction};
use super::vendors::polar::Polar;
use super::vendors::stripe::{Stripe, checkout};
use super::vendors::{Deal, Status, Vendor, date};
use crate::support::*;

on_both_databases!(
    a_paid_subscription_without_a_sale_is_listed_until_it_has_its_key,
    an_upgrade_from_a_plan_without_keys_is_listed_and_settled,
    a_sale_that_comes_after_its_subscription_was_settled_makes_no_second_key,
    a_dismissed_subscription_stays_away,
    an_upgrade_to_a_bundle_lists_the_key_that_is_missing,
    a_key_that_was_settled_for_a_line_is_not_on_the_claim_page,
    a_removed_lines_key_ends_with_its_period_and_takes_no_others_seats,
    a_key_is_not_scaled_by_a_line_that_may_not_be_its_own,
    a_bundle_that_was_left_and_bought_again_has_both_keys,
    a_refund_takes_a_period_back_whatever_was_prorated_in_it,
    a_one_off_charge_on_a_subscription_is_listed_once,
    a_sale_of_more_keys_than_one_write_makes_is_listed,
    a_subscription_for_very_many_has_its_one_key,
    a_paid_renewal_alone_is_listed,
    a_subscription_whose_first_payment_is_clearing_is_not_listed,
);

/// Stripe's notice of the subscription with these plans and quantities.
fn with_lines(deal: &Deal, lines: &[(u64, u32)]) -> Value {
    let mut notice = Stripe.subscription(deal);
    let items = &mut notice["data"]["object"]["items"]["data"];

    let line = |(plan, quantity): &(u64, u32)| {
        merged(
            items[0].clone(),
            json!({"price": {"id": format!("price_{plan}")}, "quantity": quantity}),
        )
    };
    *items = lines.iter().map(line).collect();
    notice
}

fn subscription_checkout(deal: &Deal, members: Value) -> Value {
    let session = json!({"mode": "subscription", "subscription": format!("sub_{}", deal.number), "payment_link": null});
    checkout(deal, merged(session, members))
}

fn lacks(seller: &Seller) -> Vec<String> {
    seller
        .unmatched()
        .iter()
        .map(|sale| text(&sale["lacks"]))
        .collect()
}

fn a_paid_subscription_without_a_sale_is_listed_until_it_has_its_key(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.turn(Status::Active).renew(30));
        assert_eq!(lacks(seller), ["key"]);

        let (subscription, _) = story.vendor.imported_ids(&story.deal);
        seller.issue(json!({"item_id": seller.basic, "subscription_id": subscription}));

        assert_eq!(seller.unmatched().len(), 0);
        assert_eq!(seller.admin.all("/purchases").len(), 0);
    });
}

fn an_upgrade_from_a_plan_without_keys_is_listed_and_settled(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"keys_enabled": false}));
        seller.follow(story.subscribe().change(|deal| deal.plan = PRO));

        seller.settle(json!({"item_id": seller.pro})).expect(200);
        seller.follow(story.renew(30));

        seller.assert_key(
            story,
            json!({"item_id": seller.pro, "expires_at": date(60)}),
        );
        assert_eq!(seller.unmatched().len(), 0);
    });
}

fn a_sale_that_comes_after_its_subscription_was_settled_makes_no_second_key(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(story.turn(Status::Active));
    seller.settle(json!({"item_id": seller.basic})).expect(200);

    seller.follow(story.subscribe());

    assert_eq!(db.count("licenses"), 1);
    assert_eq!(seller.mails_to(&story.buyer()).len(), 1);
    assert_eq!(seller.unmatched().len(), 0);
}

fn a_dismissed_subscription_stays_away(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(story.turn(Status::Active));
    seller.dismiss();

    seller.follow(story.renew(30));

    assert_eq!(seller.unmatched().len(), 0);
}

fn an_upgrade_to_a_bundle_lists_the_key_that_is_missing(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(
            &seller.basic,
            json!({"shop_ids": ([shop_ids(BASIC), shop_ids(PRO)].concat())}),
        );
        let reported = seller.count_events("purchase.unmatched");

        seller.follow(story.subscribe().change(|deal| deal.plan = PRO).renew(30));
        assert_eq!(seller.count_events("purchase.unmatched"), reported + 1);

        seller.settle(json!({"item_id": seller.pro})).expect(200);
        assert_eq!(
            seller.each_key(story, "item_id"),
            [&*seller.basic, &*seller.pro]
        );
    });
}

fn a_key_that_was_settled_for_a_line_is_not_on_the_claim_page(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    seller.follow(
        story
            .subscribe()
            .add(|deal| with_lines(deal, &[(BASIC, 1), (PRO, 1)])),
    );
    let key = seller.settle(json!({"item_id": seller.pro})).expect(200)["keys"][0].clone();

    let order = percent_encoded(&text(&key["order_id"]));
    let page = seller
        .root
        .get(&format!("/claim/{}?checkout={order}", seller.project));

    assert!(!page.text.contains(&text(&key["key"])));
}

fn a_removed_lines_key_ends_with_its_period_and_takes_no_others_seats(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    story.add(|deal| with_lines(deal, &[(BASIC, 10), (PRO, 1)]));
    story.add(|deal| subscription_checkout(deal, json!({})));

    seller.follow(story.on(10).change(|deal| deal.quantity = 10).renew(30));

    assert_eq!(seller.each_key(&story, "max_activations"), [30, 5]);
    assert_eq!(
        seller.each_key(&story, "expires_at"),
        [&*date(60), &*date(30)]
    );
}

fn a_key_is_not_scaled_by_a_line_that_may_not_be_its_own(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    story.add(|deal| {
        subscription_checkout(deal, json!({"metadata": {"keystile_item": seller.item}}))
    });

    seller.follow(story.add(|deal| with_lines(deal, &[(UNLISTED, 50), (UNLISTED + 1, 1)])));

    seller.assert_key(&story, json!({"max_activations": 3}));
}

fn a_bundle_that_was_left_and_bought_again_has_both_keys(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.item, json!({"shop_ids": shop_ids(BASIC)}));

        seller.follow(
            story
                .subscribe()
                .change(|deal| deal.plan = PRO)
                .change(|deal| deal.plan = BASIC)
                .renew(30),
        );

        assert_eq!(
            seller.each_key(story, "item_id"),
            [&*seller.item, &*seller.basic]
        );
        assert_eq!(seller.each_key(story, "expires_at"), [&*date(60); 2]);
    });
}

fn a_refund_takes_a_period_back_whatever_was_prorated_in_it(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    story
        .subscribe()
        .on(10)
        .with(|deal| (deal.renewals, deal.period_start) = (1, 10))
        .pay();

    seller.follow(story.with(|deal| deal.renewals = 0).refund());

    seller.assert_key(&story, json!({"status": "expired"}));
}

fn a_one_off_charge_on_a_subscription_is_listed_once(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Paddle);
    let members =
        json!({"id": "txn_7", "origin": "subscription_charge", "subscription_id": "sub_7"});
    let charge = transaction(&story.deal, &[(PRO, 1, false)], members);
    seller.follow(
        story
            .subscribe()
            .add(|_| charge.clone())
            .add(|_| charge.clone()),
    );
    assert_eq!(lacks(&seller), ["key"]);

    seller.settle(json!({"item_id": seller.pro})).expect(200);

    assert_eq!(
        seller.each_key(&story, "expires_at"),
        [json!(date(30)), Value::Null]
    );
}

fn a_sale_of_more_keys_than_one_write_makes_is_listed(db: &Database) {
    let seller = Seller::open(db);

    seller.follow(
        Story::new(&Paddle)
            .with(|deal| deal.quantity = 10_001)
            .buy(),
    );

    assert_eq!(lacks(&seller), ["key"]);
    seller
        .settle(json!({"item_id": seller.basic}))
        .expect_error(409, "10000");
}

fn a_subscription_for_very_many_has_its_one_key(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Paddle);

    seller.follow(story.with(|deal| deal.quantity = 10_001).subscribe());

    seller.assert_key(&story, json!({"max_activations": 30_003}));
}

fn a_paid_renewal_alone_is_listed(db: &Database) {
    let seller = Seller::open(db);

    for vendor in [&Stripe as &dyn Vendor, &Paddle, &Polar] {
        seller.follow(Story::new(vendor).next_period(30).pay());
    }

    assert_eq!(lacks(&seller), ["key"; 3]);
}

fn a_subscription_whose_first_payment_is_clearing_is_not_listed(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Stripe);
    let unpaid = |deal: &Deal| subscription_checkout(deal, json!({"payment_status": "unpaid"}));

    seller.follow(story.turn(Status::Active).add(unpaid));

    assert_eq!(seller.unmatched().len(), 0);
}
