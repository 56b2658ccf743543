//! Which notices get in, and what the seller is told of the others.

use super::seller::{Seller, in_every_shop, secrets, shop_ids};
use super::story::{BASIC, Story};
use super::vendors::paddle::{Paddle, transaction};
use super::vendors::stripe::Stripe;
use super::vendors::{self, Status, Vendor};
use crate::support::stripe::SECRET;
use crate::support::*;

on_both_databases!(
    a_wrong_secret_is_refused_and_shown,
    a_notice_without_a_signature_is_refused,
    an_unknown_notice_is_accepted_and_shown,
    a_body_that_is_no_notice_is_refused,
    a_malformed_notice_is_refused_with_its_cause,
    a_paid_sale_that_cannot_be_stored_leaves_a_trace,
    a_thin_event_is_refused_and_shown,
    a_shop_is_off_without_its_secret,
    no_reply_holds_a_shops_secret,
    a_secret_for_an_unknown_shop_is_refused,
    an_id_that_sells_nothing_is_refused,
    nothing_reaches_another_project,
    two_projects_may_list_the_same_id,
    notices_that_arrive_at_once_make_one_key,
    the_earliest_time_is_refused,
    the_overview_warns_of_a_refusal_until_a_notice_is_accepted,
);

fn project_page(seller: &Seller) -> String {
    let owner = seller.user(
        &format!("{}@example.com", uuid::Uuid::now_v7()),
        "admin",
        None,
    );
    owner
        .get(&format!("/admin/projects/{}", seller.project))
        .text
}

fn a_wrong_secret_is_refused_and_shown(db: &Database) {
    in_every_shop(db, |seller, story| {
        for (_, notice) in &story.buy().notices.clone() {
            seller
                .send_to(
                    &seller.project,
                    story.vendor,
                    &notice.to_string(),
                    "whsec_wrong",
                )
                .expect_error(400, "signature does not match");
        }

        assert_eq!(seller.admin.all("/keys").len(), 0);
        let cause = format!(
            "does not match the project's {}_webhook_secret",
            story.vendor.name()
        );
        assert_has(&project_page(seller), &cause);
    });
}

fn a_notice_without_a_signature_is_refused(db: &Database) {
    in_every_shop(db, |seller, story| {
        let path = format!("/shops/{}/{}", story.vendor.name(), seller.project);

        let reply = seller.public.post(&path, story.vendor.unknown());

        reply.expect_error(400, "header");
    });
}

fn an_unknown_notice_is_accepted_and_shown(db: &Database) {
    let seller = Seller::open(db);

    for vendor in vendors::ALL {
        seller.send(vendor, &vendor.unknown()).expect(200);
    }

    let page = project_page(&seller);
    for kind in ["payout.paid", "affiliate_activated", "organization.updated"] {
        assert_has(&page, kind);
    }
}

fn a_body_that_is_no_notice_is_refused(db: &Database) {
    in_every_shop(db, |seller, story| {
        for body in ["", "{", "[]", "{}"] {
            seller
                .send_to(&seller.project, story.vendor, body, SECRET)
                .expect_error(400, "malformed");
        }
    });
}

fn a_malformed_notice_is_refused_with_its_cause(db: &Database) {
    in_every_shop(db, |seller, story| {
        let notice = story.vendor.subscription(&story.deal).to_string();

        let reply = seller.send_to(
            &seller.project,
            story.vendor,
            &notice.replace("\"active\"", "7"),
            SECRET,
        );

        reply.expect_error(400, "status");
    });
}

fn a_paid_sale_that_cannot_be_stored_leaves_a_trace(db: &Database) {
    let seller = Seller::open(db);
    let sale = transaction(&Story::new(&Paddle).deal, &[(BASIC, 0, false)], json!({}));

    seller.send(&Paddle, &sale).expect_error(400, "quantity");

    assert_has(&project_page(&seller), "Quantity must be from 1");
}

fn a_thin_event_is_refused_and_shown(db: &Database) {
    let seller = Seller::open(db);
    let thin = json!({"object": "v2.core.event", "type": "v1.checkout.session.completed"});

    seller.send(&Stripe, &thin).expect_error(400, "thin");

    assert_has(&project_page(&seller), "thin");
}

