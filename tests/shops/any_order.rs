//! A story ends alike, in whatever order and however often its notices arrive.

use domain::time;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::seller::Seller;
use super::story::{BASIC, PRO, Story, UNLISTED};
use super::vendors::{self, Status, Vendor, stripe};
use crate::support::*;

on_both_databases!(any_order_ends_in_the_same_working_keys_each_mailed_once);

const STORIES_FOR_EACH_SHOP: usize = 12;
const SHUFFLES: usize = 3;

/// The members that say what a key allows.
const COMPARED: [&str; 7] = [
    "item_id",
    "expires_at",
    "grace_days",
    "max_activations",
    "entitlements",
    "subscription_id",
    "name",
];

#[derive(Debug, Clone, Copy)]
enum Step {
    Renew,
    ChangePlan(u64),
    ChangeQuantity(u32),
    FallBehind,
    Recover,
    Cancel,
    Refund,
    /// Only Stripe has these two.
    FailRefund,
    LoseDispute,
}

#[derive(Debug, Clone)]
struct Plot {
    is_subscription: bool,
    quantity: u32,
    steps: Vec<Step>,
    ends: bool,
}

fn plots() -> impl Strategy<Value = Plot> {
    let step = prop_oneof![
        3 => Just(Step::Renew),
        2 => prop::sample::select(vec![BASIC, PRO, UNLISTED]).prop_map(Step::ChangePlan),
        1 => (1..4_u32).prop_map(Step::ChangeQuantity),
        1 => Just(Step::FallBehind),
        1 => Just(Step::Recover),
        1 => Just(Step::Cancel),
        1 => Just(Step::Refund),
        1 => Just(Step::FailRefund),
        1 => Just(Step::LoseDispute),
    ];
    let steps = prop::collection::vec(step, 1..7);

    (
        prop::bool::weighted(0.8),
        1..3_u32,
        steps,
        prop::bool::weighted(0.15),
    )
        .prop_map(|(is_subscription, quantity, steps, ends)| Plot {
            is_subscription,
            quantity,
            steps,
            ends,
        })
}

fn tell(vendor: &'static dyn Vendor, plot: &Plot) -> Story {
    let mut story = Story::new(vendor);
    story.deal.quantity = plot.quantity;
    if plot.is_subscription {
        story.subscribe();
    } else {
        story.buy();
    }

    for step in &plot.steps {
        take_step(&mut story, *step, plot.is_subscription);
    }

    if plot.is_subscription && plot.ends {
        story.turn(Status::Ended);
    }
    story
}

fn take_step(story: &mut Story, step: Step, is_subscription: bool) -> &mut Story {
    let is_stripe = story.vendor.name() == "stripe";
    let is_behind = story.deal.status == Status::PastDue;
    story.on(story.deal.today + 1);

    match step {
        Step::Refund if !is_behind => story.refund(),
        Step::FailRefund if is_stripe => story.refund().add(stripe::failed_refund),
        Step::LoseDispute if is_stripe => story
            .add(|deal| stripe::dispute(deal, "created", "needs_response"))
            .add(|deal| stripe::dispute(deal, "closed", "lost")),
        _ if !is_subscription => story,
        Step::Recover | Step::Renew if is_behind => story.recover(),
        Step::Renew => story.renew(30),
        Step::ChangePlan(plan) => story.change(|deal| deal.plan = plan),
        Step::ChangeQuantity(quantity) => story.change(|deal| deal.quantity = quantity),
        Step::FallBehind if !is_behind => story.fall_behind(),
        Step::Cancel if !is_behind => story.turn(Status::Cancelled),
        _ => story,
    }
}

fn working_keys(seller: &Seller, story: &Story) -> Vec<Value> {
    let mut keys = seller.keys(story);
    keys.retain(|key| key["status"] == "active");
    keys
}

/// What the working keys allow, with the story's own number left out.
fn outcome(seller: &Seller, story: &Story) -> Vec<String> {
    let (subscription, _) = story.vendor.imported_ids(&story.deal);
    let own_id = subscription.rsplit(':').next().unwrap();

    let describe = |key: &Value| json!(COMPARED.map(|name| &key[name])).to_string();
    let keys = working_keys(seller, story);
    keys.iter()
        .map(|key| describe(key).replace(&format!(":{own_id}\""), "\""))
        .collect()
}

/// Every notice at least once, and a third of them twice, in some order.
fn arrivals(count: usize) -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(0..count, count / 3 + 1)
        .prop_map(move |repeats| (0..count).chain(repeats).collect::<Vec<_>>())
        .prop_shuffle()
}

fn any_order_ends_in_the_same_working_keys_each_mailed_once(db: &Database) {
    let seller = Seller::open(db);
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(2040),
        ..Config::default()
    });
    let mut heard = Vec::new();

    for vendor in vendors::ALL.repeat(STORIES_FOR_EACH_SHOP) {
        let plot = plots().new_tree(&mut runner).unwrap().current();
        let mut in_order = tell(vendor, &plot);
        seller.follow(&mut in_order);
        seller.clock.set(&time::format(in_order.deal.now()));
        let expected = outcome(&seller, &in_order);

        for _ in 0..SHUFFLES {
            let story = tell(vendor, &plot);
            let order = arrivals(story.notices.len())
                .new_tree(&mut runner)
                .unwrap()
                .current();
            for index in &order {
                seller.send(vendor, &story.notices[*index].1).expect(200);
            }

            let case = format!("{} {plot:?} in the order {order:?}", vendor.name());
            assert_eq!(outcome(&seller, &story), expected, "{case}");
            heard.push((story.buyer(), working_keys(&seller, &story), case));
        }
    }

    seller.go_to(1000);
    assert!(heard.iter().filter(|(_, keys, _)| !keys.is_empty()).count() > heard.len() / 2);
    for (buyer, keys, case) in heard {
        let mailed = seller.mails_to(&buyer).concat();
        for key in keys {
            assert_eq!(
                mailed.iter().filter(|it| key["key"] == **it).count(),
                1,
                "{case}"
            );
        }
    }
}
