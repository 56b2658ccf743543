use std::io::Cursor;

use domain::license::{LicenseKey, Status, Terms};
use domain::time::{self, Time};
use domain::transfer::{
    DateOrder, FileNotes, KeyFileFormat, KeyRecord, ReadOptions, Row, SeatRecord,
};
use proptest::option::of;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Csv, dates, values};

fn now() -> Time {
    "2040-01-01T00:00:00Z".parse().unwrap()
}

fn read_with(
    file: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<(Vec<KeyRecord>, FileNotes), String> {
    let mut file = Csv
        .open(Box::new(Cursor::new(file.as_ref().to_vec())), options)
        .map_err(|it| it.to_string())?;

    let mut defaults = Terms::default();
    defaults.max_activations = Some(9);

    let mut records = Vec::new();
    while let Some((_, row)) = file
        .next_row(&defaults, now())
        .map_err(|it| it.to_string())?
    {
        if let Row::Key { record, .. } = row {
            records.push(*record);
        }
    }

    Ok((records, file.notes()))
}

fn read(file: impl AsRef<[u8]>) -> Result<Vec<KeyRecord>, String> {
    read_with(file, &ReadOptions::default()).map(|(records, _)| records)
}

/// Each key with its state, seat limit, expiry and number of seats.
fn summary(records: &[KeyRecord]) -> Vec<String> {
    let line = |it: &KeyRecord| {
        let terms = &it.settings.terms;
        let limit = terms.max_activations.map(|n| n.to_string());
        let expiry = terms.expires_at.map(time::format);
        format!(
            "{} {} {} {} {}",
            it.key.expose(),
            it.status,
            limit.unwrap_or("-".into()),
            expiry.unwrap_or("-".into()),
            it.seats.len()
        )
    };

    records.iter().map(line).collect()
}

const CLEAN: &str = "key,email,name,status,max_activations,expires_at\n\
    AAAA-1111,ada@example.com,Renée Müller,active,1000,2040-06-26\nBBBB-2222,,\"Lind, \"\"Bo\"\"\",revoked,,\n";

#[test]
fn a_clean_file_is_read() {
    let clean = read(CLEAN).unwrap();

    assert_eq!(
        summary(&clean),
        [
            "AAAA-1111 active 1000 2040-06-26T23:59:59Z 0",
            "BBBB-2222 revoked - - 0"
        ]
    );
    assert_eq!(clean[1].settings.name.as_deref(), Some("Lind, \"Bo\""));
}

#[test]
fn ordinary_variations_read_as_the_clean_file_does() {
    let clean = read(CLEAN).unwrap();
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
    };
    let european = "sep=;\r\nLicense keys;;\r\n;;\r\n KEY ;E-Mail;Name;Status;Max Activations;Expires At;\r\n\
        AAAA-1111 ;ada@example.com;Renée Müller;Active;1.000;26.06.2040;\r\n\r\nBBBB-2222;n/a;\"Lind, \"\"Bo\"\"\";REVOKED;unlimited;never\r\nTotal;;\r\n";
    let variations = [
        format!("\u{FEFF}{CLEAN}").into_bytes(),
        utf16(u16::to_le_bytes, &format!("\u{FEFF}{CLEAN}")),
        utf16(u16::to_be_bytes, CLEAN),
        encoding_rs::WINDOWS_1252.encode(european).0.into_owned(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace(',', "\t").replace("\t ", ", ").into_bytes(),
        CLEAN
            .replace(",\"L", ", \"L")
            .replace("1000", "\"1,000.00\"")
            .trim_end()
            .into(),
    ];

    for file in variations {
        assert_eq!(
            read(&file).as_ref(),
            Ok(&clean),
            "{}",
            String::from_utf8_lossy(&file)
        );
    }
}

#[test]
fn a_cyrillic_code_page_is_recognised() {
    let russian = "key,name\nAAAA-1111,Иван Петрович Сидоров\n";
    assert_eq!(
        read(encoding_rs::WINDOWS_1251.encode(russian).0),
        read(russian)
    );
}

#[test]
fn a_list_has_no_header_unless_it_looks_like_one() {
    for above in [
        "",
        "key\n",
        "Serial Number\n",
        "2 keys\n",
        "Customers of 2026\n\n",
        "# from the old shop\n",
    ] {
        let records = read(format!("{above}WXYZ-ABCD\n\nold_Key.0042 \n")).unwrap();
        assert_eq!(
            summary(&records),
            ["WXYZ-ABCD active 9 - 0", "old_Key.0042 active 9 - 0"],
            "{above}"
        );
    }
}

#[test]
fn a_header_alone_draws_a_warning() {
    let (records, notes) = read_with(CLEAN.replace('\n', ""), &ReadOptions::default()).unwrap();

    assert!(records.is_empty(), "{notes:?}");
    assert!(notes.warnings[0].contains("no rows"), "{notes:?}");
}

fn parse_date(text: &str) -> Result<Option<String>, String> {
    let parsed = dates::parse(text, dates::proven_order(text), time::end_of)?;
    Ok(parsed.map(time::format))
}

#[test]
fn dates_and_times_have_many_spellings() {
    for text in [
        "2040/6/26",
        "20400626",
        "26.6.40",
        "6/26/2040",
        "26-Jun-40",
        "Tuesday, June 26th, 2040",
        "26 june 2040",
    ] {
        assert_eq!(
            parse_date(text),
            Ok(Some("2040-06-26T23:59:59Z".into())),
            "{text}"
        );
    }

    for text in [
        "2040-06-26 13:05:00",
        "2040-06-26T15:05:00.250+02:00",
        "6/26/2040 1:05 PM",
        "2040-06-26 08:05 -0500",
        "2224328700",
    ] {
        assert_eq!(
            parse_date(text),
            Ok(Some("2040-06-26T13:05:00Z".into())),
            "{text}"
        );
    }
}

#[test]
fn an_impossible_or_unclear_date_is_refused() {
    for text in [
        "2040-02-30",
        "June 2040",
        "2040-06-26 13:05 PST",
        "51313",
        "40-06-26",
        "27-06-15",
    ] {
        assert!(parse_date(text).is_err(), "{text}");
    }
}

#[test]
fn only_whole_numbers_are_read_in_their_many_spellings() {
    assert_eq!(
        ["3", "3.0", "3,00", "1 200", "1,200", "1'200"].map(|text| values::whole(text, b',')),
        [3_u32, 3, 3, 1200, 1200, 1200].map(Ok)
    );
    assert_eq!(
        ["3E+00", "３"].map(|text| values::whole(text, b',')),
        [Ok(3_u32), Ok(3)]
    );

    for text in ["3.5", "3.000", "-2", "1,20", "three"] {
        assert!(values::whole::<u32>(text, b',').is_err(), "{text}");
    }
}

#[test]
fn two_spellings_of_a_product_are_one_product() {
    let records = read("key,product\nA1,Café\nB2,CAFE\u{301}").unwrap();

    assert_eq!(records.len(), 2);
}

#[test]
fn one_date_or_the_seller_settles_the_order_of_all() {
    let file = "key,expires_at\nA1,03/04/2040\n";
    assert_eq!(
        summary(&read(format!("{file}B2,04/25/2040")).unwrap())[0],
        "A1 active 9 2040-03-04T23:59:59Z 0"
    );

    let mut options = ReadOptions::default();
    options.date_order = Some(DateOrder::DayFirst);
    assert_eq!(
        summary(&read_with(file, &options).unwrap().0),
        ["A1 active 9 2040-04-03T23:59:59Z 0"]
    );
}

#[test]
fn what_cannot_be_read_safely_is_refused_with_its_place_and_remedy() {
    for (file, message) in [
        (
            &b"key,expires_at\n\nA1,03/04/2040"[..],
            "row 3, column \"expires_at\": day and month cannot be told apart",
        ),
        (
            b"key,Expiry\nA1,13/04/2040\nB2,04/13/2040",
            "row 3, column \"Expiry\": some dates have the day first",
        ),
        (
            b"Key\r\nA1\r\n1.23E+15",
            "row 3, column \"Key\": `1.23E+15` has been rounded",
        ),
        (b"PK\x03\x04", "this is a workbook"),
        (br#"{"file": "A1"}"#, "this is JSON"),
        (b"key,name\nA1,\"Bo\nB2,Al", "row 2: a quote"),
        (b"key,name\nA1,\"Bo\nB2,\"Al", "row 2: a quote"),
        (b"key,name\nA1,Lind, Bo", "row 2: it has more cells"),
        (b"A1,ada@example.com", "row 1: the file has several columns"),
        (b"key,email,E-Mail\nA1,,", "row 1: two columns"),
        (
            b"key,status\nA1,cancelled",
            "row 2, column \"status\": `cancelled` is not a known state",
        ),
        (
            b"key,name\nA1,\xC3\xA9\nB2,\xE9",
            "row 3: this is not UTF-8",
        ),
        (
            b"key,product\nA1,Synth\nB2,Drums",
            "the file holds several products: \"Drums\", \"Synth\"",
        ),
        (b" \n", "the file is empty"),
    ] {
        assert!(
            read(file).unwrap_err().starts_with(message),
            "{:?} should be {message}",
            read(file)
        );
    }
}

#[test]
fn gumroad_is_known_by_its_header() {
    let gumroad = "Purchase ID,Item Name,Purchase Email,Buyer Email,Refunded?,Fully Refunded?,Disputed?,Dispute Won?,License Key,Access Revoked?,License Key Enabled?,License Key\n\
        1,Synth,a@example.com,,1,0,0,0,PARTLY,0,1,x\n2,Synth,,b@example.com,1,1,0,0,FULLY,0,1,\n3,Synth,,,0,0,1,0,OPEN,0,1,\n\
        4,Synth,,,0,0,1,1,WON,0,1,\n5,Synth,,,0,0,0,0,OFF,0,0,\n6,Synth,,,0,0,0,0,GONE,1,1,\n7,Drums,,,0,0,0,0,OTHER,0,1,\n8,Synth,,,0,0,0,0,,0,,\nTotals,,,,,,,,,,,\n";
    let mut options = ReadOptions::default();
    options.product = Some("synth".into());

    let (records, notes) = read_with(gumroad, &options).unwrap();

    let states: Vec<_> = records.iter().map(|it| it.status.as_str()).collect();
    assert_eq!(notes.format, "Gumroad");
    assert_eq!(
        states,
        [
            "active",
            "revoked",
            "suspended",
            "active",
            "suspended",
            "revoked"
        ]
    );
    assert_eq!(records[1].settings.email.as_deref(), Some("b@example.com"));
    assert_eq!(records[1].order_id.as_deref(), Some("2"));
}

#[test]
fn woocommerce_is_known_by_its_header() {
    let woocommerce = "id,license_key,expires_at,valid_for,status,times_activated,times_activated_max\n\
        1,A1,2041-01-02 03:04:05,365,DELIVERED,1,2\n2,B2,,10,SOLD,,\n3,C3,,,INACTIVE,0,0\n";

    let (records, notes) = read_with(woocommerce, &ReadOptions::default()).unwrap();
    assert_eq!(
        summary(&records),
        [
            "A1 active 2 2041-01-02T03:04:05Z 0",
            "B2 active - 2040-01-11T00:00:00Z 0",
            "C3 suspended - - 0"
        ]
    );
    assert_eq!(notes.unused_columns, ["id", "times_activated"]);
}

#[test]
fn easy_digital_downloads_is_known_by_its_header() {
    let edd = "License ID,License Key,License Status,Expiration Date,Activation Limit,Activated URLs\n\
        1,A1,active,2224328700,2,\"a.example, b.example\"\n2,B2,inactive,0,0,\n3,C3,disabled,2040-06-26 13:05:00,1,a.example - c.example\n";
    let expected = [
        "A1 active 2 2040-06-26T13:05:00Z 2",
        "B2 active - - 0",
        "C3 suspended 1 2040-06-26T13:05:00Z 2",
    ];

    assert_eq!(summary(&read(edd).unwrap()), expected);
}

#[test]
fn a_name_that_starts_like_a_footer_is_not_taken_for_one() {
    let file = "name,key\nTotal Media,AAAA-1111\nSource Audio,BBBB-2222\nTotal,2";

    assert_eq!(read(file).unwrap().len(), 2);
}

#[test]
fn a_word_above_a_list_is_not_taken_for_a_key() {
    let records = read("LICENSE\nAAAA-1111").unwrap();

    assert_eq!(summary(&records), ["AAAA-1111 active 9 - 0"]);
}

#[test]
fn a_gumroad_buyers_answers_are_not_taken_for_fields() {
    let file = "Purchase Email,License Key,Seats,Active,Key\n,A1,0,no,C major";

    let (records, notes) = read_with(file, &ReadOptions::default()).unwrap();

    assert_eq!(summary(&records), ["A1 active 9 - 0"]);
    assert_eq!(notes.unused_columns.len(), 3);
}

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
