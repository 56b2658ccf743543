//! What is wrong with the keys' column as a whole, though each cell could be a key.

use domain::transfer::FileFlaw;

use super::CsvFile;
use crate::cells::Cells;
use crate::columns::Field;
use crate::dialect::KEYSTILE;
use crate::flaw;
use crate::junk::{is_prose, looks_like_key, may_be_glued};
use crate::layout::Reason;
use crate::limits::{excerpt, listed};
use crate::unused::mentions_dead_key;
use crate::values::has_digit;

const CURL_REMEDY: &str = "if curl sent the file, use --data-binary, since -d removes line breaks";

#[derive(Default)]
pub(super) struct KeyColumn {
    count: u64,
    first: String,
    /// The length of a key that is no word.
    usual_length: Option<usize>,
    /// Words that have a row to themselves.
    words: Vec<(u64, String)>,
    word_count: u64,
    /// Keys that are their own position in the file.
    row_numbers: u64,
    long_numbers: u64,
    rounded: u64,
}

impl KeyColumn {
    pub(super) fn note(&mut self, row: &Cells, key: &str) {
        self.count += 1;
        if self.count == 1 {
            self.first = key.to_owned();
        }

        if is_prose(key) || (!has_digit(key) && mentions_dead_key(key)) {
            self.word_count += 1;
            if row.is_one_cell() && self.words.len() < 1000 {
                self.words.push((row.row, key.chars().take(100).collect()));
            }
        } else {
            self.usual_length.get_or_insert(key.len());
        }

        self.row_numbers += u64::from(key.parse() == Ok(self.count) && !key.starts_with('0'));
        if key.len() > 15 && key.bytes().all(|byte| byte.is_ascii_digit()) {
            self.long_numbers += 1;
            self.rounded += u64::from(key[15..].bytes().all(|digit| digit == b'0'));
        }
    }

    pub(super) fn check(&self, file: &mut CsvFile) -> Result<(), FileFlaw> {
        if file.layout.dialect.is(&KEYSTILE) {
            return Ok(());
        }

        self.check_line_breaks(file)?;
        self.check_heading(file)?;
        self.check_words()?;

        if self.long_numbers >= 5 && self.rounded == self.long_numbers {
            return Err(flaw(
                None,
                "every long key ends in zeros after 15 digits, so a spreadsheet has rounded them; \
                 export the file again",
            ));
        }
        Ok(())
    }

    fn check_line_breaks(&self, file: &mut CsvFile) -> Result<(), FileFlaw> {
        if file.text.has_line_break()? {
            return Ok(());
        }

        let has_data = file
            .layout
            .headings
            .iter()
            .any(|heading| has_digit(heading) || heading.contains('@'));
        if has_data || may_be_glued(&self.first) {
            let cause = format!(
                "the file has no line break, and may be many lines glued together; {CURL_REMEDY}. If it is one key, end it with a line break"
            );
            return Err(flaw(None, cause));
        }

        file.warnings
            .about_file
            .push(format!("the file has no line break; {CURL_REMEDY}"));
        Ok(())
    }

    fn check_heading(&self, file: &CsvFile) -> Result<(), FileFlaw> {
        let layout = &file.layout;
        let Some(key) = layout.mappings_of(Field::Key).next() else {
            let cause = format!(
                "none of its headings is \"key\"; rename one, or say which of {} holds the keys with \
                 --column \"HEADING=key\" (column in the API)",
                listed(&layout.headings)
            );
            return Err(flaw(layout.header_row, cause));
        };

        // Where two columns are headed for keys, the rows say more.
        if layout.mappings_of(Field::Key).count() > 1 {
            return Ok(());
        }

        let is_row_numbers =
            self.count > 1 && self.row_numbers == self.count && layout.headings.len() > 1;
        let is_words = key.reason == Reason::VagueHeading
            && self.count > 0
            && self.word_count == self.count
            && !looks_like_key(&self.first);
        if key.reason == Reason::Chosen || !(is_row_numbers || is_words) {
            return Ok(());
        }

        let cause = format!(
            "the column \"{}\" has values such as `{}`, which do not look like keys; if they are, say so \
             with {}, or else name another column in that way",
            layout.heading(key.column),
            excerpt(&self.first),
            layout.flag(key.column, "key")
        );
        Err(flaw(layout.header_row, cause))
    }

    /// A line such as "Refunded:" is no key, and says something of the keys below it.
    fn check_words(&self) -> Result<(), FileFlaw> {
        let remedy = "remove that line, and give any state in a column headed \"status\"";

        // The keys themselves are words.
        if self.word_count * 2 > self.count {
            return Ok(());
        }

        let is_odd = |word: &str| {
            word.contains(' ') || Some(word.len()) != self.usual_length || mentions_dead_key(word)
        };
        match self.words.iter().find(|(_, word)| is_odd(word)) {
            Some((row, word)) => Err(flaw(
                *row,
                format!("`{}` is a word among the keys; {remedy}", excerpt(word)),
            )),
            None => Ok(()),
        }
    }
}
