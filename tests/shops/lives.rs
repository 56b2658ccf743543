//! The life of a sale and of a subscription, alike in every shop.

use super::seller::{in_every_shop, shop_ids};
use super::story::{BASIC, PRO, UNLISTED};
use super::vendors::{Status, date};
use crate::support::*;

on_both_databases!(
    a_sale_gives_one_key_and_mails_it,
    a_sale_is_recorded_with_its_amount,
    only_a_full_refund_revokes_a_sale,
    a_sale_without_keys_is_refunded_too,
    a_bundle_gives_a_key_for_each_item_in_one_mail,
    a_subscription_works_to_the_end_of_each_period,
    a_free_start_works_until_its_trial_ends,
    a_key_works_while_its_renewal_is_clearing,
    a_key_that_falls_behind_has_what_was_paid_and_grace,
    a_key_works_again_once_it_is_paid_for,
    a_trial_whose_first_charge_fails_gives_no_more,
    a_pause_keeps_what_was_paid,
    a_cancellation_for_the_periods_end_works_until_then,
    taking_a_cancellation_back_restores_the_grace,
    a_year_that_is_cancelled_at_once_with_a_part_refund_ends_now,
    an_end_wins_a_tie,
    a_year_that_is_changed_to_monthly_ends_in_30_days,
    a_refunded_period_is_taken_back_until_the_next,
    refunding_the_first_period_stops_the_key_at_once,
    an_upgrade_and_a_downgrade_move_the_key,
    an_invoice_moves_no_key,
    a_price_that_no_item_lists_is_reported_once_and_the_key_goes_on,
    a_price_that_several_items_list_moves_no_key,
    a_quantity_scales_the_seats_of_one_key,
    seats_that_the_seller_added_are_kept,
    days_that_the_seller_added_are_kept,
    a_key_that_the_seller_moved_stays_and_still_renews,
    a_refund_reaches_a_key_that_has_moved,
    a_second_year_brings_a_second_year_of_updates,
    a_subscription_runs_from_its_payment_and_not_its_first_use,
    a_paid_period_refills_a_quota_once,
    a_quota_is_refilled_only_if_its_item_says_so,
);

fn a_sale_gives_one_key_and_mails_it(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.buy().buy());

        let terms = json!({"status": "active", "item_id": seller.basic, "expires_at": null, "name": "Ada", "test": false});
        seller.assert_key(story, terms);
        assert_eq!(
            seller.mails_to(&story.buyer()),
            [[text(&seller.key_of(story)["key"])]]
        );
    });
}

fn a_sale_is_recorded_with_its_amount(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.buy());

        let purchase = &seller.admin.all("/purchases")[0];
        assert_eq!(purchase["shop"], story.vendor.name());
        assert_eq!(purchase["amount_cents"], 2000);
        assert_eq!(purchase["keys"], json!([seller.key_of(story)]));
    });
}

fn only_a_full_refund_revokes_a_sale(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.buy().refund_in_part());
        seller.assert_key(story, json!({"status": "active"}));

        seller.follow(story.refund());
        seller.assert_key(story, json!({"status": "revoked"}));
        assert!(seller.admin.all("/purchases")[0]["refunded_at"].is_string());
    });
}

fn a_sale_without_keys_is_refunded_too(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"keys_enabled": false}));

        seller.follow(story.buy().refund());

        assert_eq!(seller.keys(story).len(), 0);
        assert!(seller.admin.all("/purchases")[0]["refunded_at"].is_string());
    });
}

fn a_bundle_gives_a_key_for_each_item_in_one_mail(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.pro, json!({"shop_ids": shop_ids(BASIC)}));

        seller.follow(story.buy());

        assert_eq!(
            seller.each_key(story, "item_id"),
            [&*seller.basic, &*seller.pro]
        );
        assert_eq!(
            json!(seller.mails_to(&story.buyer())),
            json!([seller.each_key(story, "key")])
        );
    });
}

fn a_subscription_works_to_the_end_of_each_period(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        seller.assert_key(story, json!({"expires_at": date(30), "grace_days": 3}));

        seller.follow(story.renew(30));
        seller.assert_key(
            story,
            json!({"expires_at": date(60), "item_id": seller.basic}),
        );
        assert_eq!(seller.mails_to(&story.buyer()).len(), 1);
    });
}

fn a_free_start_works_until_its_trial_ends(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.start_trial(14));

        seller.assert_key(story, json!({"expires_at": date(14), "trial": false}));
    });
}

