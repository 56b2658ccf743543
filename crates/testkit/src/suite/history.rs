//! Events, totals and tallies.

use std::slice::from_ref;

use chrono::NaiveDate;
use domain::event::{CustomEventType, Event, EventFilter, EventType};
use domain::outbox::Parcel;
use domain::overview::Totals;
use domain::{Digest, PageRequest};

use super::outbox::add_delivery;
use super::subject::{Case, Subject, hours, new_id, noon, seat};
use crate::at_once;

pub(super) const EVENTS: &[Case] = &[
    an_event_comes_back_with_its_facts,
    events_are_filtered_and_listed_newest_first,
    every_condition_of_a_filter_must_hold,
    a_teams_own_type_keeps_its_name,
];

pub(super) const HISTORY_PRUNING: &[Case] = &[
    old_events_are_pruned_oldest_first,
    an_event_that_waits_for_its_delivery_is_not_pruned,
    only_old_usage_requests_are_forgotten,
];

pub(super) const TOTALS: &[Case] = &[
    totals_that_are_added_at_once_all_count,
    totals_are_kept_by_project_and_day,
    lapsed_seats_are_counted_by_project,
];

pub(super) const TALLIES: &[Case] = &[
    live_tallies_come_earliest_first,
    clearing_a_subject_spares_the_others,
    pruning_removes_only_tallies_that_have_ended,
];

fn add_event(subject: &Subject, type_name: &str, edit: impl FnOnce(&mut Event)) -> Event {
    let mut event = Event::named(new_id(), type_name, "tests".into(), noon());
    edit(&mut event);

    subject.write_with(&event, |db, event| db.events()?.append(from_ref(event)));
    event
}

fn list(subject: &Subject, narrow: impl FnOnce(&mut EventFilter)) -> Vec<Event> {
    let mut filter = EventFilter::default();
    narrow(&mut filter);
    subject.read(move |db| db.events()?.list(filter, PageRequest::default()))
}

fn an_event_comes_back_with_its_facts(subject: &Subject) {
    let facts = r#"{"a": null, "b": true, "c": 7, "d": "é", "e": ["f"]}"#;
    let event = add_event(subject, "key.issued", |event| {
        event.data = serde_json::from_str(facts).unwrap()
    });

    let id = event.id;
    assert_eq!(subject.read(move |db| db.events()?.find(id)), Some(event));
}

fn events_are_filtered_and_listed_newest_first(subject: &Subject) {
    let license = subject.add_license("one");
    let of_project = add_event(subject, "key.issued", |event| {
        event.project_id = Some(license.project_id)
    });
    let of_license = add_event(subject, "key.revoked", |event| {
        event.license_id = Some(license.id)
    });
    let of_nothing = add_event(subject, "key.issued", |_| ());

    assert_eq!(
        list(subject, |filter| filter.kind = Some(EventType::KeyIssued)),
        [of_nothing, of_project.clone()]
    );
    assert_eq!(
        list(subject, |filter| filter.project_id =
            Some(license.project_id)),
        [of_project]
    );
    assert_eq!(
        list(subject, |filter| filter.license_id = Some(license.id)),
        [of_license]
    );
}

fn every_condition_of_a_filter_must_hold(subject: &Subject) {
    let license = subject.add_license("one");
    add_event(subject, "key.issued", |event| {
        event.license_id = Some(license.id)
    });

    let events = list(subject, |filter| {
        filter.license_id = Some(license.id);
        filter.project_id = Some(license.project_id);
    });

    assert_eq!(events, []);
}

fn a_teams_own_type_keeps_its_name(subject: &Subject) {
    let spent = add_event(subject, "team.balance.spent", |_| ());
    add_event(subject, "team.balance.filled", |_| ());

    let events = list(subject, |filter| {
        filter.kind = Some(EventType::Other);
        filter.custom_type = Some(CustomEventType::new("team.balance.spent"));
    });

    assert_eq!(events, [spent]);
}

fn totals(times: u64) -> Totals {
    let mut totals = Totals::default();
    totals.keys = times;
    totals.activations = 2 * times;
    totals.seats = -3 * times as i64;
    totals.sales = 4 * times;
    totals
}

fn day() -> NaiveDate {
    noon().date_naive()
}

fn totals_that_are_added_at_once_all_count(subject: &Subject) {
    let project = subject.item.project_id;

    at_once(20, |_| {
        subject.write(move |db| db.totals()?.add(project, day(), totals(1)))
    });

    assert_eq!(
        subject.read(|db| db.totals()?.by_day(None)),
        [(day(), totals(20))].into()
    );
}

