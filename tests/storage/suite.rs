//! What the ports for licenses, activations and events promise, whichever adapter is behind them.

use domain::activation::{Activation, ActivationView, MachineId, Sighting};
use domain::catalog::Item;
use domain::event::{Event, EventFilter, EventType};
use domain::license::{KeyTaken, License, LicenseKey, PresentedKey};
use domain::storage::{self, Mode, Repositories};
use domain::time::Time;
use domain::{Context, Fault, PageRequest};
use uuid::Uuid;

use crate::support::at_once;

/// An adapter, and an item that licenses in it may belong to.
pub(super) struct Subject {
    pub(super) cx: Context,
    pub(super) item: Item,
}

fn noon() -> Time {
    "2040-06-26T12:00:00Z".parse().unwrap()
}

fn machine(id: &str) -> MachineId {
    MachineId::new("machine_id", id.into()).unwrap()
}

fn seat(license: &License, machine: &str) -> Activation {
    Activation::new(Uuid::now_v7().into(), license.id, machine.into(), noon())
}

impl Subject {
    /// Runs `work` as one job, on a copy of `with`.
    fn run<W: Clone + Send + 'static, T: Send + 'static>(
        &self,
        mode: Mode,
        with: &W,
        work: fn(&mut dyn Repositories, &W) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let with = with.clone();
        storage::run(&self.cx, mode, move |db| work(db, &with)).wait()
    }

    fn draft(&self, key: &str) -> License {
        License::new(
            Uuid::now_v7().into(),
            LicenseKey::new(key).unwrap(),
            self.item.project_id,
            self.item.id,
            noon(),
        )
    }

    fn add(&self, license: License) -> License {
        let inserted = self
            .run(Mode::Write, &license, |db, it| db.licenses()?.insert(std::slice::from_ref(it)));
        assert_eq!(inserted, Ok(Ok(())));
        license
    }

    fn find(&self, license: &License) -> Option<License> {
        self.run(Mode::Lookup, &license.id, |db, id| db.licenses()?.find(*id, noon())).unwrap()
    }

    fn seats(&self, license: &License, page: PageRequest) -> Vec<Activation> {
        self.views(license, page).into_iter().map(|view| view.activation).collect()
    }

    fn views(&self, license: &License, page: PageRequest) -> Vec<ActivationView> {
        self.run(Mode::Read, &(license.id, page), |db, (id, page)| {
            db.activations()?.list(*id, *page, noon())
        })
        .unwrap()
    }

    fn add_seat(&self, seat: Activation) -> Activation {
        self.run(Mode::Write, &seat, |db, seat| db.activations()?.insert(seat)).unwrap();
        seat
    }
}

