//! What holds for any file.

use domain::license::{LicenseKey, Status};
use domain::transfer::SeatRecord;
use proptest::option::of;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::dates;

fn awkward_text() -> impl Strategy<Value = String> {
    prop_oneof![
        "[-=+@' \t\r\n\",;a1é\u{200B}]{0,6}",
        "\\PC{0,12}",
        "(Total|key|null|# x|1\\.2E\\+15|=\"1\")"
    ]
}

fn moment() -> impl Strategy<Value = Time> {
    (0..250_000_000_000_i64).prop_map(|seconds| Time::from_timestamp(seconds, 0).unwrap())
}

prop_compose! {
    fn seat()(machine in awkward_text(), label in of(awkward_text()), times in [moment(), moment()], ends in [of(moment()), of(moment())]) -> SeatRecord {
        let mut seat = SeatRecord::new(machine, times[0]);
        seat.label = label;
        seat.last_seen_at = times[1];
        seat.lapses_at = ends[0];
        seat.locked_until = ends[1];
        seat
    }
}

prop_compose! {
    fn record()(
        key in awkward_text().prop_filter_map("folds to nothing", |text| LicenseKey::new(&text).ok()),
        status in prop::sample::select(Status::ALL),
        [name, order, machine, note] in [of(awkward_text()), of(awkward_text()), of(awkward_text()), of(awkward_text())],
        email in of("[-=+@'a]{1,3}@example\\.com"),
        (created_at, expiry, updates) in (moment(), of(moment()), of(moment())),
        (counts, max_uses, uses, trial) in any::<([Option<u32>; 4], Option<u64>, u64, bool)>(),
        entitlements in of(prop::collection::vec(awkward_text(), 0..3)),
        seats in prop::collection::vec(seat(), 0..3),
    ) -> KeyRecord {
        let mut record = KeyRecord::new(key, created_at);
        record.status = status;
        record.order_id = order;
        record.trial_machine = machine;
        record.seats = seats;

        record.settings.name = name;
        record.settings.email = email;
        record.settings.metadata = note.map(|note| serde_json::json!({"note": note}).to_string());

        let terms = &mut record.settings.terms;
        [terms.max_activations, terms.grace_days, terms.lease_seconds, terms.offline_days] = counts;
        terms.expires_at = expiry;
        terms.updates_until = updates;
        terms.entitlements = entitlements;
        terms.max_uses = max_uses;
        terms.uses = uses;
        terms.trial = trial;
        record
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn an_export_reads_back_exactly_and_holds_no_formula(records in prop::collection::vec(record(), 0..5)) {
        let file = Csv.write(&records, true).unwrap();
        for row in csv::Reader::from_reader(file.as_slice()).records() {
            prop_assert!(row.unwrap().iter().all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t', '\r'])));
        }

        prop_assert_eq!(read(file), Ok(records));
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_with_a_cause(edits in prop::collection::vec((0..CLEAN.len(), any::<u8>()), 0..8), noise: Vec<u8>) {
        let mut damaged = CLEAN.as_bytes().to_vec();
        for (index, byte) in edits {
            damaged[index] = byte;
        }

        for file in [damaged, noise] {
            match read(file) {
                Ok(records) => prop_assert!(records.iter().all(|it| !it.key.expose().is_empty())),
                Err(cause) => prop_assert!(cause.len() > 10),
            }
        }
    }

    #[test]
    fn any_date_that_is_read_is_read_the_same_once_written(text in "([0-9]{1,13}|[-/.: ,+TZ年é]|jun|pm|utc){0,12}") {
        if let Ok(Some(read)) = dates::parse(&text, dates::proven_order(&text), time::end_of)
            && let Ok(checked) = time::parse_end("date", &time::format(read))
        {
            prop_assert_eq!(dates::parse(&time::format(checked), None, time::end_of), Ok(Some(read)));
        }
    }
}