fn totals_are_kept_by_project_and_day(subject: &Subject) {
    let (ours, theirs) = (subject.item.project_id, subject.add_project().id);
    let next_day = day().succ_opt().unwrap();
    for (project, day) in [(ours, day()), (theirs, day()), (theirs, next_day)] {
        subject.write(move |db| db.totals()?.add(project, day, totals(1)));
    }
    let by_day = |project| subject.read(move |db| db.totals()?.by_day(project));

    assert_eq!(by_day(Some(ours)), [(day(), totals(1))].into());
    assert_eq!(
        by_day(None),
        [(day(), totals(2)), (next_day, totals(1))].into()
    );
}

fn lapsed_seats_are_counted_by_project(subject: &Subject) {
    let mut floating = seat(&subject.add_license("one"), "a");
    floating.lapses_at = Some(noon());
    subject.add_seat(floating);
    let lapsed = |project, now| subject.read(move |db| db.totals()?.lapsed_seats(project, now));

    assert_eq!(lapsed(None, hours(-1)), 0);
    assert_eq!(lapsed(Some(subject.item.project_id), noon()), 1);
    assert_eq!(lapsed(Some(subject.add_project().id), noon()), 0);
}

/// `a` gets occurrences that end at noon and in the next two hours, and `b` one that ends at one.
fn add_tallies(subject: &Subject) -> [Digest; 2] {
    let [a, b] = [Digest::of(&["a"]), Digest::of(&["b"])];
    for (counted, hour) in [(a, 2), (a, 0), (a, 1), (b, 1)] {
        subject.write(move |db| db.tallies()?.add(counted, new_id(), hours(hour)));
    }
    [a, b]
}

fn live_tallies_come_earliest_first(subject: &Subject) {
    let [a, _] = add_tallies(subject);

    assert_eq!(
        subject.read(move |db| db.tallies()?.live(a, noon())),
        [hours(1), hours(2)]
    );
}

fn clearing_a_subject_spares_the_others(subject: &Subject) {
    let [a, b] = add_tallies(subject);

    subject.write(move |db| db.tallies()?.clear(a));

    assert!(
        subject
            .read(move |db| db.tallies()?.live(a, noon()))
            .is_empty()
    );
    assert_eq!(
        subject.read(move |db| db.tallies()?.live(b, noon())),
        [hours(1)]
    );
}

fn pruning_removes_only_tallies_that_have_ended(subject: &Subject) {
    let [a, _] = add_tallies(subject);

    subject.write(|db| db.tallies()?.prune(hours(1)));

    assert_eq!(
        subject.read(move |db| db.tallies()?.live(a, hours(-1))),
        [hours(2)]
    );
}

fn add_event_at(subject: &Subject, hour: i64) -> Event {
    add_event(subject, "key.issued", |event| {
        event.created_at = hours(hour)
    })
}

fn prune_one_event(subject: &Subject) -> usize {
    subject.write(|db| db.history_pruning()?.prune_events(noon(), 1))
}

fn old_events_are_pruned_oldest_first(subject: &Subject) {
    let [_, old, recent] = [-2, -1, 0].map(|hour| add_event_at(subject, hour));

    assert_eq!(prune_one_event(subject), 1);
    assert_eq!(list(subject, |_| {}), [recent.clone(), old]);

    assert_eq!([prune_one_event(subject), prune_one_event(subject)], [1, 0]);
    assert_eq!(list(subject, |_| {}), [recent]);
}

fn an_event_that_waits_for_its_delivery_is_not_pruned(subject: &Subject) {
    let [waiting, _] = [-2, -1].map(|hour| add_event_at(subject, hour));
    let parcel = Parcel::Event {
        webhook: new_id(),
        event: waiting.id,
        kind: waiting.kind,
    };
    add_delivery(subject, parcel, hours(5));

    assert_eq!([prune_one_event(subject), prune_one_event(subject)], [1, 0]);
    assert_eq!(list(subject, |_| {}), [waiting]);
}

fn only_old_usage_requests_are_forgotten(subject: &Subject) {
    let license = subject.add_license("one").id;
    let request = |hour: i64| Digest::of(&[&hour.to_string()]);
    for hour in [-2, -1, 0] {
        subject.write(move |db| db.usage_log()?.insert(license, request(hour), hours(hour)));
    }
    let prune_one = || subject.write(|db| db.history_pruning()?.prune_usage_requests(noon(), 1));

    assert_eq!([prune_one(), prune_one(), prune_one()], [1, 1, 0]);
    assert!(subject.read(move |db| db.usage_log()?.contains(license, request(0))));
}
