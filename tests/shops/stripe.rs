//! What only Stripe says.

use super::seller::Seller;
use super::story::Story;
use super::vendors::stripe::{
    Stripe, checkout, checkout_id, dispute, event, failed_refund, invoice, plan_line,
};
use super::vendors::{Deal, Status, Vendor, date, day};
use crate::support::*;

on_both_databases!(
    a_plan_on_the_eleventh_line_counts_as_paid,
    a_one_off_line_pays_for_no_period,
    a_period_is_read_from_the_subscription_itself_before_2025,
    a_subscription_that_is_incomplete_in_the_same_second_is_active,
    a_renewals_invoice_counts_before_its_subscription_says_so,
    an_inquiry_suspends_nothing_until_it_becomes_a_dispute,
    a_failed_refund_earns_a_new_key,
    a_second_refund_revokes_the_new_key,
    a_dispute_that_is_won_late_earns_a_new_key,
    a_period_that_is_paid_after_a_lost_dispute_earns_a_new_key,
    a_key_that_the_seller_revoked_never_comes_back,
    a_sale_in_test_mode_is_marked_and_counts_for_nothing,
    a_checkout_may_name_several_items,
    a_checkout_that_waits_for_its_price_is_not_reported,
    the_claim_page_says_that_a_delayed_payment_failed,
    revoking_a_refunded_key_keeps_it_from_coming_back,
    editing_a_refunded_keys_payment_earns_no_new_key,
    the_claim_page_says_that_a_payment_is_clearing,
);

fn open(db: &Database) -> (Seller<'_>, Story) {
    (Seller::open(db), Story::new(&Stripe))
}

fn claim_page(seller: &Seller, story: &Story) -> Reply {
    let id = checkout_id(&story.deal);
    seller
        .root
        .get(&format!("/claim/{}?checkout={id}", seller.project))
}

fn one_off_line(end: i64) -> Value {
    json!({
        "amount": 900, "period": {"start": day(0).timestamp(), "end": day(end).timestamp()},
        "parent": {"type": "invoice_item_details", "invoice_item_details": {"proration": false}},
    })
}

fn a_plan_on_the_eleventh_line_counts_as_paid(db: &Database) {
    let (seller, mut story) = open(db);
    let first_ten = json!({"data": vec![one_off_line(0); 10], "has_more": true});
    story
        .subscribe()
        .on(30)
        .next_period(30)
        .turn(Status::Active);

    seller.follow(story.add(|deal| invoice(deal, first_ten)).fall_behind());

    seller.assert_key(&story, json!({"status": "active", "expires_at": date(60)}));
}

fn a_one_off_line_pays_for_no_period(db: &Database) {
    let seller = Seller::open(db);
    let before_2025 = json!({"amount": 900, "type": "invoiceitem", "proration": false, "period": {"end": day(365).timestamp()}});

    for line in [one_off_line(365), before_2025] {
        let mut story = Story::new(&Stripe);
        let subscription =
            json!({"mode": "subscription", "subscription": format!("sub_{}", story.deal.number)});
        story.add(|deal| checkout(deal, subscription));

        seller.follow(story.add(|deal| invoice(deal, json!({"data": [line, plan_line(deal)]}))));

        seller.assert_key(&story, json!({"expires_at": date(30)}));
    }
}

fn a_period_is_read_from_the_subscription_itself_before_2025(db: &Database) {
    let (seller, mut story) = open(db);
    let subscription = json!({
        "id": format!("sub_{}", story.deal.number), "status": "active",
        "current_period_end": day(60).timestamp(), "items": {"data": [{"price": {"id": "price_1"}}]},
    });

    seller.follow(
        story
            .subscribe()
            .add(|deal| event(deal, "customer.subscription.updated", subscription)),
    );

    seller.assert_key(&story, json!({"expires_at": date(60)}));
}

fn a_subscription_that_is_incomplete_in_the_same_second_is_active(db: &Database) {
    let (seller, mut story) = open(db);
    let mut created = Stripe.subscription(&story.deal);
    created["type"] = json!("customer.subscription.created");
    created["data"]["object"]["status"] = json!("incomplete");

    seller.follow(story.subscribe().add(|_| created));

    seller.assert_key(&story, json!({"expires_at": date(30)}));
}

fn a_renewals_invoice_counts_before_its_subscription_says_so(db: &Database) {
    let (seller, mut story) = open(db);

    seller.follow(story.subscribe().on(30).next_period(30).pay());

    seller.assert_key(&story, json!({"expires_at": date(60)}));
}

fn an_inquiry_suspends_nothing_until_it_becomes_a_dispute(db: &Database) {
    let (seller, mut story) = open(db);

    seller.follow(
        story
            .buy()
            .add(|deal| dispute(deal, "created", "warning_needs_response")),
    );
    seller.assert_key(&story, json!({"status": "active"}));

    seller.follow(story.add(|deal| dispute(deal, "updated", "needs_response")));
    seller.assert_key(&story, json!({"status": "suspended"}));
}

fn lost(deal: &Deal) -> Value {
    dispute(deal, "closed", "lost")
}

fn assert_new_key_is_mailed(seller: &Seller, story: &Story) {
    assert_eq!(seller.each_key(story, "status"), ["revoked", "active"]);

    let new_key = text(&seller.keys(story)[1]["key"]);
    assert_eq!(seller.mails_to(&story.buyer()).last().unwrap(), &[new_key]);
}

