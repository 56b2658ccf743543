//! Rows that are not about a key at all.

use domain::transfer::FileFlaw;

use crate::cells::Cells;
use crate::columns::{Field, is_key_heading, plain};
use crate::dialect::KEYSTILE;
use crate::flaw;
use crate::rows::trim;
use crate::values::has_digit;

const FOOTERS: [&str; 10] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "generated",
    "exported",
    "printed",
    "source",
    "note",
];

impl Cells<'_> {
    pub(super) fn reason_to_skip(&self) -> Option<&'static str> {
        let first = self.first_filled();
        let key = self.get(Field::Key).unwrap_or_default();
        if self.repeats_header(key) {
            return Some("repeats the header");
        }

        let has_details = self.is_filled(Field::Status) || self.is_filled(Field::Email);
        // A buyer may be called "Total Media", so a footer must also lack what looks like a key.
        let looks_like_key = first != key && key.len() > 7;
        if has_details || looks_like_key {
            return None;
        }

        let is_count = key.split_once(' ').is_some_and(|(count, noun)| {
            count.parse::<u32>().is_ok() && ["keys", "licenses", "rows"].contains(&noun)
        });
        let first_word = first.split([' ', ':']).next().unwrap_or_default();

        if is_count || FOOTERS.contains(&first_word.to_lowercase().as_str()) {
            Some("is a total or a footer")
        } else if first.starts_with("# ") || first == "#" {
            Some("is a comment")
        } else {
            None
        }
    }

    fn repeats_header(&self, key: &str) -> bool {
        if !self.is_a_heading(key) {
            return false;
        }

        let mut pairs = self.cells.iter().zip(&self.layout.plain_headings);
        self.is_one_cell() || pairs.all(|(cell, heading)| plain(cell) == *heading)
    }

    /// Refuses the header of a second table, whose columns would be read as the first one's.
    pub(super) fn check_is_no_other_header(&self) -> Result<(), FileFlaw> {
        if !self.is_a_heading(self.get(Field::Key).unwrap_or_default()) {
            return Ok(());
        }

        Err(flaw(
            self.row,
            "it is the header of a second table, with other columns; import each table by itself",
        ))
    }

    fn is_a_heading(&self, key: &str) -> bool {
        // Spares nearly every key the comparisons below.
        if key.is_empty() || key.len() > 40 || has_digit(key) {
            return false;
        }
        if self.layout.dialect.is(&KEYSTILE) {
            return self.get(Field::Status) == Some("status");
        }

        let key = plain(key);
        let mut headings = self.layout.plain_headings.iter().take(self.cells.len());
        !key.is_empty() && (is_key_heading(&key) || headings.any(|heading| *heading == key))
    }

    fn filled_cells(&self) -> impl Iterator<Item = &str> {
        let cells = self.cells.iter().map(|cell| trim(cell)).enumerate();
        cells
            .filter(|(column, cell)| !cell.is_empty() && !self.is_beside_key(*column))
            .map(|(_, cell)| cell)
    }

    pub(super) fn first_filled(&self) -> &str {
        self.filled_cells().next().unwrap_or_default()
    }

    pub(super) fn is_one_cell(&self) -> bool {
        self.filled_cells().take(2).count() == 1
    }
}
