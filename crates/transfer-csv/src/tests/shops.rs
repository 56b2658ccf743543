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
    let file = "Purchase Email,Fully Refunded?,License Key,Seats,Active,Key\n,0,A1,0,no,C major\n";

    let (records, notes) = read_with(file, &ReadOptions::default()).unwrap();

    assert_eq!(summary(&records), ["A1 active 9 - 0"]);
    assert_eq!(notes.unused_columns.len(), 3);
    assert_warns(file, "\"Seats\" sets no state or term");
}

#[test]
fn a_state_that_was_added_to_a_gumroad_export_stops_it() {
    let file = "Purchase Email,Fully Refunded?,License Key,Status\n,0,A1,revoked\n";

    assert_refused(file, "--column \"Status=status\"");
}

#[test]
fn every_column_of_a_whole_gumroad_export_is_known_or_harmless() {
    let cells = [
        ("Purchase ID", "p1=="),
        ("Item Name", "Synth"),
        ("Buyer Name", "Ada"),
        ("Purchase Email", "a@example.com"),
        ("Buyer Email", "b@example.com"),
        ("Do not contact?", "1"),
        ("Purchase Date", "2025-02-01"),
        ("Purchase Time (UTC timezone)", "2025-02-01 10:00:00 +0000"),
        ("Subtotal ($)", "20.0"),
        ("Taxes ($)", "0.0"),
        ("Tax Type", "VAT"),
        ("Shipping ($)", "0.0"),
        ("Sale Price ($)", "20.0"),
        ("Fees ($)", "2.0"),
        ("Net Total ($)", "18.0"),
        ("Tip ($)", "0.0"),
        ("Tax Included in Price?", "1"),
        ("Street Address", "1 Lane"),
        ("City", "Oslo"),
        ("Zip Code", "00150"),
        ("State", "03"),
        ("Country", "Norway"),
        ("Referrer", "direct"),
        ("Refunded?", "1"),
        ("Partial Refund ($)", "5.0"),
        ("Fully Refunded?", "0"),
        ("Disputed?", "0"),
        ("Dispute Won?", "0"),
        ("Access Revoked?", "0"),
        ("Variants", "(Pro)"),
        ("Discount Code", "TEN"),
        ("Recurring Charge?", "0"),
        ("Free trial purchase?", "0"),
        ("Pre-order authorization?", "0"),
        ("Product ID", "abcde"),
        ("Order Number", "123456789"),
        ("Custom Fields", "{}"),
        ("Item Price ($)", "20.0"),
        ("Variants Price ($)", "0.0"),
        ("SKU ID", "7"),
        ("Quantity", "1"),
        ("Recurrence", ""),
        ("Affiliate commission ($)", "3.0"),
        ("Discover?", "0"),
        ("Cancellation Date", "2025-03-01"),
        ("Subscription End Date", ""),
        ("Rating", "5"),
        ("Review", "Good"),
        ("License Key", "A1"),
        ("License Key Activation Count", "4"),
        ("License Key Enabled?", "1"),
        ("Payment Type", "Card"),
        ("Stripe Fee Amount", "0.59"),
        ("Purchasing Power Parity Discounted?", "0"),
        ("Upsold?", "0"),
        ("Sent Abandoned Cart Email?", "0"),
        ("UTM Term", "2"),
        ("Buyer Total", "200"),
        ("Buyer Refunded Total", "50"),
    ];
    let (headings, values): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
    let file = format!("{}\n{}\n", headings.join(","), values.join(","));

    let (records, notes) = read_with(file, &ReadOptions::default()).unwrap();

    assert_eq!(summary(&records), ["A1 active 9 - 0"]);
    assert_eq!(notes.warnings, [""; 0]);
}

#[test]
fn gumroads_quantities_and_running_subscriptions_draw_warnings() {
    let file = "Purchase Email,Fully Refunded?,Quantity,Recurrence,License Key\n,0,4,,A1\n,0,1,yearly,B2\n";

    assert_warns(file, "a quantity above 1 takes the item's seats");
    assert_warns(file, "still running takes the item's term");
}

