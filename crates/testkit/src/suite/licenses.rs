//! Licenses, one by one and in bulk.

use domain::Digest;
use domain::activation::ActivationView;
use domain::license::{IssueRecord, KeyTaken, License, LicenseKey, PresentedKey};
use domain::transfer::KeyOwner;

use super::subject::{Case, Subject, hours, machine, new_id, noon, seat, set_every_term};
use crate::at_once;

pub(super) const LICENSES: &[Case] = &[
    a_license_comes_back_as_it_was_stored,
    an_update_sets_and_clears_fields,
    uses_are_stored_on_their_own_license,
    a_license_is_found_by_any_spelling_of_its_key,
    a_key_that_matches_another_is_taken,
    only_the_new_key_opens_a_license,
    a_replaced_key_stays_taken,
    a_locked_license_is_changed_by_one_job_at_a_time,
];

pub(super) const ISSUE_LOG: &[Case] = &[an_issue_record_keeps_its_licenses_in_order];

pub(super) const TRIALS: &[Case] = &[a_trial_is_found_by_its_item_and_machine];

pub(super) const USAGE_LOG: &[Case] = &[a_usage_request_is_known_on_its_own_license];

pub(super) const BULK_LICENSES: &[Case] = &[
    licenses_come_back_with_their_seats_oldest_first,
    each_taken_key_has_an_owner,
    a_batch_with_a_taken_key_stores_nothing,
];

