//! What keys remember of their sales, and what shops have said.

use domain::purchase::Billing;
use serde_json::json;

use super::subject::{Case, Subject};

pub(super) const BILLINGS: &[Case] = &[
    a_billing_comes_back_as_it_was_last_saved,
    a_license_moves_to_another_item,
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