fn a_key_works_while_its_renewal_is_clearing(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(
            story
                .subscribe()
                .on(30)
                .next_period(30)
                .turn(Status::Active),
        );

        seller.go_to(35);

        seller.assert_key(story, json!({"status": "active", "expires_at": date(60)}));
    });
}

fn a_key_that_falls_behind_has_what_was_paid_and_grace(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().fall_behind());

        seller.go_to(32);
        seller.assert_key(story, json!({"status": "active", "expires_at": date(30)}));
        seller.go_to(34);
        seller.assert_key(story, json!({"status": "expired"}));
    });
}

fn a_key_works_again_once_it_is_paid_for(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().fall_behind().on(40).recover());

        seller.assert_key(story, json!({"status": "active", "expires_at": date(60)}));
    });
}

fn a_trial_whose_first_charge_fails_gives_no_more(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.start_trial(14).fall_behind());

        seller.assert_key(story, json!({"expires_at": date(14)}));
    });
}

fn a_pause_keeps_what_was_paid(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().on(10).turn(Status::Paused));

        seller.assert_key(story, json!({"expires_at": date(30), "grace_days": 3}));
    });
}

fn a_cancellation_for_the_periods_end_works_until_then(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().on(10).turn(Status::Cancelled));

        seller.go_to(30);
        seller.assert_key(story, json!({"status": "active"}));
        seller.clock.pass_seconds(1);
        seller.assert_key(story, json!({"status": "expired"}));
    });
}

fn taking_a_cancellation_back_restores_the_grace(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"grace_days": 7}));

        seller.follow(
            story
                .subscribe()
                .turn(Status::Cancelled)
                .turn(Status::Active),
        );

        seller.assert_key(story, json!({"grace_days": 7}));
    });
}

fn a_year_that_is_cancelled_at_once_with_a_part_refund_ends_now(db: &Database) {
    in_every_shop(db, |seller, story| {
        story.with(|deal| deal.period_end = 365).subscribe();

        seller.follow(story.on(30).turn(Status::Ended).refund_in_part());

        seller.assert_key(story, json!({"status": "expired", "expires_at": date(30)}));
    });
}

fn an_end_wins_a_tie(db: &Database) {
    in_every_shop(db, |seller, story| {
        story.subscribe().on(10).turn(Status::Ended);

        seller.follow(story.with(|deal| deal.minute -= 1).turn(Status::Active));

        seller.assert_key(story, json!({"status": "expired"}));
    });
}

fn a_year_that_is_changed_to_monthly_ends_in_30_days(db: &Database) {
    in_every_shop(db, |seller, story| {
        story.with(|deal| deal.period_end = 365).subscribe();

        seller.follow(story.on(30).next_period(30).turn(Status::Active).pay());
        seller.assert_key(story, json!({"expires_at": date(60)}));

        seller.follow(story.fall_behind());
        seller.assert_key(story, json!({"expires_at": date(60)}));
    });
}

fn a_refunded_period_is_taken_back_until_the_next(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().renew(30).on(40).refund());
        seller.assert_key(story, json!({"status": "expired", "expires_at": date(30)}));

        seller.follow(story.renew(30));
        seller.assert_key(story, json!({"status": "active", "expires_at": date(90)}));
    });
}

fn refunding_the_first_period_stops_the_key_at_once(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe().refund());

        seller.assert_key(story, json!({"status": "expired"}));
    });
}

fn an_upgrade_and_a_downgrade_move_the_key(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        let key = seller.key_of(story)["key"].clone();

        seller.follow(story.on(10).change(|deal| deal.plan = PRO));
        let pro = json!({"item_id": seller.pro, "max_activations": 5, "entitlements": ["pro"]});
        seller.assert_key(
            story,
            merged(
                pro,
                json!({"key": key, "expires_at": date(30), "grace_days": 3}),
            ),
        );

        seller.follow(story.change(|deal| deal.plan = BASIC));
        seller.assert_key(
            story,
            json!({"item_id": seller.basic, "max_activations": 3, "entitlements": null}),
        );
    });
}

fn an_invoice_moves_no_key(db: &Database) {
    in_every_shop(db, |seller, story| {
        story.subscribe().on(30).next_period(30);

        seller.follow(story.with(|deal| deal.plan = PRO).pay());

        seller.assert_key(story, json!({"item_id": seller.basic}));
    });
}

