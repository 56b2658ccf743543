//! An open file, and which of its rows hold keys.

mod key_column;
mod outline;
mod skipping;
mod survey;
mod warnings;

use domain::license::Terms;
use domain::time::Time;
use domain::transfer::{FileFlaw, FileNotes, KeyFile, ReadOptions, Row};

pub(crate) use self::outline::outline;
use self::survey::Survey;
use self::warnings::Warnings;
use crate::cells::Cells;
use crate::columns::Field;
use crate::dialect::{GUMROAD, KEYSTILE};
use crate::flaw;
use crate::layout::Layout;
use crate::rows::{Rows, trim};
use crate::text::Text;
use crate::values::comparable;

pub(crate) struct CsvFile {
    text: Text,
    layout: Layout,
    rows: Rows,
    /// Its date order is filled in if the file proves one.
    options: ReadOptions,
    /// The chosen product, made [`comparable`].
    product: Option<String>,
    warnings: Warnings,
}

impl CsvFile {
    /// Reads the whole file once, and refuses it if it leaves anything open.
    pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Self, FileFlaw> {
        let mut file = Self::at_header(text, options)?;
        file.layout.check(&options.columns)?;

        let survey = Survey::of(&mut file)?;
        survey.check(&mut file)?;

        file.rewind()?;
        Ok(file)
    }

    fn at_header(text: Text, options: &ReadOptions) -> Result<Self, FileFlaw> {
        let layout = Layout::find(&text, &options.columns)?;

        Ok(Self {
            rows: rows_of(&text, &layout)?,
            text,
            layout,
            options: options.clone(),
            product: options
                .product
                .as_deref()
                .map(|name| comparable(name.trim())),
            warnings: Warnings::default(),
        })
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
            date_order: self.options.date_order,
            statuses: &self.options.statuses,
            row: self.rows.row,
            cells,
        }
    }

    fn is_other_product(&self, row: &Cells) -> bool {
        let Some(wanted) = &self.product else {
            return false;
        };

        comparable(row.get(Field::Product).unwrap_or_default()) != *wanted
    }

    fn read_row(&self, row: &Cells, defaults: &Terms, now: Time) -> Result<Row, FileFlaw> {
        if let Some(reason) = row.reason_to_skip() {
            return Ok(Row::Skipped(reason));
        }

        row.check_is_no_other_header()?;
        self.check_shape(row)?;
        if self.is_other_product(row) {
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
            may_repeat: self.layout.dialect.is(&GUMROAD),
        })
    }

    /// Refuses a row whose cells are not under the headings that they were meant for.
    fn check_shape(&self, row: &Cells) -> Result<(), FileFlaw> {
        let mut beyond = row.cells.iter().skip(self.layout.headings.len());
        if beyond.any(|cell| !trim(cell).is_empty()) {
            let delimiter = char::from(self.layout.delimiter);
            let cause = format!(
                "it has more cells than the header; give each column a heading, and put quotes around any cell with {delimiter:?} in it"
            );
            return Err(flaw(row.row, cause));
        }

        if let Some(column) = self.column_that_spans_rows(row)
            && matches!(
                self.layout.field_in(column),
                Some(Field::Name | Field::Email | Field::Product)
            )
        {
            return Err(row.flaw_at(
                column,
                "spans lines that look like rows; remove the stray quotes (\") around them",
            ));
        }
        Ok(())
    }

    /// Two stray quotes in one column make a cell of the end of one row and the start of another.
    fn column_that_spans_rows(&self, row: &Cells) -> Option<usize> {
        let width = self.layout.headings.len();
        if !self.rows.spans_lines
            || width < 2
            || self.layout.dialect.is(&KEYSTILE)
            || self.text.is_sheet()
        {
            return None;
        }

        let delimiters = |line: &str| {
            line.bytes()
                .filter(|byte| *byte == self.layout.delimiter)
                .count()
        };
        row.cells
            .iter()
            .take(width)
            .enumerate()
            .position(|(column, cell)| {
                let Some((first, _)) = cell.split_once(['\n', '\r']) else {
                    return false;
                };

                let last = cell.rsplit(['\n', '\r']).next().unwrap_or_default();
                delimiters(first) == width - 1 - column && delimiters(last) == column
            })
    }
}

fn rows_of(text: &Text, layout: &Layout) -> Result<Rows, FileFlaw> {
    let mut rows = Rows::new(text.reader()?, layout.delimiter);
    rows.seats_column = layout.column(Field::Activations);
    Ok(rows)
}

impl KeyFile for CsvFile {
    fn rewind(&mut self) -> Result<(), FileFlaw> {
        self.rows = rows_of(&self.text, &self.layout)?;
        self.warnings.forget_rows();
        Ok(())
    }

    fn next_row(&mut self, defaults: &Terms, now: Time) -> Result<Option<(u64, Row)>, FileFlaw> {
        let Some(cells) = self.next_cells()? else {
            return Ok(None);
        };

        let cells = self.cells(&cells);
        let row = self.read_row(&cells, defaults, now)?;
        if let Row::Key { record, .. } = &row {
            let warnings = self.warnings_about(&cells, record);
            self.warnings.count(warnings);
        }

        Ok(Some((self.rows.row, row)))
    }

    fn heading(&self, name: &str) -> String {
        match Field::named(name).and_then(|field| self.layout.column(field)) {
            Some(column) => self.layout.heading(column),
            None => name.to_owned(),
        }
    }

    fn notes(&self) -> FileNotes {
        let mut notes = FileNotes::default();
        notes.format = self.layout.dialect.name;
        notes.unused_columns = self.layout.unused();
        notes.warnings = self.all_warnings();
        notes
    }
}
