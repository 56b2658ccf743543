//! Purchases, refunds and facts about payments.

use domain::PageRequest;
use domain::catalog::Item;
use domain::purchase::{Fact, Order, Purchase, StripeLink};

use super::subject::{Case, Subject, hours, new_id, noon};

pub(super) const PURCHASES: &[Case] = &[
    a_purchase_comes_back_as_it_was_changed,
    an_order_is_found_within_its_project,
    a_payment_or_subscription_is_found_within_its_project,
    purchases_are_listed_by_project_and_newest_first,
    a_refund_is_remembered_without_its_purchase,
];

pub(super) const LEDGER: &[Case] = &[
    every_kind_of_fact_is_found_by_each_of_its_ids,
    a_fact_is_news_only_once,
    a_fact_stays_within_its_project,
];

fn add_purchase(subject: &Subject, item: &Item, order_id: &str) -> Purchase {
    let mut order = Order::new(order_id.into());
    order.email = Some("Ada@example.com".into());
    order.name = Some("Adé".into());
    order.quantity = 2;
    order.amount_cents = Some(1 << 40);
    order.currency = Some("eur".into());
    let purchase = Purchase::new(new_id(), item.project_id, item.id, order, noon());

    subject.write_with(&purchase, |db, purchase| db.purchases()?.insert(purchase));
    purchase
}

fn link_to_stripe(subject: &Subject, mut purchase: Purchase) -> Purchase {
    let mut link = StripeLink::default();
    link.payment_id = Some("pi_1".into());
    link.subscription_id = Some("sub_1".into());
    link.paid_through = Some(hours(9));
    link.is_disputed = true;
    purchase.stripe = Some(link);
    purchase.refunded_at = Some(hours(1));

    subject.write_with(&purchase, |db, purchase| db.purchases()?.update(purchase));
    purchase
}

fn a_purchase_comes_back_as_it_was_changed(subject: &Subject) {
    let purchase = link_to_stripe(subject, add_purchase(subject, &subject.item, "1"));

    let id = purchase.id;
    assert_eq!(
        subject.read(move |db| db.purchases()?.find(id)),
        Some(purchase)
    );
}

fn an_order_is_found_within_its_project(subject: &Subject) {
    let ours = add_purchase(subject, &subject.item, "1");
    add_purchase(subject, &subject.item, "2");
    add_purchase(subject, &subject.add_other_item(), "1");

    let project = ours.project_id;
    assert_eq!(
        subject.read(move |db| db.purchases()?.with_order(project, "1")),
        [ours]
    );
}

fn a_payment_or_subscription_is_found_within_its_project(subject: &Subject) {
    let ours = [link_to_stripe(
        subject,
        add_purchase(subject, &subject.item, "1"),
    )];
    link_to_stripe(
        subject,
        add_purchase(subject, &subject.add_other_item(), "1"),
    );
    let project = subject.item.project_id;
    let find = |id| subject.read(move |db| db.purchases()?.with_stripe_id(project, id));

    assert_eq!(find("pi_1"), ours);
    assert_eq!(find("sub_1"), ours);
    assert_eq!(find("pi_2"), []);
}

fn purchases_are_listed_by_project_and_newest_first(subject: &Subject) {
    let ours = add_purchase(subject, &subject.item, "1");
    let theirs = add_purchase(subject, &subject.add_other_item(), "1");
    let list =
        |project| subject.read(move |db| db.purchases()?.list(project, PageRequest::default()));

    assert_eq!(list(None), [theirs, ours.clone()]);
    assert_eq!(list(Some(ours.project_id)), [ours]);
}

fn a_refund_is_remembered_without_its_purchase(subject: &Subject) {
    let item = subject.item.id;

    subject.write(move |db| db.purchases()?.insert_refund(item, "1", noon()));

    let refunded = |item| subject.read(move |db| db.purchases()?.refunded(item, &["1", "2"]));
    assert_eq!(refunded(item), ["1"]);
    assert_eq!(refunded(subject.add_other_item().id), [""; 0]);
}

fn add_fact(subject: &Subject, fact: &Fact) -> bool {
    let project = subject.item.project_id;
    subject.write_with(fact, move |db, fact| db.ledger()?.add(project, fact))
}

fn every_kind_of_fact_is_found_by_each_of_its_ids(subject: &Subject) {
    let project = subject.item.project_id;
    let facts = [
        Fact::Refunded {
            payment: "a".into(),
        },
        Fact::DisputeOpened {
            payment: "b".into(),
            dispute: "c".into(),
        },
        Fact::DisputeWon {
            payment: "d".into(),
            dispute: "e".into(),
        },
        Fact::DisputeLost {
            payment: "f".into(),
            dispute: "g".into(),
        },
        Fact::PeriodPaid {
            subscription: "h".into(),
            invoice: "i".into(),
            through: noon(),
        },
        Fact::InvoicePayment {
            invoice: "j".into(),
            payment: "k".into(),
        },
        Fact::Unmatched {
            checkout: "l".into(),
        },
    ];

    for fact in facts {
        add_fact(subject, &fact);

        for id in fact
            .ids()
            .into_iter()
            .filter(|id| !id.is_empty())
            .map(str::to_owned)
        {
            assert_eq!(
                subject.read(move |db| db.ledger()?.about(project, &id)),
                std::slice::from_ref(&fact)
            );
        }
    }
}

fn a_fact_is_news_only_once(subject: &Subject) {
    let fact = Fact::Refunded {
        payment: "pi_1".into(),
    };

    assert!(add_fact(subject, &fact));
    assert!(!add_fact(subject, &fact));
}

fn a_fact_stays_within_its_project(subject: &Subject) {
    add_fact(
        subject,
        &Fact::Refunded {
            payment: "pi_1".into(),
        },
    );
    let other = subject.add_project().id;

    assert_eq!(
        subject.read(move |db| db.ledger()?.about(other, "pi_1")),
        []
    );
}
