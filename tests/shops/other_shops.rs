//! What only Paddle, Lemon Squeezy or Polar says.

use super::seller::Seller;
use super::story::{BASIC, PRO, Story, UNLISTED};
use super::vendors::lemon_squeezy::{self, LemonSqueezy};
use super::vendors::paddle::{Paddle, adjustment, customer, transaction};
use super::vendors::polar::{self, Polar};
use super::vendors::{self, Deal, Status, date};
use crate::support::*;

on_both_databases!(
    a_one_off_quantity_gives_a_key_each,
    custom_data_names_no_item,
    a_key_is_mailed_once_its_customer_is_known,
    a_key_follows_its_customers_newest_address,
    only_a_carts_recurring_line_follows_its_subscription,
    refunding_one_line_revokes_only_its_key,
    an_unlisted_line_is_reported_and_the_others_get_their_keys,
    an_adjustment_that_takes_no_money_changes_nothing,
    a_chargeback_suspends_until_it_is_reversed,
    a_subscriptions_other_transactions_issue_no_key_and_pay_for_no_period,
    an_order_in_test_mode_is_marked,
    an_order_that_is_not_paid_gets_no_key,
    the_mail_of_a_subscription_for_several_has_its_one_key,
    a_part_refund_revokes_only_if_the_seller_asked_for_that,
    a_refund_that_fails_at_polar_earns_a_new_key,
    refunding_a_change_of_cycle_takes_its_period_back,
);

fn open_paddle(db: &Database) -> (Seller<'_>, Story) {
    let mut story = Story::new(&Paddle);
    let buyer = story.buyer();
    story.add(|deal| customer(deal, &buyer));

    (Seller::open(db), story)
}

fn a_one_off_quantity_gives_a_key_each(db: &Database) {
    let seller = Seller::open(db);

    // Stripe states none.
    for vendor in &vendors::ALL[1..] {
        let mut story = Story::new(*vendor);

        seller.follow(story.with(|deal| deal.quantity = 3).buy());

        assert_eq!(seller.each_key(&story, "max_activations"), [3, 3, 3]);
        assert_eq!(
            json!(seller.mails_to(&story.buyer())),
            json!([seller.each_key(&story, "key")])
        );
    }
}

fn custom_data_names_no_item(db: &Database) {
    let (seller, mut story) = open_paddle(db);
    let forged = json!({"custom_data": {"keystile_item": seller.pro}});

    seller.follow(story.add(|deal| transaction(deal, &[(BASIC, 1, false)], forged)));

    seller.assert_key(&story, json!({"item_id": seller.basic}));
}

fn a_key_is_mailed_once_its_customer_is_known(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Paddle);
    let (_, customer) = story.buy().notices.remove(0);
    seller.follow(&mut story);
    assert_eq!(seller.unmatched()[0]["lacks"], "address");

    seller.send(&Paddle, &customer).expect(200);

    assert_eq!(
        seller.mails_to(&story.buyer()),
        [[text(&seller.key_of(&story)["key"])]]
    );
    assert_eq!(seller.unmatched().len(), 0);
}

fn a_key_follows_its_customers_newest_address(db: &Database) {
    let (seller, mut story) = open_paddle(db);
    let first = story.notices[0].1.clone();

    seller.follow(
        story
            .buy()
            .add(|deal| customer(deal, "new@example.com"))
            .add(|_| first),
    );

    assert_eq!(seller.admin.all("/keys")[0]["email"], "new@example.com");
}

fn only_a_carts_recurring_line_follows_its_subscription(db: &Database) {
    let (seller, mut story) = open_paddle(db);
    story.add(|deal| transaction(deal, &[(BASIC, 1, true), (PRO, 1, false)], json!({})));

    seller.follow(story.on(10).turn(Status::Ended));

    assert_eq!(seller.each_key(&story, "status"), ["expired", "active"]);
}

fn refunding_one_line_revokes_only_its_key(db: &Database) {
    let (seller, mut story) = open_paddle(db);
    story.add(|deal| transaction(deal, &[(BASIC, 1, false), (PRO, 1, false)], json!({})));
    let line = json!({"type": "partial", "items": [{"item_id": "txnitm_2", "type": "full"}]});

    seller.follow(story.add(|deal| adjustment(deal, line)));

    assert_eq!(seller.each_key(&story, "status"), ["active", "revoked"]);
}