fn a_shop_is_off_without_its_secret(db: &Database) {
    in_every_shop(db, |seller, story| {
        let name = story.vendor.name();
        let off = json!({format!("{name}_webhook_secret"): null});
        let project = seller
            .admin
            .patch(&format!("/projects/{}", seller.project), off)
            .expect(200);

        assert_eq!(project[format!("{name}_enabled")], false);
        seller
            .send(story.vendor, &story.vendor.unknown())
            .expect_error(404, "secret");
    });
}

fn no_reply_holds_a_shops_secret(db: &Database) {
    let seller = Seller::open(db);

    let project = seller
        .admin
        .post("/projects", merged(secrets(), json!({"name": "New"})));

    assert_eq!(project.json["polar_enabled"], true);
    for text in [
        project.text,
        project_page(&seller),
        seller.admin.get("/events").text,
    ] {
        assert!(!text.contains(SECRET));
    }
}

fn a_secret_for_an_unknown_shop_is_refused(db: &Database) {
    let seller = Seller::open(db);

    let reply = seller.admin.patch(
        &format!("/projects/{}", seller.project),
        json!({"padle_webhook_secret": "a"}),
    );

    reply.expect_error(422, "padle_webhook_secret");
}

fn an_id_that_sells_nothing_is_refused(db: &Database) {
    let seller = Seller::open(db);

    for (id, cause) in [
        ("pri_1", "SHOP:ID"),
        ("gumroad:1", "lemonsqueezy"),
        ("paddle:pro_1", "pri_"),
        ("stripe:prod_1", "plink_"),
        ("polar:", "SHOP:ID"),
    ] {
        let reply = seller.admin.patch(
            &format!("/items/{}", seller.item),
            json!({"shop_ids": [id]}),
        );

        reply.expect_error(422, cause);
    }
}

fn nothing_reaches_another_project(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        let key = seller.key_of(story);
        let other = seller.add_project(secrets());

        for (_, notice) in &story
            .subscribe()
            .renew(30)
            .refund()
            .turn(Status::Ended)
            .notices
            .clone()
        {
            seller
                .send_to(&other, story.vendor, &notice.to_string(), SECRET)
                .expect(200);
        }

        assert_eq!(seller.key_of(story), key);
    });
}

fn two_projects_may_list_the_same_id(db: &Database) {
    in_every_shop(db, |seller, story| {
        let other = seller.add_project(json!({}));
        seller.add_item(json!({"project_id": other, "shop_ids": shop_ids(BASIC)}));

        seller.follow(story.buy());

        seller.assert_key(story, json!({"item_id": seller.basic}));
    });
}

fn notices_that_arrive_at_once_make_one_key(db: &Database) {
    in_every_shop(db, |seller, story| {
        let notices = story.subscribe().renew(30).notices.clone();

        at_once(notices.len() * 2, |n| {
            seller.send(story.vendor, &notices[n / 2].1).expect(200)
        });

        seller.assert_key(story, json!({"expires_at": vendors::date(60)}));
        assert_eq!(seller.mails_to(&story.buyer()).len(), 1);
    });
}

fn the_earliest_time_is_refused(db: &Database) {
    let seller = Seller::open(db);
    let object = json!({"object": {"id": "sub_1", "status": "active"}});
    let event = json!({"type": "customer.subscription.created", "created": -8_334_601_228_800_i64, "data": object});

    seller.send(&Stripe, &event).expect_error(400, "time");
}

fn the_overview_warns_of_a_refusal_until_a_notice_is_accepted(db: &Database) {
    let seller = Seller::open(db);
    let owner = seller.owner();
    let warns = || owner.get("/admin").text.contains("last notice was refused");

    seller
        .send_to(&seller.project, &Stripe, "{}", "whsec_wrong")
        .expect(400);
    assert!(warns());

    seller.send(&Stripe, &Stripe.unknown()).expect(200);
    assert!(!warns());
}
