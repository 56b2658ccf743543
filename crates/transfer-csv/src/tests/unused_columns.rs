//! Columns that are not known, or that say different things.

use super::*;

fn with_column(heading: &str, values: &[&str]) -> String {
    let rows: String = values
        .iter()
        .enumerate()
        .map(|(n, value)| format!("KEY-{n},\"{value}\"\n"))
        .collect();
    format!("key,{heading}\n{rows}")
}

#[test]
fn a_column_that_may_stop_or_limit_a_key_is_named_with_its_flags() {
    for (heading, values, field) in [
        ("Lizenzstatus", &["xyz"][..], "status"),
        ("state", &["", "revoked"], "status"),
        ("Standing", &["Good", "Charged back"], "status"),
        ("Rubrik", &["aktiv", "gesperrt"], "status"),
        ("Type", &["Full", "Trial"], "status"),
        ("Notes", &["refunded", "", "active"], "status"),
        ("cancelled_at", &["", "2021-03-01"], "suspended"),
        ("isBanned", &["no", "yes"], "suspended"),
        ("Refund date", &["2021-03-01"], "revoked"),
        ("Betaald", &["TRUE", "FALSE"], "enabled"),
        ("Good through", &["someday"], "expires_at"),
        ("Slutdato", &["26.06.2041"], "expires_at"),
        ("Koniec", &["26 czerwca 2041"], "expires_at"),
        ("t2", &["2224328700"], "expires_at"),
        ("Term", &["12 months"], "valid_days"),
        ("Plan", &["Pro, yearly"], "valid_days"),
        ("Laufzeit", &["365"], "valid_days"),
        ("Number of PCs", &["2"], "max_activations"),
        ("Activations", &["2"], "max_activations"),
        ("Quantity", &["1", "4"], "max_activations"),
        ("Antall", &["unlimited"], "max_activations"),
        ("Variant", &["5 sites"], "max_activations"),
        ("Order (status)", &["held"], "status"),
        ("Customer (blocked)", &["yes"], "suspended"),
        ("Order", &["refunded"], "status"),
        ("Payment", &["PayPal", "refunded"], "status"),
        ("Payment status", &["paid", ""], "status"),
        ("Replaced by", &["KEY-77"], "suspended"),
        ("Purchased", &["1 year"], "valid_days"),
        ("Ablauf", &["12/2025"], "expires_at"),
        ("Last date", &["2021-03-01"], "expires_at"),
        ("Activations used", &["2/5"], "max_activations"),
        ("Credits", &["500"], "max_uses"),
    ] {
        let file = with_column(heading, values);

        assert_refused(&file, &format!("row 1: the column \"{heading}\" may hold"));
        assert_refused(&file, &format!("--column \"{heading}={field}\""));
        assert_refused(&file, &format!("leave it out with --column \"{heading}=\""));
    }
}

#[test]
fn a_harmless_column_asks_nothing() {
    for (heading, values) in [
        ("Notes", &["call back on 2021-03-01", "5"][..]),
        ("Country", &["NO", "DE"]),
        ("State", &["CA", "New York", "ON", "OK"]),
        ("Price", &["20", "0"]),
        ("Amount paid", &["20"]),
        ("Zip code", &["10115"]),
        ("Phone", &["2224328700"]),
        ("Customer ID", &["7", "9"]),
        ("Company", &["Void Games"]),
        ("Order date", &["2021-03-01"]),
        ("Last seen", &["2021-03-01"]),
        ("Activation Count", &["2"]),
        ("Seats (used)", &["2"]),
        ("Payment status", &["paid", "Completed"]),
        ("Downloads", &["3", "12"]),
        ("Newsletter", &["yes", "no"]),
        ("Quantity", &["1", "1"]),
        ("Plan", &["Pro", "Basic"]),
        ("Favourite colour", &["green"]),
        ("Expires when", &["", "-"]),
        ("Pos", &["1", "2", "3", "4", "5"]),
    ] {
        let (records, notes) =
            read_with(with_column(heading, values), &ReadOptions::default()).unwrap();

        assert_eq!(records.len(), values.len());
        assert_eq!(notes.unused_columns, [heading]);
    }
}

#[test]
fn a_note_that_speaks_of_a_refund_draws_a_warning() {
    assert_warns(
        with_column("Notes", &["VIP", "was refunded in May"]),
        "`was refunded in May`",
    );
}

