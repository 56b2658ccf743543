//! What keys remember of their sales, and what shops have said.

use domain::purchase::Billing;
use serde_json::json;

use super::subject::{Case, Subject, noon};

pub(super) const BILLINGS: &[Case] = &[
    a_billing_comes_back_as_it_was_last_saved,
    a_license_moves_to_another_item,
    a_license_is_found_by_each_of_its_ids_within_its_project,
];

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
