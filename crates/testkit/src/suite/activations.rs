//! Seats.

use domain::activation::{Activation, ActivationView, Sighting};
use domain::license::License;
use domain::time::Time;

use super::subject::{Case, Subject, hours, machine, noon, page_after, seat};

pub(super) const ACTIVATIONS: &[Case] = &[
    a_seat_comes_back_as_it_was_changed,
    seats_are_listed_newest_first,
    a_license_counts_its_own_seats_whatever_it_is_stored_with,
    a_license_is_read_with_the_seat_of_exactly_that_machine,
    a_seats_id_works_only_on_its_own_license,
    a_last_seen_time_only_moves_forward,
    a_sighting_of_a_freed_seat_changes_nothing,
    a_lapsed_seat_is_neither_counted_nor_listed,
    lapsed_seats_are_found_and_removed,
];

fn a_seat_comes_back_as_it_was_changed(subject: &Subject) {
    let license = subject.add_license("one");
    let mut held = subject.add_seat(seat(&license, "a"));
    held.label = Some("Désk".into());
    held.lapses_at = Some(hours(1));
    held.locked_until = Some(hours(2));

    subject.write_with(&held, |db, held| db.activations()?.update(held));

    assert_eq!(
        subject.read(move |db| db.activations()?.find(license.id, &machine("a"))),
        Some(held)
    );
}

fn seats_are_listed_newest_first(subject: &Subject) {
    let license = subject.add_license("one");
    let [a, b, c] = ["a", "b", "c"].map(|id| subject.add_seat(seat(&license, id)));
    let list = |page| -> Vec<_> {
        let views = subject.read(move |db| db.activations()?.list(license.id, page, noon()));
        views.into_iter().map(|view| view.activation.id).collect()
    };

    assert_eq!(list(page_after(1, None)), [c.id, b.id]);
    assert_eq!(list(page_after(9, Some(b.id.into()))), [a.id]);
}

fn a_license_counts_its_own_seats_whatever_it_is_stored_with(subject: &Subject) {
    let license = subject.add_license("one");
    let [freed, ..] = ["a", "b", "c"].map(|id| subject.add_seat(seat(&license, id)));
    subject.add_seat(seat(&subject.add_license("two"), "a"));

    subject.write_with(&freed, |db, freed| db.activations()?.delete(freed));
    subject.write_with(&license, |db, license| db.licenses()?.update(license));

    assert_eq!(subject.find(&license).unwrap().activation_count, 2);
}

fn a_license_is_read_with_the_seat_of_exactly_that_machine(subject: &Subject) {
    let license = subject.add_license("one");
    let held = subject.add_seat(seat(&license, "a"));
    let license = subject.find(&license).unwrap();
    let key = license.key.digest();
    let find = |id| {
        subject.read(move |db| {
            db.activations()?
                .find_with_license(key, &machine(id), noon())
        })
    };

    assert_eq!(find("a"), Some((license.clone(), Some(held))));
    assert_eq!(find("A"), Some((license, None)));
}

fn a_seats_id_works_only_on_its_own_license(subject: &Subject) {
    let license = subject.add_license("one");
    let held = subject.add_seat(seat(&license, "a"));
    let id = held.id;
    let find = |license| subject.read(move |db| db.activations()?.find_by_id(license, id));

    assert_eq!(find(license.id), Some(held));
    assert_eq!(find(subject.add_license("two").id), None);
}

fn mark_seen(subject: &Subject, held: &Activation, at: Time) {
    subject.write_with(&[Sighting::new(held.id, at)], |db, seen| {
        db.activations()?.mark_seen(seen)
    });
}

fn a_last_seen_time_only_moves_forward(subject: &Subject) {
    let license = subject.add_license("one");
    let held = subject.add_seat(seat(&license, "a"));

    for (seen_at, expected) in [
        (hours(-1), noon()),
        (hours(2), hours(2)),
        (hours(1), hours(2)),
    ] {
        mark_seen(subject, &held, seen_at);
        assert_eq!(subject.seats(&license)[0].last_seen_at, expected);
    }
}

fn a_sighting_of_a_freed_seat_changes_nothing(subject: &Subject) {
    let license = subject.add_license("one");
    let freed = subject.add_seat(seat(&license, "a"));
    subject.write_with(&freed, |db, freed| db.activations()?.delete(freed));
    let held = subject.add_seat(seat(&license, "a"));

    mark_seen(subject, &freed, hours(1));

    assert_eq!(subject.seats(&license), [ActivationView::new(held, noon())]);
}

/// A floating license, with a seat that lapses at noon and one that lapses later.
fn floating(subject: &Subject) -> (License, [Activation; 2]) {
    let mut license = subject.draft("one");
    license.settings.terms.lease_seconds = Some(60);
    let license = subject.add(license);

    let seats = [("lapsed", noon()), ("live", hours(1))].map(|(id, lapses_at)| {
        let mut seat = seat(&license, id);
        seat.lapses_at = Some(lapses_at);
        subject.add_seat(seat)
    });
    (license, seats)
}

fn a_lapsed_seat_is_neither_counted_nor_listed(subject: &Subject) {
    let (license, [_, live]) = floating(subject);

    assert_eq!(subject.find(&license).unwrap().activation_count, 1);
    assert_eq!(subject.seats(&license), [ActivationView::new(live, noon())]);
}

fn lapsed_seats_are_found_and_removed(subject: &Subject) {
    let (license, [lapsed, _]) = floating(subject);
    let id = license.id;
    let with_lapsed = || subject.read(|db| db.activations()?.licenses_with_lapsed(noon(), 9));
    assert_eq!(with_lapsed(), [id]);

    let removed = subject.write(move |db| db.activations()?.delete_lapsed(id, noon()));

    assert_eq!(removed, [lapsed]);
    assert_eq!(with_lapsed(), []);
    assert_eq!(subject.find(&license).unwrap().activation_count, 1);
}
