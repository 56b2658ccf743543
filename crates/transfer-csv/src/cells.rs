//! One row's cells, by the fields that they hold.

use domain::transfer::{DateOrder, FileFlaw, StatusChoice};

use crate::columns::Field;
use crate::dialect::GUMROAD;
use crate::junk::is_placeholder;
use crate::layout::{Layout, Mapping, Reason};
use crate::limits::excerpt;
use crate::rows::trim;
use crate::workbook::NOT_CALCULATED;
use crate::{flaw, values};

pub(crate) struct Cells<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) statuses: &'a [StatusChoice],
    pub(crate) row: u64,
    pub(crate) cells: &'a [String],
}

impl Cells<'_> {
    /// A field's trimmed cell, or `None` if the file has no such column.
    pub(crate) fn get(&self, field: Field) -> Option<&str> {
        self.column_of(field).map(|column| self.at(column))
    }

    /// Of a field's columns, the first that says something in this row, or else the first of all.
    fn column_of(&self, field: Field) -> Option<usize> {
        let mut columns = self.layout.mappings_of(field).map(|it| it.column);
        columns
            .find(|column| !self.at(*column).is_empty() && !self.is_beside_key(*column))
            .or_else(|| self.layout.column(field))
    }

    /// Whether a cell is a placeholder for a key that stands in another column.
    pub(crate) fn is_beside_key(&self, column: usize) -> bool {
        let key_columns = || self.layout.mappings_of(Field::Key).map(|it| it.column);
        let has_key = |column| !is_placeholder(self.at(column));
        let starts_comment = self.at(column) == "#";

        key_columns().any(|it| it == column)
            && key_columns().any(|it| it != column && has_key(it))
            && !has_key(column)
            && !starts_comment
    }

    pub(crate) fn is_filled(&self, field: Field) -> bool {
        self.get(field).is_some_and(|text| !text.is_empty())
    }

    pub(crate) fn at(&self, column: usize) -> &str {
        let cell = trim(self.cells.get(column).map_or("", String::as_str));

        // Excel's way to keep digits as text.
        cell.strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(cell)
    }

    /// A filled cell of a Gumroad export, in a column that is no field.
    pub(crate) fn in_gumroads(&self, heading: &str) -> Option<&str> {
        if !self.layout.dialect.is(&GUMROAD) {
            return None;
        }

        let column = self.layout.headed(heading)?;
        Some(self.at(column))
            .filter(|text| !text.is_empty() && self.layout.field_in(column).is_none())
    }

    pub(crate) fn flaw(&self, field: Field, cause: impl ToString) -> FileFlaw {
        match self.column_of(field) {
            Some(column) => self.flaw_at(column, cause),
            None => flaw(self.row, cause),
        }
    }

    pub(crate) fn flaw_at(&self, column: usize, cause: impl ToString) -> FileFlaw {
        FileFlaw {
            column: Some(self.layout.heading(column)),
            ..flaw(self.row, cause)
        }
    }

    /// A look-up that failed is not "no limit".
    pub(crate) fn check_no_error_at(&self, column: usize) -> Result<(), FileFlaw> {
        let text = self.at(column);
        if !values::is_error_value(text) {
            return Ok(());
        }

        let cause = if text == NOT_CALCULATED {
            "is a formula whose result the file lacks; recalculate it in a spreadsheet, and save again".to_owned()
        } else {
            format!(
                "`{}` is a spreadsheet's error value; mend the formula or write the value, and save again",
                excerpt(text)
            )
        };
        Err(self.flaw_at(column, cause))
    }

    pub(crate) fn read_at<T>(
        &self,
        column: usize,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, FileFlaw> {
        self.check_no_error_at(column)?;
        parse(self.at(column)).map_err(|cause| self.flaw_at(column, cause))
    }

    pub(crate) fn read<T>(
        &self,
        field: Field,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, FileFlaw> {
        match self.layout.column(field) {
            Some(column) => self.read_at(column, parse).map(Some),
            None => Ok(None),
        }
    }

    /// Reads every column of a field, and refuses a row in which they differ. Only a column that the
    /// seller chose may overrule another, and only against the key.
    pub(crate) fn agreed<T: PartialEq>(
        &self,
        field: Field,
        parse: impl Fn(&str) -> Result<T, String>,
        is_tighter: fn(&T, &T) -> bool,
    ) -> Result<Option<T>, FileFlaw> {
        let mut best: Option<(&Mapping, T)> = None;

        for mapping in self.layout.mappings_of(field) {
            // An empty limit is no limit, but an empty state says nothing.
            if field == Field::Status && self.is_stateless(mapping.column) {
                continue;
            }

            let value = self.read_at(mapping.column, &parse)?;
            let Some((first, first_value)) = &best else {
                best = Some((mapping, value));
                continue;
            };

            let overrules = first.reason == Reason::Chosen && is_tighter(first_value, &value);
            if value != *first_value && !overrules {
                return Err(self.disagreement(field, first.column, mapping.column));
            }
        }

        Ok(best.map(|(_, value)| value))
    }

    pub(crate) fn disagreement(&self, field: Field, one: usize, other: usize) -> FileFlaw {
        let described = |column| match self.at(column) {
            "" => format!("\"{}\" is empty", self.layout.heading(column)),
            text => format!(
                "\"{}\" has `{}`",
                self.layout.heading(column),
                excerpt(text)
            ),
        };

        let cause = format!(
            "two columns disagree about {}: {} and {}; leave one out with {} or {} (column in the API)",
            field.name(),
            described(one),
            described(other),
            self.layout.flag(one, ""),
            self.layout.flag(other, ""),
        );
        flaw(self.row, cause)
    }
}