fn a_failed_refund_earns_a_new_key(db: &Database) {
    let (seller, mut story) = open(db);

    seller.follow(story.buy().refund().add(failed_refund).add(failed_refund));

    assert_new_key_is_mailed(&seller, &story);
    assert_eq!(
        seller.admin.all("/purchases")[0]["refunded_at"],
        Value::Null
    );
}

fn a_second_refund_revokes_the_new_key(db: &Database) {
    let (seller, mut story) = open(db);

    seller.follow(story.buy().refund().add(failed_refund).refund());

    assert_eq!(seller.each_key(&story, "status"), ["revoked", "revoked"]);
    assert_eq!(seller.count_events("purchase.refunded"), 2);
}

fn a_dispute_that_is_won_late_earns_a_new_key(db: &Database) {
    let (seller, mut story) = open(db);
    story
        .buy()
        .add(|deal| dispute(deal, "created", "needs_response"))
        .add(lost);

    seller.follow(
        story
            .on(90)
            .add(|deal| dispute(deal, "funds_reinstated", "won")),
    );

    assert_new_key_is_mailed(&seller, &story);
}

fn a_period_that_is_paid_after_a_lost_dispute_earns_a_new_key(db: &Database) {
    let (seller, mut story) = open(db);
    seller.follow(
        story
            .subscribe()
            .add(lost)
            .on(30)
            .next_period(30)
            .turn(Status::Active),
    );
    assert_eq!(seller.each_key(&story, "status"), ["revoked"]);

    seller.follow(story.pay());

    assert_new_key_is_mailed(&seller, &story);
    assert_eq!(seller.keys(&story)[1]["expires_at"], date(60));
}

fn a_key_that_the_seller_revoked_never_comes_back(db: &Database) {
    let (seller, mut story) = open(db);
    seller.follow(story.buy());
    seller.act(&Key::of(&seller.key_of(&story)), "revoke");

    seller.follow(story.refund().add(failed_refund));

    seller.assert_key(&story, json!({"status": "revoked"}));
}

fn a_sale_in_test_mode_is_marked_and_counts_for_nothing(db: &Database) {
    let (seller, mut story) = open(db);

    seller.follow(story.add(|deal| merged(checkout(deal, json!({})), json!({"livemode": false}))));

    seller.assert_key(&story, json!({"status": "active", "test": true}));
    assert_eq!(seller.admin.all("/purchases")[0]["test"], true);
    assert_eq!(db.count("daily_totals WHERE sales > 0"), 0);
}

fn a_checkout_may_name_several_items(db: &Database) {
    let (seller, mut story) = open(db);
    let named = json!({"metadata": {"keystile_item": format!("{}, {},", seller.pro, seller.item)}});

    seller.follow(story.add(|deal| checkout(deal, named)));

    assert_eq!(
        seller.each_key(&story, "item_id"),
        [&*seller.pro, &*seller.item]
    );
    assert_eq!(seller.mails_to(&story.buyer()).len(), 1);

    let page = claim_page(&seller, &story).text;
    for key in seller.keys(&story) {
        assert_has(&page, &text(&key["key"]));
    }
}

fn a_checkout_that_waits_for_its_price_is_not_reported(db: &Database) {
    let (seller, mut story) = open(db);
    let (time, checkout) = story.subscribe().notices.remove(0);
    seller.send(&Stripe, &checkout).expect(200);
    assert_has(&claim_page(&seller, &story).text, "Waiting");
    assert_eq!(seller.unmatched().len(), 1);

    story.notices.push((time, checkout));
    seller.follow(&mut story);

    assert_eq!(seller.count_events("purchase.unmatched"), 0);
    assert_eq!(seller.unmatched().len(), 0);
}

fn the_claim_page_says_that_a_delayed_payment_failed(db: &Database) {
    let (seller, mut story) = open(db);
    let unpaid = checkout(&story.deal, json!({"payment_status": "unpaid"}));
    let failed = merged(
        unpaid.clone(),
        json!({"type": "checkout.session.async_payment_failed"}),
    );

    seller.follow(story.add(|_| unpaid).add(|_| failed));

    let page = claim_page(&seller, &story);
    assert_has(&page.text, "Your payment failed");
    assert_eq!(page.header("refresh"), None);
}

fn revoking_a_refunded_key_keeps_it_from_coming_back(db: &Database) {
    let (seller, mut story) = open(db);
    seller.follow(story.buy().refund());
    seller.act(&Key::of(&seller.key_of(&story)), "revoke");

    seller.follow(story.add(failed_refund));

    seller.assert_key(&story, json!({"status": "revoked"}));
}

fn editing_a_refunded_keys_payment_earns_no_new_key(db: &Database) {
    let (seller, mut story) = open(db);
    seller.follow(story.buy().refund());

    seller.edit_key(&story, json!({"payment_id": "pi_typo"}));

    seller.assert_key(&story, json!({"status": "revoked"}));
}

fn the_claim_page_says_that_a_payment_is_clearing(db: &Database) {
    let (seller, mut story) = open(db);

    seller.follow(story.add(|deal| checkout(deal, json!({"payment_status": "unpaid"}))));

    assert_has(
        &claim_page(&seller, &story).text,
        "Your bank has yet to confirm it",
    );
}
