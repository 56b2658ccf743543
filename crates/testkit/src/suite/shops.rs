//! What keys remember of their sales, and what shops have said.

use chrono::TimeDelta;
use domain::PageRequest;
use domain::outbox::{Delivery, Occasion, Parcel};
use domain::purchase::{
    Billing, Customer, Extension, Fact, Lack, Line, LoggedNotice, Order, PaidPeriod, Purchase,
    ShopFact, UnmatchedSale,
};
use serde_json::json;

use super::subject::{Case, Subject, hours, new_id, noon, secret};

pub(super) const BILLINGS: &[Case] = &[
    super::search::further_filters_narrow_a_list,
    a_billing_comes_back_as_it_was_last_saved,
    a_license_moves_to_another_item,
    a_license_is_found_by_each_of_its_ids_within_its_project,
    a_shops_purchase_is_found_by_each_of_its_ids_within_its_project,
    a_refund_is_forgotten,
    an_item_is_found_by_having_shop_ids,
    a_projects_shop_secrets_come_back_as_they_were_changed,
    a_mail_of_keys_comes_back,
];

pub(super) const SHOP_LEDGER: &[Case] = &[
    a_fact_is_news_only_once_and_is_found_by_each_of_its_ids,
    an_id_is_mentioned_by_either_ledger,
];

pub(super) const CUSTOMERS: &[Case] = &[a_customer_comes_back_as_they_were_last_saved];

pub(super) const UNMATCHED_SALES: &[Case] = &[
    an_unmatched_sale_comes_back_as_it_was_last_saved,
    an_unmatched_sale_is_found_by_each_of_its_ids_until_it_is_deleted,
];

pub(super) const NOTICE_LOG: &[Case] = &[the_last_notice_of_each_kind_is_kept];

fn a_billing_comes_back_as_it_was_last_saved(subject: &Subject) {
    let id = subject.add_license("A").id;
    let moved: Billing = serde_json::from_value(json!({"sold_as": subject.item.id})).unwrap();
    assert_eq!(subject.read(move |db| db.billings()?.find(id)), None);

    for billing in [Billing::default(), moved] {
        subject.write_with(&billing, move |db, billing| {
            db.billings()?.save(id, billing)
        });

        assert_eq!(
            subject.read(move |db| db.billings()?.find(id)),
            Some(billing)
        );
    }
}

fn a_license_moves_to_another_item(subject: &Subject) {
    let mut license = subject.add_license("A");
    license.item_id = subject.add_other_item().id;

    subject.write_with(&license, |db, license| db.licenses()?.update(license));

    assert_eq!(subject.find(&license), Some(license));
}

fn a_license_is_found_by_each_of_its_ids_within_its_project(subject: &Subject) {
    let mut license = subject.add_license("A");
    license.order_id = Some("order".into());
    license.settings.payment_id = Some("payment".into());
    license.settings.subscription_id = Some("subscription".into());
    subject.write_with(&license, |db, license| db.licenses()?.update(license));

    let find = |project, id| {
        subject.read(move |db| db.license_search()?.with_sale_id(project, id, noon()))
    };
    for id in ["order", "payment", "subscription"] {
        assert_eq!(find(license.project_id, id), std::slice::from_ref(&license));
        assert_eq!(find(subject.add_project().id, id), []);
    }
}

fn a_shops_purchase_is_found_by_each_of_its_ids_within_its_project(subject: &Subject) {
    let project = subject.item.project_id;
    let mut order = order();
    order.paid_through = Some(hours(9));
    order.renews = Some(subject.add_license("A").id);

    let mut purchase = Purchase::new(new_id(), project, subject.item.id, order, noon());
    purchase.shop = Some("paddle".into());
    purchase.customer_id = Some("customer".into());
    purchase.line_id = Some("line".into());
    purchase.extension = Some(Extension::new(1, 2));
    subject.write_with(&purchase, |db, purchase| db.purchases()?.insert(purchase));

    let find = |project, id| subject.read(move |db| db.purchases()?.with_shop_id(project, id));
    for id in ["payment", "subscription", "customer"] {
        assert_eq!(find(project, id), std::slice::from_ref(&purchase));
        assert_eq!(find(subject.add_project().id, id), []);
    }
}