fn an_unlisted_line_is_reported_and_the_others_get_their_keys(db: &Database) {
    let (seller, mut story) = open_paddle(db);

    seller.follow(
        story.add(|deal| transaction(deal, &[(UNLISTED, 1, false), (PRO, 1, false)], json!({}))),
    );

    seller.assert_key(&story, json!({"item_id": seller.pro}));
    assert_eq!(seller.unmatched()[0]["shop_id"], "paddle:pri_9");
}

fn an_adjustment_that_takes_no_money_changes_nothing(db: &Database) {
    let (seller, mut story) = open_paddle(db);
    story.buy();

    for members in [
        json!({"status": "pending_approval"}),
        json!({"status": "rejected"}),
        json!({"action": "credit"}),
    ] {
        seller.follow(story.add(|deal| adjustment(deal, members)));
    }

    seller.assert_key(&story, json!({"status": "active"}));
}

fn a_chargeback_suspends_until_it_is_reversed(db: &Database) {
    let (seller, mut story) = open_paddle(db);

    seller.follow(
        story
            .buy()
            .add(|deal| adjustment(deal, json!({"action": "chargeback"}))),
    );
    seller.assert_key(&story, json!({"status": "suspended"}));

    seller.follow(story.add(|deal| adjustment(deal, json!({"action": "chargeback_reverse"}))));
    seller.assert_key(&story, json!({"status": "active"}));
}

fn a_subscriptions_other_transactions_issue_no_key_and_pay_for_no_period(db: &Database) {
    let (seller, mut story) = open_paddle(db);
    story.subscribe().on(30).next_period(30);

    for origin in ["subscription_charge", "subscription_payment_method_change"] {
        seller.follow(
            story.add(|deal| transaction(deal, &[(BASIC, 1, true)], json!({"origin": origin}))),
        );
    }

    seller.assert_key(&story, json!({"expires_at": date(30)}));
}

fn an_order_in_test_mode_is_marked(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&LemonSqueezy);

    seller.follow(
        story.add(|deal| lemon_squeezy::order(deal, "order_created", json!({"test_mode": true}))),
    );

    seller.assert_key(&story, json!({"status": "active", "test": true}));
}

fn an_order_that_is_not_paid_gets_no_key(db: &Database) {
    let seller = Seller::open(db);
    let deal = Story::new(&Polar).deal;
    let pending = json!({"status": "pending"});

    seller
        .send(
            &LemonSqueezy,
            &lemon_squeezy::order(&deal, "order_created", pending.clone()),
        )
        .expect(200);
    seller
        .send(&Polar, &polar::order(&deal, "order.created", pending))
        .expect(200);

    assert_eq!(db.count("licenses"), 0);
}

fn the_mail_of_a_subscription_for_several_has_its_one_key(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&LemonSqueezy);

    seller.follow(story.with(|deal| deal.quantity = 3).subscribe());

    assert_eq!(
        seller.mails_to(&story.buyer()),
        [[text(&seller.keys(&story)[0]["key"])]]
    );
}

fn polar_refund(deal: &Deal, status: &str, revokes_benefits: bool) -> Value {
    let refund = json!({
        "id": "1", "order_id": polar::uuid(deal.number), "status": status,
        "revoke_benefits": revokes_benefits,
    });
    polar::event(deal, "refund.updated", refund)
}

fn a_part_refund_revokes_only_if_the_seller_asked_for_that(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Polar);

    seller.follow(
        story
            .buy()
            .add(|deal| polar_refund(deal, "succeeded", false)),
    );
    seller.assert_key(&story, json!({"status": "active"}));

    seller.follow(story.add(|deal| polar_refund(deal, "succeeded", true)));
    seller.assert_key(&story, json!({"status": "revoked"}));
}

fn a_refund_that_fails_at_polar_earns_a_new_key(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&Polar);

    seller.follow(
        story
            .buy()
            .refund()
            .add(|deal| polar_refund(deal, "failed", false)),
    );

    assert_eq!(seller.each_key(&story, "status"), ["revoked", "active"]);
}

fn refunding_a_change_of_cycle_takes_its_period_back(db: &Database) {
    let seller = Seller::open(db);
    let mut story = Story::new(&LemonSqueezy);
    story
        .subscribe()
        .on(10)
        .next_period(365)
        .turn(Status::Active)
        .on(20)
        .refund();
    story.notices.last_mut().unwrap().1["data"]["attributes"]["billing_reason"] = json!("updated");

    seller.follow(&mut story);

    seller.assert_key(&story, json!({"expires_at": date(30)}));
}
