//! Finding licenses among many.

use domain::PageRequest;
use domain::license::{License, LicenseFilter, LooseSearch, SearchText, Status};

use super::subject::{Case, Subject, hours, noon, page_after};

pub(super) const LICENSE_SEARCH: &[Case] = &[
    a_list_is_paged_newest_first,
    a_list_is_narrowed_to_a_project_or_an_item,
    a_license_is_listed_under_its_weightiest_state,
    a_search_matches_a_key_an_order_or_the_start_of_an_address,
    an_orders_licenses_come_oldest_first,
    an_address_has_its_unrevoked_licenses_newest_first,
];

fn add(subject: &Subject, key: &str, edit: impl FnOnce(&mut License)) -> License {
    let mut license = subject.draft(key);
    edit(&mut license);
    subject.add(license)
}

fn keys(licenses: Vec<License>) -> Vec<String> {
    licenses
        .iter()
        .map(|license| license.key.expose().to_owned())
        .collect()
}

fn list(subject: &Subject, narrow: impl FnOnce(&mut LicenseFilter)) -> Vec<String> {
    let mut filter = LicenseFilter::default();
    narrow(&mut filter);
    keys(subject.read(move |db| {
        db.license_search()?
            .list(&filter, PageRequest::default(), noon())
    }))
}

fn a_list_is_paged_newest_first(subject: &Subject) {
    let [_, b, _] = ["a", "b", "c"].map(|key| subject.add_license(key));
    let page = |page| {
        keys(subject.read(move |db| {
            db.license_search()?
                .list(&LicenseFilter::default(), page, noon())
        }))
    };

    assert_eq!(page(page_after(1, None)), ["c", "b"]);
    assert_eq!(page(page_after(9, Some(b.id.into()))), ["a"]);
}

fn a_list_is_narrowed_to_a_project_or_an_item(subject: &Subject) {
    let other = subject.add_other_item();
    subject.add_license("ours");
    add(subject, "theirs", |license| {
        license.project_id = other.project_id;
        license.item_id = other.id;
    });

    assert_eq!(
        list(subject, |filter| filter.project_id = Some(other.project_id)),
        ["theirs"]
    );
    assert_eq!(
        list(subject, |filter| filter.item_id = Some(subject.item.id)),
        ["ours"]
    );
}

fn a_license_is_listed_under_its_weightiest_state(subject: &Subject) {
    let expire = |license: &mut License| license.settings.terms.expires_at = Some(hours(-1));
    add(subject, "last second", |license| {
        license.settings.terms.expires_at = Some(noon())
    });
    add(subject, "in grace", |license| {
        expire(license);
        license.settings.terms.grace_days = Some(1);
    });
    add(subject, "expired", expire);
    add(subject, "disputed", |license| {
        expire(license);
        license.disputed_at = Some(noon());
    });
    add(subject, "revoked", |license| {
        license.suspended_at = Some(noon());
        license.revoked_at = Some(noon());
    });
    let in_state = |status| list(subject, |filter| filter.status = Some(status));

    assert_eq!(in_state(Status::Active), ["in grace", "last second"]);
    assert_eq!(in_state(Status::Expired), ["expired"]);
    assert_eq!(in_state(Status::Suspended), ["disputed"]);
    assert_eq!(in_state(Status::Revoked), ["revoked"]);
}

fn a_search_matches_a_key_an_order_or_the_start_of_an_address(subject: &Subject) {
    subject.add_license("ADA");
    add(subject, "by order", |license| {
        license.order_id = Some("ada".into())
    });
    add(subject, "by address", |license| {
        license.settings.email = Some("Ada.L@example.com".into())
    });
    add(subject, "by nothing", |license| {
        license.settings.email = Some("x.ada@example.com".into())
    });
    let search = |text| {
        list(subject, |filter| {
            filter.text = SearchText::parse(text).unwrap()
        })
    };

    assert_eq!(search("ada"), ["by address", "by order", "ADA"]);
    assert_eq!(search("%"), [""; 0]);
}

fn an_orders_licenses_come_oldest_first(subject: &Subject) {
    for (key, order) in [("a", "1"), ("b", "2"), ("c", "1")] {
        add(subject, key, |license| {
            license.order_id = Some(order.into())
        });
    }
    let of_item =
        |item| keys(subject.read(move |db| db.license_search()?.with_order(item, "1", noon())));

    assert_eq!(of_item(subject.item.id), ["a", "c"]);
    assert_eq!(of_item(subject.add_other_item().id), [""; 0]);
}

fn an_address_has_its_unrevoked_licenses_newest_first(subject: &Subject) {
    let [_, b, _] = ["a", "b", "revoked"].map(|key| {
        add(subject, key, |license| {
            license.settings.email = Some("Ada@example.com".into());
            license.revoked_at = (key == "revoked").then(noon);
        })
    });
    let older = page_after(9, Some(b.id.into()));

    assert_eq!(
        keys(subject.read(|db| {
            db.license_search()?
                .with_email("ada@example.com", 1, noon())
        })),
        ["b"]
    );
    assert_eq!(
        keys(subject.read(move |db| db.license_search()?.page_with_email(
            "ada@example.com",
            older,
            noon()
        ))),
        ["a"]
    );
}

/// These filters reach only a storage that keeps billings, so they are among that port's cases.
pub(super) fn further_filters_narrow_a_list(subject: &Subject) {
    subject.add_license("other");
    let found = add(subject, "key-wxyz", |license| {
        license.batch = Some("Humble".into());
        license.settings.name = Some("Émile Zola".into());
        license.settings.email = Some("ez@Moog.example".into());
        license.settings.payment_id = Some("pi_1".into());
        license.settings.subscription_id = Some("sub_1".into());
        license.settings.terms.expires_at = Some(noon());
    });
    assert_eq!(subject.find(&found), Some(found.clone()));

    for words in ["WXYZ", "émile z", "@moog.example", "pi_1", "sub_1", "ez@"] {
        let search = LooseSearch::parse(words).unwrap();
        assert_eq!(
            list(subject, |filter| filter.search = search),
            ["key-wxyz"],
            "{words}"
        );
    }
    assert_eq!(
        list(subject, |filter| filter.batch = found.batch),
        ["key-wxyz"]
    );
    assert_eq!(
        list(subject, |filter| filter.expires_before = Some(hours(1))),
        ["key-wxyz"]
    );
    assert_eq!(
        list(subject, |filter| filter.expires_before = Some(noon())),
        [""; 0]
    );
}
