//! No state, expiry or limit in a file is lost without a word, whatever its column is called.

use domain::license::Status;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

/// A column whose last cell stops or limits its key.
#[derive(Debug, Clone)]
struct Column {
    heading: String,
    /// Of the rows above.
    harmless_value: &'static str,
    value: String,
    /// Whether a key that was read has what the value says.
    is_kept: fn(&KeyRecord) -> bool,
}

/// The known headings, some that real files have, and some in no language.
fn heading(known: &'static str, real: &'static str) -> impl Strategy<Value = String> {
    let pick = |list: &'static str| select(Vec::from_iter(list.split(',').map(str::to_owned)));
    let spelled = (
        prop_oneof![pick(known), pick(real), "[qzx][a-zäø]{2,8}[qzx]"],
        0..4,
    );

    spelled.prop_map(|(heading, spelling)| match spelling {
        0 => heading.to_uppercase(),
        1 => heading.replace(' ', "_"),
        2 => format!(" {heading}? "),
        _ => heading,
    })
}

fn column(
    heading: impl Strategy<Value = String>,
    values: impl Strategy<Value = (&'static str, String)>,
    is_kept: fn(&KeyRecord) -> bool,
) -> impl Strategy<Value = Column> {
    (heading, values).prop_map(move |(heading, (harmless_value, value))| Column {
        heading,
        harmless_value,
        value,
        is_kept,
    })
}

fn any_column() -> impl Strategy<Value = Column> {
    let is_stopped = |record: &KeyRecord| record.status != Status::Active;

    let states = (
        select(&["", "active", "ok", "aktiv"][..]),
        "(revoked|Refunded|EXPIRED|cancelled|void|on hold|gesperrt|caducado)",
    );
    let on_unless = select(&[("1", "0"), ("yes", "no"), ("TRUE", "FALSE"), ("x", "")][..])
        .prop_map(|(on, off)| (on, off.to_owned()));
    let off_if = (select(&["", "0", "no"][..]), "(1|yes|true|x|2021-03-01)");
    let dates = (
        select(&["", "never", "2090-01-01"][..]),
        "(2021-03-14|14\\.03\\.2021|3/14/2021|14 March 2021|1615680000)",
    );
    let limits = (select(&["", "unlimited", "9"][..]), "[1-5]");

    prop_oneof![
        column(
            heading(
                "status,license status",
                "state,standing,condition,Zustand,payment status,type"
            ),
            states,
            is_stopped
        ),
        column(
            heading("active,enabled,is active", "valid,live,paid,in use,ok"),
            on_unless,
            is_stopped
        ),
        column(
            heading(
                "revoked,disabled,blocked",
                "deleted,is cancelled,chargeback,killed,off"
            ),
            off_if,
            is_stopped
        ),
        column(
            heading(
                "expires,valid until,expiry date",
                "end,to,good through,paid to,support ends,renewal,last day"
            ),
            dates,
            |record| record
                .settings
                .terms
                .expires_at
                .is_some_and(|end| end < now())
        ),
        column(
            heading(
                "seats,activation limit,max devices",
                "machines,no of users,installs,sites,allowance,count"
            ),
            limits,
            |record| record
                .settings
                .terms
                .max_activations
                .is_some_and(|limit| limit <= 5)
        ),
    ]
}

/// Other columns, some of which make a file look like a product's export.
fn neighbours() -> impl Strategy<Value = Vec<(&'static str, &'static str)>> {
    let all = vec![
        ("Notes", "VIP"),
        ("Country", "NO"),
        ("Price", "20"),
        ("Purchase Email", "a@example.com"),
        ("Purchase ID", "p1"),
        ("Fully Refunded?", "0"),
        ("License ID", "7"),
        ("product_id", "7"),
        ("instances_count", "0"),
        ("Activated URLs", ""),
        ("times_activated", "0"),
        ("secret_key", "sk_1"),
    ];
    proptest::sample::subsequence(all, 0..5)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_stops_or_limits_a_key_is_kept_or_named(column in any_column(), neighbours in neighbours(), rows_above in 1..12_usize, delimiter in select(&[",", ";", "\t"][..])) {
        let (headings, values): (Vec<_>, Vec<_>) = neighbours.into_iter().unzip();
        let line = |key: &str, others: &[&str], last: &str| [&[key], others, &[last]].concat().join(delimiter) + "\n";

        let mut file = line("License Key", &headings, &column.heading);
        for row in 0..rows_above {
            file += &line(&format!("KEY-{row}"), &values, column.harmless_value);
        }
        file += &line("LAST-1", &values, &column.value);

        let words = match read_with(&file, &ReadOptions::default()) {
            Ok((records, _)) if (column.is_kept)(&records[rows_above]) => return Ok(()),
            Ok((_, notes)) => notes.warnings.concat(),
            Err(message) => message,
        };
        prop_assert!(words.contains(&format!("\"{}\"", column.heading.trim())), "{file}{words}");
    }
}
