//! The machines that have left a license, and what else the terms about seats need.

use domain::Digest;
use domain::license::{License, LicenseId};

use super::subject::{Case, Subject, hours, noon, seat};

pub(super) const FORMER_SEATS: &[Case] = &[
    a_machine_counts_once_by_its_last_departure,
    machines_are_forgotten_singly_by_license_or_by_age,
    a_license_lists_the_ids_of_its_own_machines,
    the_prefixes_of_a_projects_items_are_found,
];

fn leave(subject: &Subject, license: &License, machine: &str, hour: i64) {
    let (id, machine) = (license.id, Digest::of(&[machine]));
    subject.write(move |db| db.former_seats()?.save(id, machine, hours(hour)));
}

fn count(subject: &Subject, license: LicenseId, hour: i64) -> u32 {
    subject.read(move |db| db.former_seats()?.count(license, hours(hour)))
}

fn a_machine_counts_once_by_its_last_departure(subject: &Subject) {
    let license = subject.add_license("one");
    for (machine, hour) in [("a", 1), ("a", 3), ("b", 2)] {
        leave(subject, &license, machine, hour);
    }
    leave(subject, &subject.add_license("two"), "c", 3);
    let id = license.id;
    let left_after_two = |machine: &'static str| {
        subject.read(move |db| {
            db.former_seats()?
                .contains(id, Digest::of(&[machine]), hours(2))
        })
    };

    assert_eq!([0, 2, 3].map(|hour| count(subject, id, hour)), [2, 1, 0]);
    assert_eq!(["a", "b", "c"].map(left_after_two), [true, false, false]);
}

fn machines_are_forgotten_singly_by_license_or_by_age(subject: &Subject) {
    let licenses = ["one", "two"].map(|key| subject.add_license(key));
    for license in &licenses {
        for (machine, hour) in [("a", 1), ("b", 2), ("c", 2)] {
            leave(subject, license, machine, hour);
        }
    }
    let [one, two] = licenses.map(|license| license.id);
    let counts = || [one, two].map(|id| count(subject, id, 0));

    subject.write(move |db| db.former_seats()?.delete(one, Digest::of(&["b"])));
    assert_eq!(counts(), [2, 3]);

    subject.write(|db| db.former_seats()?.prune(hours(1)));
    assert_eq!(counts(), [1, 2]);

    subject.write(move |db| db.former_seats()?.clear(two));
    assert_eq!(counts(), [1, 0]);
}

fn a_license_lists_the_ids_of_its_own_machines(subject: &Subject) {
    let license = subject.add_license("one");
    let mut lapsed = seat(&license, "b");
    lapsed.lapses_at = Some(noon());
    subject.add_seat(lapsed);
    subject.add_seat(seat(&license, "a"));
    subject.add_seat(seat(&subject.add_license("two"), "c"));

    let mut ids = subject.read(move |db| db.activations()?.machine_ids(license.id));

    ids.sort();
    assert_eq!(ids, ["a", "b"]);
}

fn the_prefixes_of_a_projects_items_are_found(subject: &Subject) {
    let mut item = subject.item.clone();
    item.settings.offer.key_prefix = Some("SYNTH".into());
    subject.write_with(&item, |db, item| db.items()?.update(item));
    let find = |project| subject.read(move |db| db.items()?.key_prefixes(project));

    assert_eq!([find(None), find(Some(item.project_id))], [["SYNTH"]; 2]);
    assert!(find(Some(subject.add_project().id)).is_empty());
}
