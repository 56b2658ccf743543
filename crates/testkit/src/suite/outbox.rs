//! Webhooks and deliveries.

use std::slice::from_ref;

use domain::PageRequest;
use domain::catalog::ProjectId;
use domain::event::EventType;
use domain::outbox::{Channel, Delivery, DeliveryState, ListenerId, Parcel, Webhook};
use domain::time::Time;

use super::subject::{Case, Subject, hours, new_id, noon, secret};

pub(super) const WEBHOOKS: &[Case] = &[
    a_webhook_comes_back_as_it_was_changed,
    webhooks_are_listed_by_project_and_newest_first,
    a_deleted_webhook_takes_its_deliveries_along,
];

pub(super) const DELIVERIES: &[Case] = &[
    every_kind_of_parcel_waits_in_its_own_channel,
    a_delivery_keeps_the_name_of_a_teams_own_type,
    a_delivery_comes_back_as_it_was_changed,
    the_next_delivery_is_the_one_that_has_been_due_for_longest,
    pruning_removes_only_old_deliveries_that_are_finished,
];

fn add_webhook(subject: &Subject, project: ProjectId) -> Webhook {
    let webhook = Webhook::new(new_id(), project, "https://a.example".into(), noon());

    subject.write_with(&webhook, |db, webhook| {
        db.webhooks()?.insert(webhook, &secret("whsec_a"))
    });
    webhook
}

fn a_webhook_comes_back_as_it_was_changed(subject: &Subject) {
    let mut webhook = add_webhook(subject, subject.item.project_id);
    webhook.settings.url = "https://b.example".into();
    webhook.settings.enabled = false;
    webhook
        .settings
        .set_event_names(Some(vec!["key.issued".into(), "team.balance.spent".into()]));

    subject.write_with(&webhook, |db, webhook| db.webhooks()?.update(webhook));

    let id = webhook.id;
    assert_eq!(
        subject.read(move |db| db.webhooks()?.find(id)),
        Some((webhook, secret("whsec_a")))
    );
}

fn webhooks_are_listed_by_project_and_newest_first(subject: &Subject) {
    let project = subject.item.project_id;
    let ours = [add_webhook(subject, project)];
    let theirs = add_webhook(subject, subject.add_project().id);
    let list =
        |project| subject.read(move |db| db.webhooks()?.list(project, PageRequest::default()));

    assert_eq!(list(None), [theirs, ours[0].clone()]);
    assert_eq!(list(Some(project)), ours);
    assert_eq!(
        subject.read(move |db| db.webhooks()?.of_project(project)),
        ours
    );
}

fn a_deleted_webhook_takes_its_deliveries_along(subject: &Subject) {
    let webhook = add_webhook(subject, subject.item.project_id).id;
    add_delivery(
        subject,
        Parcel::Event {
            webhook,
            event: new_id(),
            kind: EventType::KeyIssued,
        },
        noon(),
    );

    subject.write(move |db| db.webhooks()?.delete(webhook));

    assert_eq!(subject.read(move |db| db.webhooks()?.find(webhook)), None);
    assert_eq!(deliveries_of(subject, Channel::Webhook(webhook)), []);
}

pub(super) fn add_delivery(subject: &Subject, parcel: Parcel, due_at: Time) -> Delivery {
    let delivery = Delivery::new(new_id(), parcel, due_at);

    subject.write_with(&delivery, |db, delivery| {
        db.deliveries()?.insert(from_ref(delivery))
    });
    delivery
}

fn mail() -> Parcel {
    Parcel::RecoveryMail("ada@example.com".into())
}

fn deliveries_of(subject: &Subject, channel: Channel) -> Vec<Delivery> {
    subject.read(move |db| db.deliveries()?.list(channel, PageRequest::default()))
}

fn give_up(subject: &Subject, mut delivery: Delivery, at: Time) -> Delivery {
    delivery.state = DeliveryState::Failed;
    delivery.attempts = 10;
    delivery.due_at = None;
    delivery.last_attempt_at = Some(at);
    delivery.last_status = Some(500);
    delivery.last_error = Some("no".into());

    subject.write_with(&delivery, |db, delivery| db.deliveries()?.update(delivery));
    delivery
}

fn every_kind_of_parcel_waits_in_its_own_channel(subject: &Subject) {
    let webhook = add_webhook(subject, subject.item.project_id).id;
    let parcels = [
        Parcel::Event {
            webhook,
            event: new_id(),
            kind: EventType::KeyIssued,
        },
        Parcel::ListenerEvent(ListenerId::of("crm"), new_id()),
        Parcel::PurchaseMail(new_id()),
        Parcel::PasswordReset("ada@example.com".into()),
        mail(),
    ];

    for parcel in parcels {
        let channel = parcel.channel();
        let delivery = add_delivery(subject, parcel, noon());

        assert_eq!(deliveries_of(subject, channel)[0], delivery);
        assert!(
            subject
                .read(|db| db.deliveries()?.due_channels(noon()))
                .contains(&channel)
        );
    }
}

fn a_delivery_keeps_the_name_of_a_teams_own_type(subject: &Subject) {
    let webhook = add_webhook(subject, subject.item.project_id).id;
    let mut delivery = Delivery::new(
        new_id(),
        Parcel::Event {
            webhook,
            event: new_id(),
            kind: EventType::Other,
        },
        noon(),
    );
    delivery.other_event_type = Some("team.balance.spent".into());

    subject.write_with(&delivery, |db, delivery| {
        db.deliveries()?.insert(from_ref(delivery))
    });

    assert_eq!(
        deliveries_of(subject, Channel::Webhook(webhook)),
        [delivery]
    );
}

fn a_delivery_comes_back_as_it_was_changed(subject: &Subject) {
    let delivery = give_up(subject, add_delivery(subject, mail(), noon()), hours(1));

    let id = delivery.id;
    assert_eq!(
        subject.read(move |db| db.deliveries()?.find(id)),
        Some(delivery)
    );
}

fn the_next_delivery_is_the_one_that_has_been_due_for_longest(subject: &Subject) {
    let [_, longest] = [2, 1].map(|hour| add_delivery(subject, mail(), hours(hour)));
    let next = |hour| subject.read(move |db| db.deliveries()?.next_due(Channel::Mail, hours(hour)));

    assert_eq!(next(2), Some(longest));
    assert_eq!(next(0), None);
    assert_eq!(subject.read(|db| db.deliveries()?.due_channels(noon())), []);
}

fn pruning_removes_only_old_deliveries_that_are_finished(subject: &Subject) {
    let pending = add_delivery(subject, mail(), hours(-9));
    let [_, _, recent] = [-2, -1, 0].map(|hour| {
        give_up(
            subject,
            add_delivery(subject, mail(), hours(-9)),
            hours(hour),
        )
    });
    let prune_one = || subject.write(|db| db.deliveries()?.prune(noon(), 1));

    assert_eq!([prune_one(), prune_one(), prune_one()], [1, 1, 0]);
    assert_eq!(deliveries_of(subject, Channel::Mail), [recent, pending]);
}
