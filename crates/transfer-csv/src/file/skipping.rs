//! Rows that are not about a key at all.

use crate::cells::Cells;
use crate::columns::{Field, is_key_heading, is_same};
use crate::dialect::KEYSTILE;
use crate::rows::trim;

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
        let first = trim(&self.cells[0]);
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
        // Spares nearly every key the comparisons below.
        if key.len() > 40 || key.contains(|c: char| c.is_ascii_digit()) {
            return false;
        }

        let headings = &self.layout.headings;
        let is_same_row = self
            .cells
            .iter()
            .zip(headings)
            .all(|(cell, heading)| is_same(cell, heading));
        let is_own_key = self.layout.dialect.is(&KEYSTILE);

        !key.is_empty() && (is_same_row || (!is_own_key && is_key_heading(key)))
    }
}
