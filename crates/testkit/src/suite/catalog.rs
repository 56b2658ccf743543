//! Projects, items and signing keys.

use domain::PageRequest;
use domain::signing::{Algorithm, Signing, SigningKey};

use super::subject::{Case, Subject, hours, new_id, noon, page_after, secret, set_every_term};
use crate::at_once;

pub(super) const PROJECTS: &[Case] = &[
    a_project_comes_back_as_it_was_changed,
    projects_are_listed_newest_first,
    a_locked_project_is_changed_by_one_job_at_a_time,
];

pub(super) const ITEMS: &[Case] = &[
    an_item_comes_back_as_it_was_changed,
    a_payment_link_is_found_within_its_project,
    items_are_listed_by_project_and_newest_first,
    a_locked_item_is_changed_by_one_job_at_a_time,
];

pub(super) const SIGNING_KEYS: &[Case] = &[
    signing_keys_are_listed_newest_first,
    a_project_signs_with_the_named_key_or_else_its_default,
    a_deleted_signing_key_is_gone,
];

fn a_project_comes_back_as_it_was_changed(subject: &Subject) {
    let mut project = subject.add_project();
    project.settings.name = "Atelier é".into();
    project.settings.verification_enabled = true;
    project.settings.stripe_webhook_secret = Some(secret("whsec_a"));
    project.default_kid = "other".into();

    subject.write_with(&project, |db, project| db.projects()?.update(project));

    let id = project.id;
    assert_eq!(
        subject.read(move |db| db.projects()?.find(id)),
        Some(project)
    );
    assert_eq!(subject.read(|db| db.projects()?.find(new_id())), None);
}

fn projects_are_listed_newest_first(subject: &Subject) {
    let [second, third] = [subject.add_project(), subject.add_project()];
    let list = |only, page| subject.read(move |db| db.projects()?.list(only, page));

    assert_eq!(
        list(None, page_after(1, None)),
        [third.clone(), second.clone()]
    );
    assert_eq!(list(None, page_after(1, Some(third.id.into())))[0], second);
    assert_eq!(list(Some(third.id), PageRequest::default()), [third]);
}

fn a_locked_project_is_changed_by_one_job_at_a_time(subject: &Subject) {
    let id = subject.add_project().id;

    at_once(20, |_| {
        subject.write(move |db| {
            let mut project = db.projects()?.lock(id)?.unwrap();
            project.settings.name.push('x');
            db.projects()?.update(&project)
        })
    });

    assert_eq!(
        subject
            .read(move |db| db.projects()?.find(id))
            .unwrap()
            .settings
            .name
            .len(),
        20
    );
}

fn an_item_comes_back_as_it_was_changed(subject: &Subject) {
    let mut item = subject.item.clone();
    item.settings.name = "Synthé".into();
    item.settings.keys_enabled = false;
    item.settings.stripe_payment_link = Some("plink_1".into());
    item.settings.agreement.license_text = Some("Terms\r\n".into());
    item.settings.agreement.license_spdx = Some("MIT".into());
    item.settings.agreement.license_holder = Some("Studio".into());
    set_every_term(&mut item.settings.offer);

    subject.write_with(&item, |db, item| db.items()?.update(item));

    let id = item.id;
    assert_eq!(subject.read(move |db| db.items()?.find(id)), Some(item));
}

fn a_payment_link_is_found_within_its_project(subject: &Subject) {
    let mut item = subject.item.clone();
    item.settings.stripe_payment_link = Some("plink_1".into());
    subject.write_with(&item, |db, item| db.items()?.update(item));
    let find =
        |project| subject.read(move |db| db.items()?.find_by_payment_link(project, "plink_1"));

    assert_eq!(find(subject.add_project().id), None);
    assert_eq!(find(item.project_id), Some(item));
}

fn items_are_listed_by_project_and_newest_first(subject: &Subject) {
    let other = subject.add_other_item();
    let list = |project| subject.read(move |db| db.items()?.list(project, PageRequest::default()));

    assert_eq!(list(None), [other.clone(), subject.item.clone()]);
    assert_eq!(list(Some(other.project_id)), [other]);
}

fn a_locked_item_is_changed_by_one_job_at_a_time(subject: &Subject) {
    let id = subject.item.id;

    at_once(20, |_| {
        subject.write(move |db| {
            let mut item = db.items()?.lock(id)?.unwrap();
            item.settings.name.push('x');
            db.items()?.update(&item)
        })
    });

    assert_eq!(
        subject
            .read(move |db| db.items()?.find(id))
            .unwrap()
            .settings
            .name
            .len(),
        20
    );
}

/// Adds the project's default key, and an hour later the key `newer`.
fn add_two_keys(subject: &Subject) -> [SigningKey; 2] {
    let project = subject.item.project_id;
    let keys =
        ["default", "newer"].map(|kid| SigningKey::new(kid.into(), Algorithm::Es256, secret(kid)));

    subject.write_with(&keys, move |db, [default, newer]| {
        db.signing_keys()?.insert(project, default, noon())?;
        db.signing_keys()?.insert(project, newer, hours(1))
    });
    keys
}

fn signing_keys_are_listed_newest_first(subject: &Subject) {
    let [default, newer] = add_two_keys(subject);
    let list = |project| subject.read(move |db| db.signing_keys()?.list(project));

    assert_eq!(
        list(subject.item.project_id),
        [(newer, hours(1)), (default, noon())]
    );
    assert_eq!(list(subject.add_project().id), []);
}

fn a_project_signs_with_the_named_key_or_else_its_default(subject: &Subject) {
    let [default, newer] = add_two_keys(subject);
    let project = subject.item.project_id;
    let signing = |kid: Option<&'static str>| {
        subject.read(move |db| db.signing_keys()?.signing(project, kid.map(Into::into)))
    };

    assert_eq!(signing(None), Signing::new(false, Some(default)));
    assert_eq!(signing(Some("newer")), Signing::new(false, Some(newer)));
    assert_eq!(signing(Some("unknown")), Signing::new(false, None));
}

fn a_deleted_signing_key_is_gone(subject: &Subject) {
    let [default, _] = add_two_keys(subject);
    let project = subject.item.project_id;

    subject.write(move |db| db.signing_keys()?.delete(project, "newer"));

    assert_eq!(
        subject.read(move |db| db.signing_keys()?.list(project)),
        [(default, noon())]
    );
}
