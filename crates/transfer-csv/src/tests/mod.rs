//! Whole files, read through the port.

mod choices;
mod junk;
mod limits;
mod nothing_lost;
mod properties;
mod shops;
mod spellings;
mod tables;
mod unused_columns;
mod workbooks;

use std::io::Cursor;

use domain::license::Terms;
use domain::time::{self, Time};
use domain::transfer::{FileNotes, KeyFileFormat, KeyRecord, ReadOptions, Row};

use crate::Csv;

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

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, part: &str) {
    match read(&file) {
        Err(message) => assert!(message.contains(part), "`{part}` is not in: {message}"),
        Ok(records) => panic!("expected `{part}`, but read {:?}", summary(&records)),
    }
}

/// Reads a file with these values of `--column`.
fn read_as(file: &str, columns: &[&str]) -> Result<Vec<String>, String> {
    let mut options = ReadOptions::default();
    options.columns = columns.iter().map(|text| text.parse().unwrap()).collect();

    read_with(file, &options).map(|(records, _)| summary(&records))
}

#[track_caller]
fn assert_warns(file: impl AsRef<[u8]>, part: &str) {
    let (_, notes) = read_with(file, &ReadOptions::default()).unwrap();
    assert!(
        notes.warnings.concat().contains(part),
        "`{part}` is not in: {:?}",
        notes.warnings
    );
}
