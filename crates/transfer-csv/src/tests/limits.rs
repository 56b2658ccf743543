//! Files that are far larger in some way than any real one.

use domain::transfer::SeatRecord;

use super::*;

#[test]
fn a_row_of_too_many_cells_is_refused() {
    assert_refused(
        format!("key,name\n{}\n", ",".repeat(3 << 20)),
        "row 2: it has too many cells",
    );
}

#[test]
fn keys_that_are_all_on_one_line_are_too_many_cells() {
    assert_refused("AAAA-1111,".repeat(300_000), "row 1: it has too many cells");
}

#[test]
fn a_key_with_very_many_machines_is_read_from_our_export() {
    let mut record = read("AAAA-1111\n").unwrap().remove(0);
    record.seats = (0..20_000)
        .map(|n| SeatRecord::new(format!("machine-{n}"), now()))
        .collect();

    let file = Csv.write(&[record], true).unwrap();

    assert!(file.len() > 2 << 20);
    assert_eq!(read(file).unwrap()[0].seats.len(), 20_000);
}

#[test]
fn all_the_columns_that_a_spreadsheet_has_are_not_too_many() {
    let commas = ",".repeat(16_383);

    assert_eq!(
        read(format!("key{commas}\nAAAA-1111{commas}\n"))
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn a_cell_that_is_too_long_is_refused() {
    let list = "1,".repeat(1 << 20);

    assert_refused(
        format!("key,metadata\nA1,\"[{list}1]\"\n"),
        "row 2: a cell is too long",
    );
}

#[test]
fn no_message_repeats_more_than_the_start_of_a_cell() {
    let long = format!("{}\nsecond line", "x".repeat(100_000));

    for heading in [
        "status",
        "expires_at",
        "seats",
        "trial",
        "entitlements",
        "activations",
        "Zustand",
    ] {
        let message = match read(format!("key,{heading}\nA1,\"[{long}\"\n")) {
            Err(message) => message,
            Ok(_) => panic!("{heading} was read"),
        };

        assert!(message.len() < 400, "{heading}: {} bytes", message.len());
        assert!(!message.contains('\n'), "{message}");
    }
}

#[test]
fn a_letter_that_lies_across_two_pieces_of_a_long_line_is_still_utf8() {
    let rows: String = (0..60_000).map(|n| format!("K{n},ééééééééé\r")).collect();

    for start in ["key,name\r", "key,name \r"] {
        let (records, notes) =
            read_with(format!("{start}{rows}"), &ReadOptions::default()).unwrap();

        assert_eq!(records.len(), 60_000);
        assert_eq!(notes.warnings, [""; 0]);
    }
}
