//! The ports behind a seller's daily support.

use std::slice::from_ref;

use super::subject::*;
use domain::catalog::{Color, Logo};
use domain::event::{Event, EventType};
use domain::license::{BulkRun, ExpiryNotice, License};
use domain::outbox::{DeliveryState, LoggedMail, Occasion};
use domain::purchase::{Order, Purchase};
use domain::repeat::Receipt;
use domain::{Digest, PageRequest};

pub(super) const LOGOS: &[Case] = &[
    a_logo_is_found_until_it_is_deleted,
    a_project_keeps_its_brand_and_its_logos_id,
];

fn a_logo_is_found_until_it_is_deleted(subject: &Subject) {
    let id = new_id();
    let logo = Logo::new(b"\xff\xd8\xff\0\xfe".to_vec()).unwrap();
    let find = || subject.read(move |db| db.logos()?.find(id));

    subject.write_with(&logo, move |db, logo| db.logos()?.insert(id, logo));
    assert_eq!(find(), Some(logo));

    subject.write(move |db| db.logos()?.delete(id));
    assert_eq!(find(), None);
}

fn a_project_keeps_its_brand_and_its_logos_id(subject: &Subject) {
    let mut project = subject.add_project();
    project.logo_id = Some(new_id());
    let brand = &mut project.settings.brand;
    brand.seller_name = Some("Studio".into());
    brand.support_email = Some("help@example.com".into());
    brand.website_url = Some("https://example.com".into());
    brand.accent_color = Some(Color::new(1, 2, 3));
    brand.mail_text = Some("Two\nlines".into());

    subject.write_with(&project, |db, project| db.projects()?.update(project));

    let id = project.id;
    assert_eq!(
        subject.read(move |db| db.projects()?.find(id)),
        Some(project)
    );
}

pub(super) const MAIL_LOG: &[Case] = &[
    a_saved_mail_takes_the_place_of_its_earlier_self,
    an_error_counts_until_a_later_mail_of_its_key,
];

fn log_mail(subject: &Subject, license: &License, error: Option<&str>) -> LoggedMail {
    let to = "ada@example.com".to_owned();
    let mut entry = LoggedMail::new(
        new_id(),
        license.id,
        license.project_id,
        Occasion::Resend,
        to,
        noon(),
    );
    entry.last_error = error.map(str::to_owned);

    subject.write_with(&entry, |db, entry| db.mail_log()?.save(from_ref(entry)));
    entry
}

fn a_saved_mail_takes_the_place_of_its_earlier_self(subject: &Subject) {
    let license = subject.add_license("A");
    let older = log_mail(subject, &license, None);
    let mut newer = log_mail(subject, &license, Some("busy"));

    newer.state = DeliveryState::Succeeded;
    newer.last_error = None;
    subject.write_with(&newer, |db, entry| db.mail_log()?.save(from_ref(entry)));

    let id = newer.id;
    assert_eq!(
        subject.read(move |db| db.mail_log()?.of_delivery(id)),
        [newer.clone()]
    );
    let listed = subject.read(move |db| db.mail_log()?.list(license.id, PageRequest::default()));
    assert_eq!(listed, [newer, older]);
}

fn an_error_counts_until_a_later_mail_of_its_key(subject: &Subject) {
    let license = subject.add_license("A");
    let with_error =
        |project, since| subject.read(move |db| db.mail_log()?.last_with_error(project, since, 9));

    let failed = log_mail(subject, &license, Some("no such user"));
    assert_eq!(with_error(Some(license.project_id), noon()), [failed]);
    assert_eq!(with_error(Some(new_id()), noon()), []);
    assert_eq!(with_error(None, hours(1)), []);

    log_mail(subject, &license, None);
    assert_eq!(with_error(None, noon()), []);
}

pub(super) const RECEIPTS: &[Case] = &[a_receipt_is_replaced_and_deleted, old_receipts_are_pruned];

fn add_receipt(subject: &Subject, name: &str, hour: i64) -> Receipt {
    let receipt = Receipt::new(Digest::of(&[name]), new_id(), Digest::of(&[]), hours(hour));

    subject.write_with(&receipt, |db, receipt| db.receipts()?.save(receipt));
    receipt
}

fn find_receipt(subject: &Subject, name: &str) -> Option<Receipt> {
    let name = Digest::of(&[name]);
    subject.read(move |db| db.receipts()?.find(name))
}

fn a_receipt_is_replaced_and_deleted(subject: &Subject) {
    let mut receipt = add_receipt(subject, "a", 0);

    receipt.reply = Some("done".into());
    subject.write_with(&receipt, |db, receipt| db.receipts()?.save(receipt));
    assert_eq!(find_receipt(subject, "a"), Some(receipt));

    subject.write(|db| db.receipts()?.delete(Digest::of(&["a"])));
    assert_eq!(find_receipt(subject, "a"), None);
}

fn old_receipts_are_pruned(subject: &Subject) {
    add_receipt(subject, "old", 0);
    let new = add_receipt(subject, "new", 1);

    subject.write(|db| db.receipts()?.prune(noon()));

    assert_eq!(find_receipt(subject, "old"), None);
    assert_eq!(find_receipt(subject, "new"), Some(new));
}

pub(super) const BULK_RUNS: &[Case] = &[a_run_is_found_as_it_was_last_saved];