#[test]
fn one_heading_makes_no_file_a_products_export() {
    for (file, expected) in [
        (
            "License Key,Purchase Email,Status,Seats\nA1,a@example.com,revoked,4\n",
            "A1 revoked 4 - 0",
        ),
        (
            "key,Activated URLs,status\nA1,,inactive\n",
            "A1 suspended 9 - 0",
        ),
        ("key,Activation Limit\nA1,0\n", "A1 active 0 - 0"),
        (
            "key,Max Machines,status\nA1,2,inactive\n",
            "A1 suspended 2 - 0",
        ),
    ] {
        let (records, notes) = read_with(file, &ReadOptions::default()).unwrap();

        assert_eq!(summary(&records), [expected]);
        assert_eq!(notes.format, "table");
    }
}

#[test]
fn each_product_has_its_own_meaning_of_inactive_and_of_zero() {
    for (product, file, expected) in [
        (
            "Serial Numbers for WooCommerce",
            "serial_key,activation_limit,status,validity,expire_date,order_date\n\
             A1,0,available,,0000-00-00 00:00:00,\nB2,4,sold,10,0000-00-00 00:00:00,2021-03-01 08:00:00\n",
            &["A1 active - - 0", "B2 active 4 2021-03-11T08:00:00Z 0"][..],
        ),
        (
            "Software License Manager",
            "id,license_key,max_allowed_domains,lic_status,first_name,txn_id,manual_reset_count,date_renewed,date_expiry\n\
             7,A1,4,pending,Ada,12,0,2021-03-01,0000-00-00\n8,B2,1,blocked,Bo,13,2,0000-00-00,2041-01-01\n",
            &["A1 active 4 - 0", "B2 suspended 1 2041-01-01T23:59:59Z 0"],
        ),
        (
            "Lemon Squeezy",
            "store_id,user_email,key,key_short,activation_limit,instances_count,disabled,status,status_formatted\n\
             1,a@example.com,A1,XXXX-A1,4,0,false,inactive,Inactive\n1,,B2,XXXX-B2,,2,true,disabled,Disabled\n",
            &["A1 active 4 - 0", "B2 suspended - - 0"],
        ),
        (
            "Keygen",
            "key,status,suspended,floating,maxMachines,lastValidated\nA1,INACTIVE,false,true,4,2021-03-01\nB2,BANNED,false,true,,\n",
            &["A1 active 4 - 0", "B2 suspended - - 0"],
        ),
        (
            "Polar",
            "key,status,limit_activations,usage,limit_usage,validations\nA1,granted,4,2,7,31\n",
            &["A1 active 4 - 0"],
        ),
        (
            "Freemius",
            "secret_key,quota,activated,expiration,is_cancelled\nsk_a1b2,4,1,2021-03-01 08:00:00,true\n",
            &["sk_a1b2 suspended 4 2021-03-01T08:00:00Z 0"],
        ),
        (
            "Freemius",
            "user_email,license_key,license_quantity,license_expires_at\na@example.com,A1,4,\n",
            &["A1 active 4 - 0"],
        ),
        (
            "Cryptolens",
            "Key,Block,MaxNoOfMachines\nA1,False,0\nB2,True,4\n",
            &["A1 active - - 0", "B2 suspended 4 - 0"],
        ),
    ] {
        let (records, notes) = read_with(file, &ReadOptions::default()).unwrap();

        assert_eq!(notes.format, product);
        assert_eq!(summary(&records), expected, "{product}");
    }
}

#[test]
fn a_reading_of_inactive_is_reported_with_its_count() {
    assert_warns(
        "key,status\nA1,inactive\nB2,Inactive\n",
        "--status \"inactive=active\" (2 rows)",
    );
    assert_warns(
        "key,status,suspended,maxMachines\nA1,INACTIVE,false,1\n",
        "arrives active (1 row)",
    );
}

#[test]
fn paddles_report_of_sent_licenses_asks_nothing() {
    let file = "Order ID,Product ID,Product Name,Customer Email,License Code,Date Sent,Paddle Issued License,Paddle License ID\n\
        11,5001,Synth,a@example.com,A1,2021-03-01 08:00:00,1,77\n";

    assert_eq!(summary(&read(file).unwrap()), ["A1 active 9 - 0"]);
}