fn a_license_comes_back_as_it_was_stored(subject: &Subject) {
    let mut license = subject.draft("Clé-0001");
    license.order_id = Some("order-1".into());
    license.trial_machine = Some("a".into());
    license.settings.email = Some("Ada@example.com".into());
    license.settings.metadata = Some(r#"{"b": 1,  "a": 1.0}"#.into());
    set_every_term(&mut license.settings.terms);
    assert_eq!(subject.find(&license), None);

    let license = subject.add(license);

    assert_eq!(subject.find(&license), Some(license));
}

fn an_update_sets_and_clears_fields(subject: &Subject) {
    let mut license = subject.draft("one");
    set_every_term(&mut license.settings.terms);
    let mut license = subject.add(license);
    license.settings = Default::default();
    license.settings.name = Some("Ada".into());
    license.revoked_at = Some(hours(1));
    license.suspended_at = Some(hours(2));
    license.disputed_at = Some(hours(3));
    license.rotated_at = Some(hours(4));

    subject.write_with(&license, |db, license| db.licenses()?.update(license));

    assert_eq!(subject.find(&license), Some(license));
}

fn uses_are_stored_on_their_own_license(subject: &Subject) {
    let [mut used, other] = ["used", "other"].map(|key| subject.add_license(key));
    used.settings.terms.uses = 5_000_000_000;

    subject.write_with(&used, |db, license| db.licenses()?.update_uses(license));

    assert_eq!(subject.find(&used), Some(used));
    assert_eq!(subject.find(&other), Some(other));
}

fn a_license_is_found_by_any_spelling_of_its_key(subject: &Subject) {
    let license = subject.add_license("Clé-0001");
    let typed = PresentedKey::new("CLÉ OOOI").unwrap().digest();

    assert_eq!(
        subject.read(move |db| db.licenses()?.find_by_key(typed, noon())),
        Some(license)
    );
}

fn a_key_that_matches_another_is_taken(subject: &Subject) {
    subject.add_license("abc-1");

    let inserted = subject.write_with(&[subject.draft("ABC I")], |db, batch| {
        db.licenses()?.insert(batch)
    });

    assert_eq!(inserted, Err(KeyTaken));
}

fn replace_key(subject: &Subject, mut license: License, new: &str) -> Result<License, KeyTaken> {
    let old = license.key.digest();
    license.key = LicenseKey::new(new).unwrap();

    subject.write_with(&license, move |db, license| {
        db.licenses()?.replace_key(license, old)
    })?;
    Ok(license)
}

fn only_the_new_key_opens_a_license(subject: &Subject) {
    let license = subject.add_license("old");
    let old = license.key.digest();

    let license = replace_key(subject, license, "new").unwrap();

    let find = |key| subject.read(move |db| db.licenses()?.find_by_key(key, noon()));
    assert_eq!(find(old), None);
    assert_eq!(find(license.key.digest()), Some(license));
}

fn a_replaced_key_stays_taken(subject: &Subject) {
    replace_key(subject, subject.add_license("old"), "new").unwrap();

    assert_eq!(
        subject.write_with(&[subject.draft("OLD")], |db, batch| db
            .licenses()?
            .insert(batch)),
        Err(KeyTaken)
    );
    assert_eq!(
        replace_key(subject, subject.add_license("other"), "OLD"),
        Err(KeyTaken)
    );
}

fn a_locked_license_is_changed_by_one_job_at_a_time(subject: &Subject) {
    let license = subject.add_license("one");
    let (id, key) = (license.id, license.key.digest());

    at_once(40, |number| {
        subject.write(move |db| {
            let locked = if number % 2 == 0 {
                db.licenses()?.lock(id, noon())?
            } else {
                db.licenses()?.lock_by_key(key, noon())?
            };
            let mut locked = locked.unwrap();
            locked.settings.terms.uses += 1;
            db.licenses()?.update(&locked)
        })
    });

    assert_eq!(subject.find(&license).unwrap().terms().uses, 40);
}

fn an_issue_record_keeps_its_licenses_in_order(subject: &Subject) {
    let [first, second] = ["one", "two"].map(|key| subject.add_license(key).id);
    let record = IssueRecord::new(Digest::of(&["request"]), vec![second, first], noon());

    subject.write_with(&record, |db, record| {
        db.issue_log()?.insert(Digest::of(&["name"]), record)
    });

    let find = |name| subject.read(move |db| db.issue_log()?.find(Digest::of(&[name])));
    assert_eq!(find("name"), Some(record));
    assert_eq!(find("other"), None);
}

fn a_trial_is_found_by_its_item_and_machine(subject: &Subject) {
    let mut trial = subject.draft("one");
    trial.trial_machine = Some("a".into());
    let trial = subject.add(trial);
    let find = |item, id| subject.read(move |db| db.trials()?.find(item, &machine(id)));

    assert_eq!(find(trial.item_id, " a\n"), Some(trial.id));
    assert_eq!(find(trial.item_id, "A"), None);
    assert_eq!(find(new_id(), "a"), None);
}

fn a_usage_request_is_known_on_its_own_license(subject: &Subject) {
    let [used, other] = ["one", "two"].map(|key| subject.add_license(key).id);

    subject.write(move |db| db.usage_log()?.insert(used, Digest::of(&["job"]), noon()));

    let contains = |license, name| {
        subject.read(move |db| db.usage_log()?.contains(license, Digest::of(&[name])))
    };
    assert!(contains(used, "job"));
    assert!(!contains(used, "next job"));
    assert!(!contains(other, "job"));
}

fn licenses_come_back_with_their_seats_oldest_first(subject: &Subject) {
    let [mut first, second] = ["one", "two"].map(|key| subject.draft(key));
    let seats = ["b", "a"].map(|id| ActivationView::new(seat(&first, id), hours(1)));
    first.activation_count = 2;
    let both = [(first, seats.to_vec()), (second, Vec::new())];

    subject
        .write_with(&both, |db, both| db.bulk_licenses()?.insert(both))
        .unwrap();

    let item = subject.item.id;
    let read = |after, limit| subject.read(move |db| db.bulk_licenses()?.read(item, after, limit));
    assert_eq!(read(None, 9), both);
    assert_eq!(read(None, 1), both[..1]);
    assert_eq!(read(Some(both[0].0.id), 9), both[1..]);
}

fn each_taken_key_has_an_owner(subject: &Subject) {
    replace_key(subject, subject.add_license("old"), "new").unwrap();
    let [old, new, free] = ["old", "new", "free"].map(|key| LicenseKey::new(key).unwrap().digest());

    let mut owners = subject.read(move |db| db.bulk_licenses()?.owners(&[old, new, free]));

    owners.sort_by_key(|(key, _)| *key == new);
    assert_eq!(
        owners,
        [
            (old, KeyOwner::Retired),
            (new, KeyOwner::Item(subject.item.id))
        ]
    );
}

fn a_batch_with_a_taken_key_stores_nothing(subject: &Subject) {
    subject.add_license("taken");
    let batch = ["free", "TAKEN"].map(|key| (subject.draft(key), Vec::new()));

    let inserted = subject.write_with(&batch, |db, batch| db.bulk_licenses()?.insert(batch));

    assert_eq!(inserted, Err(KeyTaken));
    assert_eq!(subject.find(&batch[0].0), None);
}