#[test]
fn so_does_a_name_that_speaks_of_one_and_a_limit_that_is_not_stated() {
    assert_warns(
        with_column("name", &["Ada", "Bo (REFUNDED)"]),
        "`Bo (REFUNDED)`",
    );
    assert_warns(
        with_column("seats", &["2", "n/a"]),
        "was taken for none (1 row)",
    );
}

#[test]
fn an_empty_cell_for_a_full_refund_does_not_cancel_a_refund() {
    let file = "key,Refunded,Fully Refunded\nA1,yes,\nB2,yes,no\n";

    assert_eq!(
        summary(&read(file).unwrap()),
        ["A1 revoked 9 - 0", "B2 active 9 - 0"]
    );
}

#[test]
fn one_telling_value_far_down_is_enough() {
    let mut values = vec!["fine"; 5000];
    values.push("revoked");

    assert_refused(with_column("Extra", &values), "such as `revoked`");
}

#[test]
fn a_row_is_judged_whichever_column_its_key_is_in() {
    assert_refused(
        "Key,Serial,Extra\nAAAA-1111,,\n,BBBB-2222,revoked\n",
        "such as `revoked`",
    );
}

#[test]
fn a_column_without_a_heading_or_with_an_unsafe_one_is_named_by_its_number() {
    assert_refused("key,,name\nA1,revoked,Ada\n", "--column \"#2=status\"");
    assert_refused("key,$(reboot)\nA1,revoked\n", "--column \"#2=status\"");
}

#[test]
fn only_the_chosen_products_rows_are_judged() {
    let mut options = ReadOptions::default();
    options.product = Some("Synth".into());

    let file = "key,product,Extra\nA1,Synth,\nB2,Drums,revoked\n";

    assert_eq!(read_with(file, &options).unwrap().0.len(), 1);
}

#[test]
fn a_count_of_activations_beside_their_limit_is_not_used() {
    let (records, notes) = read_with(
        "key,Activations,Max Activations\nA1,1,4\n",
        &ReadOptions::default(),
    )
    .unwrap();

    assert_eq!(summary(&records), ["A1 active 4 - 0"]);
    assert_eq!(notes.unused_columns, ["Activations"]);
}

#[test]
fn two_columns_that_disagree_are_both_named() {
    for (file, one, other) in [
        (
            "key,Status,Key Status\nA1,active,active\nB2,active,expired\n",
            "Status",
            "Key Status",
        ),
        (
            "key,Expiry,Valid until\nA1,,2021-03-01\n",
            "Valid until",
            "Expiry",
        ),
        ("key,Seats,Max devices\nA1,2,4\n", "Seats", "Max devices"),
        ("Key,Serial\n1,AAAA-1111\n2,BBBB-2222\n", "Key", "Serial"),
        (
            "key,email,Customer email\nA1,a@example.com,b@example.com\n",
            "email",
            "Customer email",
        ),
    ] {
        assert_refused(file, "two columns disagree");
        assert_refused(file, &format!("--column \"{one}=\""));
        assert_refused(file, &format!("--column \"{other}=\""));
    }
}

#[test]
fn two_columns_that_agree_are_one() {
    let file = "key,Status,Key Status,Seats,Max seats\nA1,Refunded,revoked,2,2.0\nB2,,expired,,\n";

    assert_eq!(
        summary(&read(file).unwrap()),
        ["A1 revoked 2 - 0", "B2 expired - - 0"]
    );
}

#[test]
fn a_spreadsheets_error_value_is_never_taken_for_nothing() {
    for heading in [
        "status",
        "seats",
        "expires_at",
        "email",
        "name",
        "revoked",
        "features",
        "Extra",
    ] {
        for value in ["#N/A", "#REF!", "#NV", "#WERT!", "Err:502", "#####"] {
            assert_refused(with_column(heading, &[value]), &format!("`{value}`"));
        }
    }
}

#[test]
fn a_date_of_revocation_revokes() {
    let file = "key,revoked_at\nA1,2021-03-01\nB2,\n";

    assert_eq!(
        summary(&read(file).unwrap()),
        ["A1 revoked 9 - 0", "B2 active 9 - 0"]
    );
}

#[test]
fn an_empty_cell_in_a_column_of_ticks_is_not_taken_for_yes() {
    assert_refused(
        "key,Active\nA1,x\nB2,\n",
        "row 3, column \"Active\": is empty",
    );
}

#[test]
fn stray_quotes_that_join_rows_are_refused() {
    assert_refused(
        "key,name,status\nA1,\"Al,active\nB2,Bo 6\",revoked\n",
        "spans lines that look like rows",
    );
}
