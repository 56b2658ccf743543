//! What becomes of a job as a whole. It needs `licenses` and `activations`, and `locks` for those.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use domain::activation::Sighting;
use domain::license::KeyTaken;
use domain::storage::{self, Mode};
use domain::{Digest, Fault};

use super::subject::{Case, Subject, hours, noon, seat};
use crate::{at_once, eventually};

pub(super) const JOBS: &[Case] = &[
    a_job_that_fails_stores_nothing_and_spares_the_others,
    a_job_that_meets_a_taken_key_stores_nothing,
    a_job_cannot_go_on_after_a_taken_key,
    a_noted_sighting_is_stored_soon,
];

pub(super) const LOCKS: &[Case] = &[
    a_lock_is_held_by_one_write_at_a_time,
    a_shared_lock_waits_for_one_that_is_not,
    a_write_can_take_its_own_lock_again,
];

/// The jobs are submitted together, so an adapter may give them one commit.
fn a_job_that_fails_stores_nothing_and_spares_the_others(subject: &Subject) {
    let license = subject.add_license("one");
    let submit = |number: u32| {
        let seat = seat(&license, &number.to_string());
        storage::run(&subject.cx, Mode::Write, move |db| {
            db.licenses()?.lock(seat.license_id, noon())?;
            db.activations()?.insert(&seat)?;
            match number % 4 {
                0 => Ok(()),
                1 => Err(Fault::internal("gave up")),
                2 => db.activations()?.insert(&seat),
                _ => panic!("a bug in a job, on purpose"),
            }
        })
    };

    let pending: Vec<_> = (0..20).map(submit).collect();
    let succeeded: Vec<_> = (0..)
        .zip(pending)
        .filter_map(|(number, job)| job.wait().is_ok().then_some(number))
        .collect();

    assert_eq!(succeeded, [0, 4, 8, 12, 16]);
    let machines: Vec<_> = subject
        .seats(&license)
        .into_iter()
        .map(|view| view.activation.machine_id)
        .collect();
    assert_eq!(machines, ["16", "12", "8", "4", "0"]);
    assert_eq!(subject.find(&license).unwrap().activation_count, 5);
}

fn a_job_that_meets_a_taken_key_stores_nothing(subject: &Subject) {
    subject.add_license("TAKEN");
    let drafts = ["EARLIER", "BESIDE", "TAKEN"].map(|key| subject.draft(key));

    let result = subject.write_with(&drafts, |db, drafts| {
        let _ = db.licenses()?.insert(&drafts[..1])?;
        db.licenses()?.insert(&drafts[1..])
    });

    assert_eq!(result, Err(KeyTaken));
    assert_eq!(drafts.map(|draft| subject.find(&draft)), [None, None, None]);
}

fn a_job_cannot_go_on_after_a_taken_key(subject: &Subject) {
    subject.add_license("TAKEN");
    let [taken, later] = ["TAKEN", "LATER"].map(|key| [subject.draft(key)]);
    let later_license = later[0].clone();

    let job = storage::run(&subject.cx, Mode::Write, move |db| {
        let _ = db.licenses()?.insert(&taken)?;
        db.licenses()?.insert(&later)
    });

    assert!(job.wait().is_err());
    assert_eq!(subject.find(&later_license), None);
}

fn a_noted_sighting_is_stored_soon(subject: &Subject) {
    let license = subject.add_license("one");
    let held = subject.add_seat(seat(&license, "a"));

    subject.storage.note_seen(Sighting::new(held.id, hours(1)));

    eventually("the sighting is stored", || {
        subject.seats(&license)[0].last_seen_at == hours(1)
    });
}

fn a_lock_is_held_by_one_write_at_a_time(subject: &Subject) {
    assert_writes_take_turns(subject, |_| false);
}

fn a_shared_lock_waits_for_one_that_is_not(subject: &Subject) {
    assert_writes_take_turns(subject, |number| number == 0);
}

fn a_write_can_take_its_own_lock_again(subject: &Subject) {
    let name = Digest::of(&["name"]);

    let job = storage::run(&subject.cx, Mode::Write, move |db| {
        db.locks()?.lock(name)?;
        db.locks()?.lock(name)
    });

    assert_eq!(job.wait(), Ok(()));
}

fn assert_writes_take_turns(subject: &Subject, is_shared: fn(usize) -> bool) {
    let is_held = Arc::new(AtomicBool::new(false));

    let met_another = at_once(4, |number| {
        subject.write_with(&is_held, move |db, is_held| {
            let name = Digest::of(&["name"]);
            if is_shared(number) {
                db.locks()?.lock_shared(name)?;
            } else {
                db.locks()?.lock(name)?;
            }

            let was_held = is_held.swap(true, Ordering::SeqCst);
            std::thread::sleep(Duration::from_millis(100));
            is_held.store(false, Ordering::SeqCst);
            Ok(was_held)
        })
    });

    assert_eq!(met_another, [false; 4]);
}
