//! Text that must not become a key.

use super::*;

fn keys(file: &str) -> Vec<String> {
    let records = read(file).unwrap();
    records
        .iter()
        .map(|record| record.key.expose().to_owned())
        .collect()
}

#[test]
fn a_cell_that_holds_more_or_other_than_a_key_is_refused_with_its_row() {
    for (cell, cause) in [
        ("2. BBBB-2222-BBBB", "number or bullet"),
        ("2)BBBB-2222-BBBB", "number or bullet"),
        ("• BBBB-2222-BBBB", "number or bullet"),
        ("BBBB-2222-BBBB bo@example.com", "e-mail address"),
        ("BBBB-2222-BBBB (refunded)", "more than a key"),
        ("BBBB-2222, CCCC-3333", "several keys"),
        ("BBBB2222\nCCCC3333", "several keys"),
        ("BBBB-2222 / CCCC-3333", "several keys"),
        ("<td>BBBB-2222</td>", "markup"),
        ("****-****-2222", "masked"),
        ("--------------------------a1b2c3d4--", "--data-binary"),
        ("@keys2.csv", "a file's name"),
        ("BBBB-2222/CCCC-3333", "several keys"),
        ("~~BBBB-2222~~", "struck through"),
        ("2025-01-01", "is a date"),
        ("Refunded:", "a word among the keys"),
        ("Batch 2", "a word among the keys"),
    ] {
        let file = format!("AAAA-1111\n\"{cell}\"\nDDDD-4444\n").replace("AAAA", "key\nAAAA");

        assert_refused(&file, "row 3");
        assert_refused(&file, cause);
    }
}

#[test]
fn keys_of_many_shapes_are_not_junk() {
    for key in [
        "AAAA BBBB 1111 2222",
        "12345678 ABCDEFGH 12345678",
        "{0A1B2C3D-4E5F-6A7B-8C9D-0E1F2A3B4C5D}",
        "sk_a9+b<c=;d>Kq|7Zr@m",
        "12.345.678.901",
        "key/eyJhIjoxfQ.c2lnbmF0dXJl",
        "qwertyuio",
    ] {
        assert_eq!(keys(&format!("key\nAAAA-1111\n{key}\nDDDD-4444\n"))[1], key);
    }
}

#[test]
fn a_placeholder_is_skipped() {
    for cell in ["N/A", "NULL", "-", "tbd", "(none)", "XXXX-XXXX", "?"] {
        assert_eq!(
            keys(&format!("key,email\n{cell},a@example.com\nAAAA-1111,\n")),
            ["AAAA-1111"],
            "{cell}"
        );
    }
}

#[test]
fn a_heading_above_a_list_is_reported_as_a_title() {
    for heading in ["promo_code", "REDEEM-CODES", "Gutschein", "voucher_no"] {
        let file = format!("{heading}\nAAAA-1111-AAAA\nBBBB-2222-BBBB\n");

        assert_eq!(keys(&file).len(), 2, "{heading}");
        assert_warns(&file, &format!("`{heading}` was taken for a title"));
    }
}

#[test]
fn a_first_key_without_a_digit_is_a_key() {
    for first in ["ZXCVBNMASDFG", "zxcvbnmasdfg"] {
        assert_eq!(
            keys(&format!("{first}\nA1B2C3D4E5F6\nG7H8J9K0L1M2\n")).len(),
            3
        );
    }
}

#[test]
fn a_title_or_label_that_calls_keys_dead_stops_the_import() {
    for file in [
        "Refunded keys\nAAAA-1111\n",
        "Revoked in 2025,\nkey,email\nAAAA-1111,\n",
        "AAAA-1111\n# refunded:\nBBBB-2222\n",
        "key,name\nAAAA-1111,Ada\n,REFUNDED\nBBBB-2222,Bo\n",
    ] {
        assert_refused(file, "may mean that keys do not work");
    }
}

#[test]
fn such_a_title_only_draws_a_warning_above_keys_that_have_states() {
    assert_warns(
        "All keys with the refunded\nkey,status\nA1,active\n",
        "may mean that keys do not work",
    );
}

#[test]
fn the_same_header_again_is_skipped_and_another_is_refused() {
    assert_eq!(
        keys("key,name\nA1,Ada\nKEY,Name\nLicense Key\nB2,Bo\n"),
        ["A1", "B2"]
    );

    for header in ["key,expires", "name,key"] {
        assert_refused(
            format!("key,name\nA1,Ada\n{header}\nB2,2020-01-01\n"),
            "row 3: it is the header of a second table",
        );
    }
}

#[test]
fn a_table_in_markdown_is_read() {
    assert_eq!(keys("| Key |\n|---|\n| AAAA-1111 |\n"), ["AAAA-1111"]);
}

#[test]
fn keys_above_a_header_are_not_dropped() {
    assert_refused(
        "AAAA-1111\nkey\nBBBB-2222\n",
        "row 1: `AAAA-1111` looks like a key",
    );
}

#[test]
fn row_numbers_and_editions_are_not_taken_for_keys() {
    assert_refused(
        "Key,Token\n1,AAAA-1111\n2,BBBB-2222\n",
        "do not look like keys",
    );
    assert_refused(
        "License,Token\nPro,AAAA-1111\nBasic,BBBB-2222\n",
        "do not look like keys",
    );
}

#[test]
fn a_vague_heading_counts_only_where_there_is_no_better() {
    assert_eq!(keys("Code,Email\nAAAA-1111,a@example.com\n"), ["AAAA-1111"]);
    assert_eq!(keys("Code,Serial\nSPRING,AAAA-1111\n"), ["AAAA-1111"]);
}

#[test]
fn documents_that_are_not_csv_are_named() {
    for (file, what) in [
        ("{\\rtf1\\ansi AAAA-1111\\\nBBBB-2222}", "rich text"),
        ("\u{FEFF}\n<!doctype HTML>\n<p>Sign in\n", "web page"),
        ("<table><tr><td>AAAA-1111</td></tr></table>\n", "web page"),
        (
            "--abc\r\nContent-Disposition: form-data\r\n\r\nAAAA-1111\r\n--abc--\r\n",
            "--data-binary",
        ),
    ] {
        assert_refused(file, what);
    }
}

#[test]
fn lines_that_curl_has_glued_together_are_refused() {
    for file in [
        CLEAN,
        "AAAA-1111\nBBBB-2222\n",
        "A1B2C3D4E5F6\nG7H8J9K0L1M2\n",
        "key\nA1B2C3D4E5F6G7H8J9\nK0L1M2N3P4Q5R6S7T8\n",
    ] {
        assert_refused(file.replace('\n', ""), "--data-binary");
    }
}

#[test]
fn one_key_without_a_line_break_is_a_key() {
    assert_eq!(keys("AAAA-1111-BBBB-2222"), ["AAAA-1111-BBBB-2222"]);
}
