//! What a seller should look at, though the import goes on.

use std::collections::BTreeMap;

use domain::license::Status;
use domain::transfer::KeyRecord;

use super::CsvFile;
use crate::cells::Cells;
use crate::columns::{EXPIRY, Field, SEAT_LIMIT};
use crate::dialect::{KEYSTILE, LIST, TABLE};
use crate::values::{is_endless, is_one_of};

#[derive(Default)]
pub(super) struct Warnings {
    pub(super) about_file: Vec<String>,
    /// Each with the number of rows that it applies to.
    about_rows: BTreeMap<&'static str, u64>,
}

impl Warnings {
    pub(super) fn count(&mut self, warnings: Vec<&'static str>) {
        for warning in warnings {
            *self.about_rows.entry(warning).or_default() += 1;
        }
    }

    pub(super) fn forget_rows(&mut self) {
        self.about_rows.clear();
    }
}

impl CsvFile {
    pub(super) fn warnings_about(&self, row: &Cells, record: &KeyRecord) -> Vec<&'static str> {
        let is_inactive = row.get(Field::Status).is_some_and(|word| {
            word.eq_ignore_ascii_case("inactive") && row.chosen_for(word).is_none()
        });
        let inactive_is_unused = self.layout.dialect.word_for_unused == Some("inactive");
        let has_span = row
            .get(Field::ValidDays)
            .is_some_and(|days| days != "0" && !is_endless(days));

        let is_unstated = |field| {
            row.get(field)
                .is_some_and(|text| is_one_of(text, "n/a,na,nan"))
        };

        let warnings = [
            (
                row.cells.len() < self.layout.headings.len() && !self.text.is_sheet(),
                "some rows have fewer cells than the header; the missing ones were taken as empty",
            ),
            (
                self.column_that_spans_rows(row).is_some(),
                "a cell spans lines that look like rows; if they are, remove the stray quotes around them",
            ),
            (
                record.key.expose().contains('@') && !self.layout.dialect.is(&KEYSTILE),
                "some keys look like e-mail addresses",
            ),
            (
                record.settings.terms.max_activations == Some(0),
                "a max_activations of 0 admits no machine; leave the cell empty for no limit",
            ),
            (
                row.get(EXPIRY) == Some("0") && self.layout.dialect.is(&TABLE),
                "an expiry of 0 was taken for none",
            ),
            (
                is_unstated(SEAT_LIMIT) || is_unstated(EXPIRY),
                "`n/a` or `NaN` as a limit or an expiry was taken for none",
            ),
            (
                has_span && !row.has_end_date() && row.span_starts_at_import(),
                "keys with valid_for or valid_days and no expires_at run for that many days from now, or from first use if the item says so",
            ),
            (
                is_inactive && !inactive_is_unused,
                "`inactive` arrives suspended; if it only means unused, add --status \"inactive=active\"",
            ),
            (
                is_inactive && inactive_is_unused,
                "`inactive` only means unused in this export, and arrives active",
            ),
            (
                record.status == Status::Suspended && row.is(Field::Disputed) == Ok(true),
                "the file does not tell a lost dispute from an open one, so both arrive suspended",
            ),
            (
                row.in_gumroads("quantity")
                    .is_some_and(|count| count != "1"),
                "a key that was sold with a quantity above 1 takes the item's seats; if it is the seats, add --column \"Quantity=max_activations\"",
            ),
            (
                row.is_running_subscription(),
                "a subscription that is still running takes the item's term, and will not stop when its payments do",
            ),
        ];

        let mut applying = Vec::new();
        for (applies, warning) in warnings {
            if applies {
                applying.push(warning);
            }
        }
        applying
    }

    pub(super) fn all_warnings(&self) -> Vec<String> {
        let mut warnings = self.warnings.about_file.clone();
        warnings.extend(self.text.warnings.iter().cloned());

        for (warning, rows) in &self.warnings.about_rows {
            let noun = if *rows == 1 { "row" } else { "rows" };
            warnings.push(format!("{warning} ({rows} {noun})"));
        }
        if self.layout.dialect.is(&LIST) {
            for title in &self.layout.titles {
                warnings.push(format!("`{title}` was taken for a title, not a key"));
            }
        }
        warnings
    }
}
