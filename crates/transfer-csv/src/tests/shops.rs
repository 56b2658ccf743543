//! Other products' exports.

use super::*;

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
fn a_gumroad_buyers_answers_are_not_taken_for_fields() {
    let file = "Purchase Email,License Key,Seats,Active,Key\n,A1,0,no,C major";

    let (records, notes) = read_with(file, &ReadOptions::default()).unwrap();

    assert_eq!(summary(&records), ["A1 active 9 - 0"]);
    assert_eq!(notes.unused_columns.len(), 3);
}