fn order() -> Order {
    let mut order = Order::new("order".into());
    order.email = Some("Ada@example.com".into());
    order.name = Some("Adé".into());
    order.currency = Some("eur".into());
    order.payment_id = Some("payment".into());
    order.subscription_id = Some("subscription".into());
    order.is_test = true;
    order
}

fn a_refund_is_forgotten(subject: &Subject) {
    let item = subject.item.id;
    for order in ["1", "2"] {
        subject.write(move |db| db.purchases()?.insert_refund(item, order, noon()));
    }

    subject.write(move |db| db.purchases()?.delete_refund(item, "1"));

    assert_eq!(
        subject.read(move |db| db.purchases()?.refunded(item, &["1", "2"])),
        ["2"]
    );
}

fn an_item_is_found_by_having_shop_ids(subject: &Subject) {
    let mut item = subject.item.clone();
    let find = |project| subject.read(move |db| db.items()?.with_shop_ids(project));
    assert_eq!(find(item.project_id), []);

    item.settings.shop_ids = Some(vec!["paddle:pri_1".into(), "polar:1".into()]);
    subject.write_with(&item, |db, item| db.items()?.update(item));

    assert_eq!(find(subject.add_project().id), []);
    assert_eq!(find(item.project_id), [item]);
}

fn a_projects_shop_secrets_come_back_as_they_were_changed(subject: &Subject) {
    let mut project = subject.add_project();
    let id = project.id;

    for (shop, text) in [
        ("paddle", Some("a")),
        ("polar", Some("b")),
        ("paddle", None),
    ] {
        project.settings.set_shop_secret(shop, text.map(secret));
        subject.write_with(&project, |db, project| db.projects()?.update(project));

        assert_eq!(
            subject.read(move |db| db.projects()?.find(id)).as_ref(),
            Some(&project)
        );
    }
}

fn a_mail_of_keys_comes_back(subject: &Subject) {
    let parcel = Parcel::KeyMail(Occasion::Replacement, vec![new_id(), new_id()]);
    let delivery = Delivery::new(new_id(), parcel, noon());

    subject.write_with(&delivery, |db, it| {
        db.deliveries()?.insert(std::slice::from_ref(it))
    });

    let id = delivery.id;
    assert_eq!(
        subject.read(move |db| db.deliveries()?.find(id)),
        Some(delivery)
    );
}

fn add_period(subject: &Subject) -> (ShopFact, bool) {
    let project = subject.item.project_id;
    let mut period = PaidPeriod::new("subscription".into(), "invoice".into());
    period.as_of = Some(noon() + TimeDelta::microseconds(1));

    let fact = ShopFact::from(period);
    let is_new = subject.write_with(&fact, move |db, fact| db.shop_ledger()?.add(project, fact));
    (fact, is_new)
}

fn a_fact_is_news_only_once_and_is_found_by_each_of_its_ids(subject: &Subject) {
    let (fact, is_new) = add_period(subject);
    assert!(is_new);
    assert!(!add_period(subject).1);

    for ids in [
        &["subscription"][..],
        &["invoice"],
        &["subscription", "invoice"],
    ] {
        let find = |project| {
            let ids: Vec<_> = ids.iter().copied().map(str::to_owned).collect();
            subject.read(move |db| db.shop_ledger()?.about(project, &ids))
        };

        assert_eq!(find(subject.item.project_id), std::slice::from_ref(&fact));
        assert_eq!(find(subject.add_project().id), []);
    }
}

fn an_id_is_mentioned_by_either_ledger(subject: &Subject) {
    let project = subject.item.project_id;
    add_period(subject);
    let released = Fact::Refunded {
        payment: "pi_1".into(),
    };
    subject.write_with(&released, move |db, fact| db.ledger()?.add(project, fact));

    let mentioned = |project| {
        let ids = ["invoice", "other", "pi_1"].map(str::to_owned);
        let mut found = subject.read(move |db| db.shop_ledger()?.mentioned(project, &ids));
        found.sort();
        found
    };

    assert_eq!(mentioned(project), ["invoice", "pi_1"]);
    assert_eq!(mentioned(subject.add_project().id), [""; 0]);
}

