//! What the seller says about columns and states.

use domain::license::Status;

use super::*;

const DANISH: &str = "Kode;Tilstand;Slutdato;Antal\nAAAA-1111;spærret;26.06.2041;4\n";
const ITS_COLUMNS: [&str; 4] = [
    "Kode=key",
    "tilstand=status",
    "Slutdato=expires_at",
    "#4=max_activations",
];

fn options(columns: &[&str], statuses: &[&str]) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.columns = columns.iter().map(|text| text.parse().unwrap()).collect();
    options.statuses = statuses.iter().map(|text| text.parse().unwrap()).collect();
    options
}

#[test]
fn a_file_in_another_language_is_read_as_the_seller_says() {
    let (records, _) = read_with(DANISH, &options(&ITS_COLUMNS, &["SPÆRRET=suspended"])).unwrap();

    assert_eq!(
        summary(&records),
        ["AAAA-1111 suspended 4 2041-06-26T23:59:59Z 0"]
    );
}

#[test]
fn each_refusal_on_the_way_there_gives_its_flag() {
    let refusal = |count| read_as(DANISH, &ITS_COLUMNS[..count]).unwrap_err();

    assert!(refusal(0).contains("--column \"HEADING=key\""));
    assert!(refusal(1).contains("--column \"Slutdato=expires_at\""));
    assert!(refusal(4).contains("--status \"spærret=STATE\""));
}

#[test]
fn a_column_can_be_left_out_even_if_it_is_known() {
    let file = "key,Status,a=b\nA1,revoked,4\n";

    assert_eq!(
        read_as(file, &["Status=", "a=b="]).unwrap(),
        ["A1 active 9 - 0"]
    );
}

#[test]
fn the_sellers_word_for_a_state_comes_before_ours() {
    let file = "key,status\nA1,inactive\nB2,\n";

    let (records, notes) =
        read_with(file, &options(&[], &["inactive=active", "=expired"])).unwrap();

    assert_eq!(summary(&records), ["A1 active 9 - 0", "B2 expired 9 - 0"]);
    assert_eq!(notes.warnings, [""; 0]);
}

#[test]
fn a_chosen_column_overrules_another_only_against_the_key() {
    let file = "key,Status,Key Status\nA1,active,revoked\n";

    assert_eq!(
        read_as(file, &["Key Status=status"]).unwrap(),
        ["A1 revoked 9 - 0"]
    );
    assert!(
        read_as(file, &["Status=status"])
            .unwrap_err()
            .contains("disagree")
    );
}

#[test]
fn days_of_validity_count_from_the_day_of_issue() {
    let file = "key,created_at,Dage\nA1,2021-03-01,10\nB2,,10\n";

    assert_eq!(
        read_as(file, &["Dage=valid_days"]).unwrap(),
        [
            "A1 active 9 2021-03-11T00:00:00Z 0",
            "B2 active 9 2040-01-11T00:00:00Z 0"
        ]
    );
}

#[test]
fn a_suggested_field_reads_the_value_that_it_was_suggested_for() {
    for (value, field, expected) in [
        ("$49.00", "suspended", "A1 suspended 9 - 0"),
        ("$0.00", "suspended", "A1 active 9 - 0"),
        ("re_3Nx9", "revoked", "A1 revoked 9 - 0"),
        ("❌", "enabled", "A1 suspended 9 - 0"),
        (
            "Pro (annual)",
            "valid_days",
            "A1 active 9 2040-12-31T00:00:00Z 0",
        ),
        (
            "12 months",
            "valid_days",
            "A1 active 9 2040-12-31T00:00:00Z 0",
        ),
        ("Single user", "max_activations", "A1 active 1 - 0"),
        ("Studio v2 - 5 sites", "max_activations", "A1 active 5 - 0"),
    ] {
        let read = read_as(
            &format!("key,Extra\nA1,{value}\n"),
            &[&format!("Extra={field}")],
        );

        assert_eq!(read.unwrap(), [expected], "{value}");
    }
}

#[test]
fn a_choice_that_does_not_fit_the_file_is_refused() {
    let file = "key,Name,Firma\nA1,Ada,Lind AB\n";

    for (columns, cause) in [
        (
            &["Zustand=status"][..],
            "no column is headed \"Zustand\"; the file has \"key\", \"Name\", \"Firma\"",
        ),
        (
            &["Firma=colour"],
            "`colour` is no field; a column can be one of key, email",
        ),
        (&["Firma=name", "Firma="], "named as two things"),
        (&["Firma=name", "Name=name"], "two columns"),
    ] {
        let message = read_as(file, columns).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }

    let message = read_with(file, &options(&[], &["x=revoked"])).unwrap_err();
    assert!(message.contains("no column is read as status"), "{message}");
}

#[test]
fn a_row_of_data_is_not_taken_for_a_header_whatever_the_seller_says() {
    let message = read_as("AAAA-1111,Ada\nBBBB-2222,Bo\n", &["#1=key"]).unwrap_err();

    assert!(message.contains("no header"), "{message}");
}

#[test]
fn the_outline_shows_a_file_that_is_refused() {
    let file = "key,status,Antal,City\nA1,dormant,4,Oslo\nB2,active,4,Bergen\n";

    let outline = Csv.outline(Box::new(Cursor::new(file)), &ReadOptions::default());

    let columns = &outline.columns;
    assert_eq!(
        Vec::from_iter(columns.iter().map(|it| it.field)),
        [Some("key"), Some("status"), None, None]
    );
    assert_eq!(
        Vec::from_iter(columns.iter().map(|it| it.is_unclear)),
        [false, false, true, false]
    );
    assert_eq!(columns[3].samples, ["Oslo", "Bergen"]);
    assert_eq!(
        outline.statuses,
        [
            ("dormant".into(), None),
            ("active".into(), Some(Status::Active))
        ]
    );
}