pub(super) fn a_license_comes_back_as_it_was_stored(subject: &Subject) {
    let mut license = subject.draft("Clé-0001");
    assert_eq!(subject.find(&license), None);
    license.order_id = Some("order-1".into());
    license.settings.email = Some("Ada@example.com".into());
    license.settings.metadata = Some(r#"{"a": 1}"#.into());
    license.settings.terms.max_activations = Some(2_000_000_000);
    let terms = &mut license.settings.terms;
    (terms.expires_at, terms.updates_until) = (Some(noon()), Some(Time::UNIX_EPOCH));
    (terms.grace_days, terms.lease_seconds, terms.offline_days) = (Some(1), Some(2), Some(3));
    (terms.max_uses, terms.uses, terms.trial) = (Some(1 << 50), 1 << 40, true);
    terms.entitlements = Some(vec!["a, \"b\"".into()]);
    license.trial_machine = Some("a".into());
    let mut license = subject.add(license);
    assert_eq!(subject.find(&license).as_ref(), Some(&license));

    license.settings = Default::default();
    license.settings.name = Some("Ada".into());
    (license.revoked_at, license.suspended_at, license.rotated_at) =
        (Some(noon()), Some(noon()), Some(noon()));
    subject.run(Mode::Write, &license, |db, license| db.licenses()?.update(license)).unwrap();
    let typed = PresentedKey::new("CLÉ OOOI").unwrap().digest();
    assert_eq!(
        subject.run(Mode::Lookup, &typed, |db, key| db.licenses()?.find_by_key(*key, noon())),
        Ok(Some(license))
    );
}

pub(super) fn a_key_that_matches_another_is_taken(subject: &Subject) {
    subject.add(subject.draft("abc-1"));
    let batch = vec![subject.draft("new"), subject.draft("ABC I")];
    let undone = subject.run(Mode::Write, &batch, |db, batch| {
        assert_eq!(db.licenses()?.insert(batch)?, Err(KeyTaken));
        Err::<(), _>(Fault::internal("taken"))
    });
    assert_eq!((undone, subject.find(&batch[0])), (Err(Fault::internal("taken")), None));
}

pub(super) fn seats_are_counted_and_listed_newest_first(subject: &Subject) {
    let (license, other) = (subject.add(subject.draft("one")), subject.add(subject.draft("two")));
    let [a, mut b, c] = ["a", "b", "c"].map(|machine| subject.add_seat(seat(&license, machine)));
    subject.add_seat(seat(&other, "a"));
    b.label = Some("Desk".into());
    subject.run(Mode::Write, &b, |db, seat| db.activations()?.update(seat)).unwrap();
    assert_eq!(
        subject.seats(&license, PageRequest::new(Some(1), None).unwrap()),
        [c.clone(), b.clone()]
    );
    assert_eq!(
        subject.seats(&license, PageRequest::new(None, Some(b.id.into())).unwrap()),
        std::slice::from_ref(&a)
    );

    subject.run(Mode::Write, &a, |db, seat| db.activations()?.delete(seat)).unwrap();
    subject.run(Mode::Write, &license, |db, license| db.licenses()?.update(license)).unwrap();
    for (id, held) in [("a", None), ("b", Some(b)), ("B", None)] {
        let asked = (license.key.digest(), machine(id));
        let found = subject.run(Mode::Lookup, &asked, |db, (key, machine)| {
            db.activations()?.find_with_license(*key, machine, noon())
        });
        let (found, seat) = found.unwrap().unwrap();
        assert_eq!((found.activation_count, seat), (2, held));
    }
    for (owner, found) in [(license.id, Some(c.clone())), (other.id, None)] {
        assert_eq!(
            subject.run(Mode::Lookup, &(owner, c.id), |db, (owner, id)| db
                .activations()?
                .find_by_id(*owner, *id)),
            Ok(found)
        );
    }
}

pub(super) fn a_last_seen_time_only_moves_forward_and_ends_with_its_seat(subject: &Subject) {
    let license = subject.add(subject.draft("one"));
    let first = subject.add_seat(seat(&license, "a"));
    let later = noon() + chrono::TimeDelta::hours(1);
    let mark = |at| {
        let seen = [Sighting::new(first.id, at)];
        subject.run(Mode::Write, &seen, |db, seen| db.activations()?.mark_seen(seen)).unwrap();
        subject.views(&license, PageRequest::default())
    };
    assert_eq!(mark(Time::UNIX_EPOCH), [ActivationView::new(first.clone(), noon())]);
    assert_eq!(mark(later), [ActivationView::new(first.clone(), later)]);
    assert_eq!(mark(noon()), [ActivationView::new(first.clone(), later)]);

    subject.run(Mode::Write, &first, |db, seat| db.activations()?.delete(seat)).unwrap();
    assert_eq!(mark(later), []);
    let second = subject.add_seat(seat(&license, "a"));
    assert_eq!(mark(later), [ActivationView::new(second, noon())]);
}

/// The jobs are submitted together, so on SQLite they share commits.
pub(super) fn a_job_that_fails_stores_nothing(subject: &Subject) {
    let license = subject.add(subject.draft("one"));
    let submit = |n: u32| {
        let (id, seat) = (license.id, seat(&license, &n.to_string()));
        storage::run(&subject.cx, Mode::Write, move |db| {
            db.licenses()?.lock(id, noon())?;
            db.activations()?.insert(&seat)?;
            match n % 4 {
                0 => Ok(()),
                1 => Err(Fault::internal("gave up")),
                2 => db.activations()?.insert(&seat),
                _ => panic!("a bug in a job, on purpose"),
            }
        })
    };
    let pending: Vec<_> = (0..20).map(submit).collect();
    let stored: Vec<_> =
        (0..).zip(pending).filter_map(|(n, job)| job.wait().is_ok().then_some(n)).collect();
    assert_eq!(stored, [0, 4, 8, 12, 16]);
    let machines: Vec<_> = subject
        .seats(&license, PageRequest::default())
        .into_iter()
        .map(|it| it.machine_id)
        .collect();
    assert_eq!(machines, ["16", "12", "8", "4", "0"]);
    assert_eq!(subject.find(&license).unwrap().activation_count, 5);
}

pub(super) fn a_locked_license_is_changed_by_one_job_at_a_time(subject: &Subject) {
    let license = subject.add(subject.draft("one"));
    at_once(40, |n| {
        let add_one = subject.run(Mode::Write, &(n, license.clone()), |db, (n, license)| {
            let mut license = match n % 2 {
                0 => db.licenses()?.lock(license.id, noon())?.unwrap(),
                _ => db.licenses()?.lock_by_key(license.key.digest(), noon())?.unwrap(),
            };
            *license.settings.terms.max_activations.get_or_insert(0) += 1;
            db.licenses()?.update(&license)
        });
        add_one.unwrap();
    });
    assert_eq!(subject.find(&license).unwrap().terms().max_activations, Some(40));
}

pub(super) fn events_are_filtered_and_listed_newest_first(subject: &Subject) {
    let license = subject.add(subject.draft("one"));
    let events = [EventType::KeyIssued, EventType::KeyRevoked, EventType::KeyIssued].map(|kind| {
        let mut event = Event::new(Uuid::now_v7().into(), kind, "tests".into(), noon());
        (event.project_id, event.license_id) = (Some(license.project_id), Some(license.id));
        event.data =
            serde_json::from_str(r#"{"a": null, "b": true, "c": 7, "d": "é", "e": ["f"]}"#)
                .unwrap();
        event
    });
    subject.run(Mode::Write, &events, |db, events| db.events()?.append(events)).unwrap();
    let list = |filter| {
        subject.run(Mode::Read, &filter, |db, filter| {
            db.events()?.list(*filter, PageRequest::default())
        })
    };
    let mut filter = EventFilter::default();
    (filter.license_id, filter.kind) = (Some(license.id), Some(EventType::KeyIssued));
    assert_eq!(list(filter), Ok(vec![events[2].clone(), events[0].clone()]));
    filter.project_id = Some(Uuid::nil().into());
    assert_eq!(list(filter), Ok(Vec::new()));
}

pub(super) fn a_lapsed_seat_is_counted_nowhere(subject: &Subject) {
    let mut license = subject.draft("one");
    license.settings.terms.lease_seconds = Some(60);
    let license = subject.add(license);
    let [lapsed, live] = [0, 1].map(|seconds| {
        let mut seat = seat(&license, &seconds.to_string());
        seat.lapses_at = Some(noon() + chrono::TimeDelta::seconds(seconds));
        subject.add_seat(seat)
    });
    let with_lapsed =
        || subject.run(Mode::Read, &(), |db, ()| db.activations()?.licenses_with_lapsed(noon(), 9));
    assert_eq!(with_lapsed(), Ok(vec![license.id]));
    for removed in [vec![lapsed], vec![]] {
        assert_eq!(subject.find(&license).unwrap().activation_count, 1);
        assert_eq!(subject.seats(&license, PageRequest::default()), std::slice::from_ref(&live));
        assert_eq!(
            subject.run(Mode::Write, &license.id, |db, id| db
                .activations()?
                .delete_lapsed(*id, noon())),
            Ok(removed)
        );
    }
    assert_eq!(with_lapsed(), Ok(vec![]));
}

pub(super) fn a_replaced_key_stays_taken(subject: &Subject) {
    let mut license = subject.add(subject.draft("old"));
    let old = std::mem::replace(&mut license.key, LicenseKey::new("new").unwrap()).digest();
    let replaced = subject.run(Mode::Write, &(license.clone(), old), |db, (it, old)| {
        db.licenses()?.replace_key(it, *old)
    });
    assert_eq!(replaced, Ok(Ok(())));
    let find =
        |key| subject.run(Mode::Lookup, &key, |db, key| db.licenses()?.find_by_key(*key, noon()));
    assert_eq!((find(old), find(license.key.digest())), (Ok(None), Ok(Some(license))));
    let undone = subject.run(Mode::Write, &[subject.draft("OLD")], |db, batch| {
        db.licenses()?.insert(batch)?.map_err(|KeyTaken| Fault::internal("taken"))
    });
    assert_eq!(undone, Err(Fault::internal("taken")));
}

pub(super) fn a_job_that_meets_a_taken_key_stores_nothing(subject: &Subject) {
    subject.add(subject.draft("TAKEN"));
    let drafts = ["EARLIER", "BESIDE", "TAKEN"].map(|key| subject.draft(key));

    let result = subject.run(Mode::Write, &drafts, |db, drafts| {
        let _ = db.licenses()?.insert(&drafts[..1])?;
        db.licenses()?.insert(&drafts[1..])
    });

    assert_eq!(result, Ok(Err(KeyTaken)));
    assert_eq!(drafts.map(|draft| subject.find(&draft)), [None, None, None]);
}

pub(super) fn a_job_cannot_go_on_after_a_taken_key(subject: &Subject) {
    subject.add(subject.draft("TAKEN"));
    let drafts = ["TAKEN", "LATER"].map(|key| subject.draft(key));

    let result = subject.run(Mode::Write, &drafts, |db, drafts| {
        let _ = db.licenses()?.insert(&drafts[..1])?;
        db.licenses()?.insert(&drafts[1..])
    });

    assert!(result.is_err());
    assert_eq!(subject.find(&drafts[1]), None);
}