fn a_customer_comes_back_as_they_were_last_saved(subject: &Subject) {
    let project = subject.item.project_id;
    let find = |project| subject.read(move |db| db.customers()?.find(project, "customer"));

    for name in [Some("Adé"), None] {
        let as_of = noon() + TimeDelta::microseconds(1);
        let mut customer = Customer::new("customer".into(), "Ada@example.com".into(), as_of);
        customer.name = name.map(str::to_owned);
        subject.write_with(&customer, move |db, it| db.customers()?.save(project, it));

        assert_eq!(find(project), Some(customer));
    }
    assert_eq!(find(subject.add_project().id), None);
}

fn add_unmatched(subject: &Subject) -> UnmatchedSale {
    let mut line = Line::new(Some("paddle:pri_1".into()));
    line.id = Some("line".into());
    line.named_item = Some("synth".into());
    line.quantity = 2;
    line.amount_cents = Some(1 << 40);
    line.is_one_off = true;

    let mut sale = UnmatchedSale::new(
        new_id(),
        subject.item.project_id,
        "paddle".into(),
        order(),
        line,
        noon(),
    );
    sale.customer_id = Some("customer".into());
    subject.write_with(&sale, |db, sale| db.unmatched_sales()?.save(sale));
    sale
}

fn an_unmatched_sale_comes_back_as_it_was_last_saved(subject: &Subject) {
    let mut sale = add_unmatched(subject);
    let id = sale.id;

    for lack in [
        Lack::Plan(subject.add_license("A").id),
        Lack::Key,
        Lack::Address,
        Lack::Item,
    ] {
        sale.lack = lack;
        subject.write_with(&sale, |db, sale| db.unmatched_sales()?.save(sale));

        assert_eq!(
            subject
                .read(move |db| db.unmatched_sales()?.find(id))
                .as_ref(),
            Some(&sale)
        );
    }
}

fn an_unmatched_sale_is_found_by_each_of_its_ids_until_it_is_deleted(subject: &Subject) {
    let [older, newer] = [(); 2].map(|()| add_unmatched(subject));
    let project = older.project_id;
    let other_project = subject.add_project().id;

    let find =
        |project, id| subject.read(move |db| db.unmatched_sales()?.with_shop_id(project, id));
    for id in ["order", "payment", "subscription", "customer"] {
        assert_eq!(find(project, id), [older.clone(), newer.clone()]);
        assert_eq!(find(other_project, id), []);
    }

    let list = |project| {
        subject.read(move |db| db.unmatched_sales()?.list(project, PageRequest::default()))
    };
    assert_eq!(list(None), [newer.clone(), older.clone()]);
    assert_eq!(list(Some(other_project)), []);

    subject.write(move |db| db.unmatched_sales()?.delete(older.id));
    assert_eq!(list(Some(project)), [newer]);
}

fn the_last_notice_of_each_kind_is_kept(subject: &Subject) {
    let project = subject.item.project_id;
    let notice = |is_accepted, text: &str, hour| {
        LoggedNotice::new(
            project,
            "paddle".into(),
            is_accepted,
            text.into(),
            hours(hour),
        )
    };

    for notice in [
        notice(true, "first", 1),
        notice(false, "cause", 2),
        notice(true, "last", 3),
    ] {
        subject.write_with(&notice, move |db, it| db.notice_log()?.save(it));
    }

    let of_project = |project| subject.read(move |db| db.notice_log()?.list(Some(project)));
    let mut kept = of_project(project);
    kept.sort_by_key(|it| it.at);
    assert_eq!(kept, [notice(false, "cause", 2), notice(true, "last", 3)]);
    assert_eq!(of_project(subject.add_project().id), []);
}
