//! Dates and numbers.

use domain::time;

use crate::{dates, values};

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
        "2040-06-26 25:00 PM",
        "2040-06-26 13:05 +99",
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

    for text in ["3.5", "3.000", "3.125", "-2", "1,20", "three"] {
        assert!(values::whole::<u32>(text, b',').is_err(), "{text}");
    }
}

#[test]
fn a_spreadsheets_number_for_a_date_is_named_with_or_without_a_time() {
    for text in ["51313", "51313.5", "51313,25"] {
        assert!(
            parse_date(text)
                .unwrap_err()
                .contains("a spreadsheet's number"),
            "{text}"
        );
    }
}