fn a_run_is_found_as_it_was_last_saved(subject: &Subject) {
    let name = Digest::of(&["a"]);
    let mut run = BulkRun::new(name, Digest::of(&["b"]), new_id());
    subject.write(move |db| db.bulk_runs()?.save(&run));

    run.last_id = new_id();
    run.matched = 3;
    run.seen = 2;
    run.changed = 1;
    run.is_done = true;
    subject.write(move |db| db.bulk_runs()?.save(&run));

    assert_eq!(
        subject.read(move |db| db.bulk_runs()?.find(name)),
        Some(run)
    );
}

pub(super) const EXPIRY_NOTICES: &[Case] =
    &[a_license_lacks_the_notice_of_its_present_state_until_that_is_added];

fn a_license_lacks_the_notice_of_its_present_state_until_that_is_added(subject: &Subject) {
    let mut license = subject.draft("A");
    license.settings.terms.expires_at = Some(noon());
    let id = subject.add(license).id;
    let lacking = |by, since, now| {
        subject.read(move |db| {
            db.expiry_notices()?
                .lacking(hours(by), hours(since), hours(now), 9)
        })
    };
    let add = || {
        subject.write(move |db| {
            db.expiry_notices()?
                .add(ExpiryNotice::new(id, noon(), false))
        })
    };

    assert_eq!(lacking(0, 0, 0), [id]);
    assert_eq!(lacking(-1, -9, 0), []);
    assert_eq!(lacking(9, 1, 0), []);

    assert_eq!([add(), add()], [true, false]);
    assert_eq!(lacking(0, 0, 0), []);
    assert_eq!(lacking(0, 0, 1), [id]);
}

pub(super) const BUYER_RECORDS: &[Case] = &[
    keys_and_sales_are_found_by_their_folded_address,
    an_events_facts_are_rewritten,
    a_licenses_labels_mails_and_replies_are_erased,
];

fn keys_and_sales_are_found_by_their_folded_address(subject: &Subject) {
    let project = subject.item.project_id;

    for (email, folded) in [
        ("Ada@example.com", "ada@example.com"),
        ("ÉMILE@example.com", "émile@example.com"),
    ] {
        let mut license = subject.draft(email);
        license.settings.email = Some(email.into());
        license.revoked_at = Some(noon());
        let license = subject.add(license);

        let mut purchase = Purchase::new(
            new_id(),
            project,
            subject.item.id,
            Order::new(email.into()),
            noon(),
        );
        purchase.order.email = Some(email.into());
        subject.write_with(&purchase, |db, purchase| db.purchases()?.insert(purchase));

        let found = |project| {
            subject.read(move |db| {
                let records = db.buyer_records()?;
                Ok((
                    records.licenses(project, folded, 9, noon())?,
                    records.purchases(project, folded)?,
                ))
            })
        };
        assert_eq!(found(project), (vec![license], vec![purchase]));
        assert_eq!(found(new_id()), (vec![], vec![]));
    }
}

fn an_events_facts_are_rewritten(subject: &Subject) {
    let mut event = Event::new(new_id(), EventType::KeyUpdated, "tests".into(), noon());
    subject.write_with(&event, |db, event| db.events()?.append(from_ref(event)));

    event.data = serde_json::from_str(r#"{"label": null}"#).unwrap();
    subject.write_with(&event, |db, event| db.buyer_records()?.rewrite_event(event));

    let id = event.id;
    assert_eq!(subject.read(move |db| db.events()?.find(id)), Some(event));
}

fn a_licenses_labels_mails_and_replies_are_erased(subject: &Subject) {
    let license = subject.add_license("A");
    let (project, id) = (license.project_id, license.id);
    let mut labelled = seat(&license, "a");
    labelled.label = Some("Ada's laptop".into());
    subject.add_seat(labelled);
    let mail = log_mail(subject, &license, None).id;
    let mut receipt = add_receipt(subject, "a", 0);
    receipt.reply = Some(format!("about {id} in {project}"));
    subject.write_with(&receipt, |db, receipt| db.receipts()?.save(receipt));

    subject.write(move |db| {
        db.buyer_records()?
            .erase_traces(project, "new@example.com", &[id])
    });

    assert_eq!(subject.seats(&license)[0].activation.label, None);
    assert_eq!(subject.read(move |db| db.mail_log()?.of_delivery(mail)), []);
    assert_eq!(find_receipt(subject, "a").unwrap().reply, None);
}

pub(super) const REMOVAL: &[Case] =
    &[an_item_goes_with_its_licenses_and_purchases_and_then_its_project];

fn an_item_goes_with_its_licenses_and_purchases_and_then_its_project(subject: &Subject) {
    let item = subject.item.clone();
    let license = subject.add_license("A");
    subject.add_seat(seat(&license, "a"));
    let purchase = Purchase::new(
        new_id(),
        item.project_id,
        item.id,
        Order::new("1".into()),
        noon(),
    );
    subject.write_with(&purchase, |db, purchase| db.purchases()?.insert(purchase));
    let purchases = || subject.write_with(&item, |db, item| db.removal()?.purchases_of(item, 9));
    assert_eq!(purchases(), [purchase]);

    let (id, project) = (license.id, item.project_id);
    subject.write_with(&item, move |db, item| {
        db.removal()?.remove_item(item, &[id])
    });
    subject.write(move |db| db.removal()?.remove_project(project));

    assert_eq!(subject.find(&license), None);
    assert_eq!(purchases(), []);
    assert_eq!(subject.read(move |db| db.projects()?.find(project)), None);
}