fn a_price_that_no_item_lists_is_reported_once_and_the_key_goes_on(db: &Database) {
    in_every_shop(db, |seller, story| {
        let reported = seller.count_events("purchase.unmatched");

        seller.follow(
            story
                .subscribe()
                .change(|deal| deal.plan = UNLISTED)
                .renew(30),
        );

        seller.assert_key(
            story,
            json!({"item_id": seller.basic, "expires_at": date(60)}),
        );
        assert_eq!(seller.count_events("purchase.unmatched"), reported + 1);
    });
}

fn a_price_that_several_items_list_moves_no_key(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.item, json!({"shop_ids": shop_ids(PRO)}));
        let reported = seller.count_events("purchase.unmatched");

        seller.follow(story.subscribe().change(|deal| deal.plan = PRO));

        seller.assert_key(story, json!({"item_id": seller.basic}));
        assert_eq!(seller.count_events("purchase.unmatched"), reported + 1);
    });
}

fn a_quantity_scales_the_seats_of_one_key(db: &Database) {
    in_every_shop(db, |seller, story| {
        let working = |story: &_| {
            let keys = seller
                .keys(story)
                .into_iter()
                .filter(|key| key["status"] == "active");
            keys.map(|key| key["max_activations"].clone())
                .collect::<Vec<_>>()
        };

        seller.follow(story.with(|deal| deal.quantity = 4).subscribe());
        assert_eq!(working(story), [12]);

        seller.follow(story.change(|deal| deal.quantity = 2));
        assert_eq!(working(story), [6]);
    });
}

fn seats_that_the_seller_added_are_kept(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        seller.edit_key(story, json!({"max_activations": 4}));

        seller.follow(story.change(|deal| deal.quantity = 2));
        seller.assert_key(story, json!({"max_activations": 7}));

        seller.follow(story.change(|deal| deal.plan = PRO));
        seller.assert_key(story, json!({"max_activations": 11}));
    });
}

fn days_that_the_seller_added_are_kept(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        seller.edit_key(story, json!({"expires_at": date(40)}));

        seller.follow(story.renew(30));
        seller.assert_key(story, json!({"expires_at": date(70)}));

        seller.follow(story.on(45).turn(Status::Ended));
        seller.assert_key(story, json!({"expires_at": date(55)}));
    });
}

fn a_key_that_the_seller_moved_stays_and_still_renews(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.subscribe());
        let key = Key::of(&seller.key_of(story));
        seller
            .admin
            .post(&key.path("/move"), json!({"item_id": seller.pro}))
            .expect(200);

        seller.follow(story.renew(30));

        seller.assert_key(
            story,
            json!({"item_id": seller.pro, "expires_at": date(60)}),
        );
    });
}

fn a_refund_reaches_a_key_that_has_moved(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.follow(story.buy());
        let key = Key::of(&seller.key_of(story));
        seller
            .admin
            .post(&key.path("/move"), json!({"item_id": seller.pro}))
            .expect(200);

        seller.follow(story.refund());

        seller.assert_key(story, json!({"status": "revoked"}));
    });
}

fn a_second_year_brings_a_second_year_of_updates(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"updates_days": 365}));

        seller.follow(
            story
                .with(|deal| deal.period_end = 365)
                .subscribe()
                .renew(365),
        );

        seller.assert_key(story, json!({"updates_until": date(730)}));
    });
}

fn a_subscription_runs_from_its_payment_and_not_its_first_use(db: &Database) {
    in_every_shop(db, |seller, story| {
        let waits = json!({"starts_on_activation": true, "valid_days": 30, "updates_days": 30});
        seller.edit_item(&seller.basic, waits);

        seller.follow(story.subscribe());

        let dates =
            json!({"expires_at": date(30), "updates_until": date(30), "pending_valid_days": null});
        seller.assert_key(story, dates);
    });
}

fn a_paid_period_refills_a_quota_once(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"max_uses": 10, "refill_uses": true}));
        seller.follow(story.subscribe());
        seller.edit_key(story, json!({"uses": 10}));

        seller.follow(story.renew(30));
        seller.assert_key(story, json!({"uses": 0, "updates_until": null}));

        seller.edit_key(story, json!({"uses": 4}));
        seller.follow(story.turn(Status::Active).pay().fall_behind());
        seller.assert_key(story, json!({"uses": 4}));
    });
}

fn a_quota_is_refilled_only_if_its_item_says_so(db: &Database) {
    in_every_shop(db, |seller, story| {
        seller.edit_item(&seller.basic, json!({"max_uses": 10}));
        seller.follow(story.subscribe());
        seller.edit_key(story, json!({"uses": 10}));

        seller.follow(story.renew(30));

        seller.assert_key(story, json!({"uses": 10}));
    });
}
