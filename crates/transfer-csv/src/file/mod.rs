//! An open file, and which of its rows hold keys.

mod survey;

use std::collections::BTreeSet;

use domain::license::{Status, Terms};
use domain::time::Time;
use domain::transfer::{
    DateOrder, FileFlaw, FileNotes, KeyFile, KeyRecord, ReadOptions, Row, Source,
};

use crate::columns::{Dialect, Field, all_headings, is_same};
use crate::layout::Layout;
use crate::record::Cells;
use crate::rows::{Rows, trim};
use crate::text::Text;
use crate::values::comparable;
use crate::{flaw, values};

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

pub(crate) struct CsvFile {
    text: Text,
    layout: Layout,
    rows: Rows,
    date_order: Option<DateOrder>,
    product: Option<String>,
    warnings: BTreeSet<&'static str>,
}

impl CsvFile {
    pub(crate) fn open(source: Box<dyn Source>, options: &ReadOptions) -> Result<Self, FileFlaw> {
        let text = Text::open(source, options.encoding.as_deref())?;
        let layout = Layout::find(&text)?;
        let rows = Rows::new(text.reader()?, layout.delimiter);
        let product = options
            .product
            .as_deref()
            .map(|name| comparable(name.trim()));

        let mut file = Self {
            text,
            layout,
            rows,
            date_order: options.date_order,
            product,
            warnings: BTreeSet::new(),
        };

        file.survey()?;
        file.rewind()?;
        Ok(file)
    }

    fn next_cells(&mut self) -> Result<Option<Vec<String>>, FileFlaw> {
        while let Some(cells) = self.rows.next()? {
            if self.rows.row > self.layout.header_row {
                return Ok(Some(cells));
            }
        }
        Ok(None)
    }

    fn cells<'a>(&'a self, cells: &'a [String]) -> Cells<'a> {
        Cells {
            layout: &self.layout,
            date_order: self.date_order,
            row: self.rows.row,
            cells,
        }
    }

    /// Why a row is not about a key at all, if it is not.
    fn reason_to_skip(&self, row: &Cells) -> Option<&'static str> {
        let first = trim(&row.cells[0]);
        let key = row.get(Field::Key).unwrap_or_default();
        if self.repeats_header(row, key) {
            return Some("repeats the header");
        }

        let has_details = [Field::Status, Field::Email]
            .iter()
            .any(|field| row.get(*field).is_some_and(|text| !text.is_empty()));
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

    fn repeats_header(&self, row: &Cells, key: &str) -> bool {
        let headings = &self.layout.headings;
        let key_heading = match self.layout.column(Field::Key) {
            Some(column) => headings[column].as_str(),
            None => "key",
        };

        key.eq_ignore_ascii_case(key_heading)
            && row
                .cells
                .iter()
                .zip(headings)
                .all(|(cell, heading)| is_same(cell, heading))
    }

    fn read_row(&self, cells: &[String], defaults: &Terms, now: Time) -> Result<Row, FileFlaw> {
        let row = self.cells(cells);
        if let Some(reason) = self.reason_to_skip(&row) {
            return Ok(Row::Skipped(reason));
        }

        let named = self
            .layout
            .headings
            .iter()
            .rposition(|heading| !heading.is_empty())
            .map_or(0, |last| last + 1);
        if cells.iter().skip(named).any(|cell| !trim(cell).is_empty()) {
            let delimiter = char::from(self.layout.delimiter);
            return Err(flaw(
                row.row,
                format!(
                    "it has more cells than the header; put quotes around any cell with {delimiter:?} in it"
                ),
            ));
        }

        if let Some(wanted) = &self.product
            && comparable(row.get(Field::Product).unwrap_or_default()) != *wanted
        {
            return Ok(Row::Skipped("is for another product"));
        }

        let Some(record) = row.record(defaults, now)? else {
            return Ok(Row::Skipped("has no key"));
        };

        let key = record.key.expose();
        let may_be_misread = self.text.is_guessed && !key.is_ascii();
        let has_lost_letters =
            key.contains('\u{FFFD}') && !row.get(Field::Key).unwrap_or_default().starts_with('\'');
        if may_be_misread || has_lost_letters {
            return Err(row.flaw(
                Field::Key,
                "has letters whose encoding is uncertain; save the \
                file as UTF-8, or name it with --encoding",
            ));
        }

        Ok(Row::Key {
            record: Box::new(record),
            may_repeat: self.layout.dialect == Dialect::Gumroad,
        })
    }

    fn warn_about(&mut self, cells: &[String], record: &KeyRecord) {
        let row = self.cells(cells);
        let terms = &record.settings.terms;
        let is_filled = |field| row.get(field).is_some_and(|text| !text.is_empty());
        let is_disputed = row
            .get(Field::Disputed)
            .is_some_and(|text| values::yes_or_no(text) == Ok(true));

        let warnings = [
            (
                cells.len() < self.layout.headings.len(),
                "some rows have fewer cells than the header; the missing ones were taken as empty",
            ),
            (
                terms.max_activations == Some(0),
                "a max_activations of 0 admits no machine; leave the cell empty for no limit",
            ),
            (
                is_filled(Field::ValidFor)
                    && !is_filled(Field::Term("expires_at"))
                    && terms.expires_at.is_some(),
                "keys with valid_for and no expires_at run for that many days from now",
            ),
            (
                record.status == Status::Suspended && is_disputed,
                "the file does not tell a lost dispute from an open one, so both arrive suspended",
            ),
        ];

        for (applies, warning) in warnings {
            if applies {
                self.warnings.insert(warning);
            }
        }
    }
}

impl KeyFile for CsvFile {
    fn rewind(&mut self) -> Result<(), FileFlaw> {
        self.rows = Rows::new(self.text.reader()?, self.layout.delimiter);
        Ok(())
    }

    fn next_row(&mut self, defaults: &Terms, now: Time) -> Result<Option<(u64, Row)>, FileFlaw> {
        let Some(cells) = self.next_cells()? else {
            return Ok(None);
        };

        let row = self.read_row(&cells, defaults, now)?;
        if let Row::Key { record, .. } = &row {
            self.warn_about(&cells, record);
        }

        Ok(Some((self.rows.row, row)))
    }

    fn heading(&self, name: &str) -> String {
        let headings = all_headings();
        if let Some((field, _)) = headings.iter().find(|(_, names)| names[0] == name)
            && let Some(column) = self.layout.column(*field)
        {
            return self.layout.headings[column].clone();
        }

        name.to_owned()
    }

    fn notes(&self) -> FileNotes {
        let mut notes = FileNotes::default();
        notes.format = self.layout.dialect.name();
        notes.unused_columns = self.layout.unused();

        notes.warnings = self.warnings.iter().map(ToString::to_string).collect();
        for title in &self.layout.titles {
            notes
                .warnings
                .push(format!("`{title}` was taken for a title, not a key"));
        }

        if self.text.is_guessed {
            notes.warnings.push(format!(
                "the file is not UTF-8 and was read as {}; if names look wrong, name another with \
                 --encoding",
                self.text.encoding.name(),
            ));
        }

        notes
    }
}
