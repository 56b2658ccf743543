//! Tables and lists as people save them.

use domain::transfer::DateOrder;

use super::*;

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
    assert_warns("key,email\n", "no rows");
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
        (b"PK\x03\x04", "this is a workbook that cannot be read"),
        (b"\xD0\xCF\x11\xE0", "this is an old Excel workbook"),
        (br#"{"file": "A1"}"#, "this is JSON"),
        (b"key,name\nA1,\"Bo\nB2,Al", "row 2: a quote"),
        (b"key,name\nA1,\"Bo\nB2,\"Al", "row 2: a quote"),
        (b"key,name\nA1,Lind, Bo", "row 2: it has more cells"),
        (b"A1,ada@example.com", "row 1: the file has several columns"),
        (b"key,email,E-Mail\nA1,,", "row 1: two columns"),
        (
            b"key,status\nA1,dormant",
            "row 2, column \"status\": `dormant` is not a known state",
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
fn a_rounded_key_is_refused_in_any_of_the_columns_for_keys() {
    for first in ["", "n/a"] {
        assert_refused(
            format!("Key,Serial\nAAAA-1111,\n{first},1.23E+15\n"),
            "row 3, column \"Serial\": `1.23E+15` has been rounded",
        );
    }
}

#[test]
fn a_row_with_its_key_in_the_second_column_for_keys_is_no_footer() {
    let records = read("Name,Key,Serial\nAda,AAAA-1111,\nTotal Media,,BBBB-2222\n").unwrap();

    assert_eq!(records[1].key.expose(), "BBBB-2222");
}

#[test]
fn a_placeholder_beside_a_key_counts_as_an_empty_cell() {
    for rows in [
        "Ada,AAAA-1111-AAAA,\nTotal Media,_,BBBB-2222-BBBB",
        "Ada,AAAA-1111-AAAA,\nTotal Media,_,1.23E+15",
        ",_,AAAA-1111-AAAA\n,_,BBBB-2222-BBBB\n,_,Refunded\n,_,CCCC-3333-CCCC",
        ",AAAA-1111-AAAA,\n,_,Total",
        ",AAAA-1111-AAAA,\n,_,Serial",
        ",AAAA-1111-AAAA,\n,_,2 keys",
    ] {
        let outcome = |cell| {
            let file = format!("Name,Key,Serial\n{}", rows.replace('_', cell));
            read(file).map(|records| summary(&records))
        };

        assert_eq!(outcome("n/a"), outcome(""), "{rows}");
    }
}

#[test]
fn a_key_that_is_commented_out_in_another_key_column_is_skipped() {
    let records = read("Key,Serial\nAAAA-1111-AAAA,\n#,BBBB-2222-BBBB").unwrap();

    assert_eq!(records.len(), 1);
}

#[test]
fn a_fault_names_the_column_that_holds_the_key() {
    assert_refused(
        "Key,Serial\nAAAA-1111-AAAA,\n,BBBB-2222-BBBB CCCC-3333-CCCC",
        "row 3, column \"Serial\"",
    );
}
