//! A file's delimiter and header, and what each column holds.

mod choices;
mod find;
mod list;

use domain::transfer::ColumnChoice;

pub(crate) use self::choices::{field_names, is_safe_in_quotes};
use crate::columns::{Field, SEAT_LIMIT, VAGUE_KEY_HEADINGS, all_headings, plain};
use crate::dialect::{Dialect, GUMROAD, KEYSTILE};
use crate::limits::{MOST_COLUMNS_SHOWN, excerpt};
use crate::rows::trim;

const MOST_MAPPINGS: usize = 100;

/// Why a column is read as a field. The surer reasons come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reason {
    Chosen,
    Heading,
    VagueHeading,
}

#[derive(Clone, Copy)]
pub(crate) struct Mapping {
    pub(crate) field: Field,
    pub(crate) column: usize,
    pub(crate) reason: Reason,
}

pub(crate) struct Layout {
    pub(crate) delimiter: u8,
    pub(crate) dialect: &'static Dialect,
    /// The rows up to this one are titles and the header.
    pub(crate) header_row: u64,
    /// Up to the last that is not empty.
    pub(crate) headings: Vec<String>,
    pub(crate) plain_headings: Vec<String>,
    /// Each field's columns, best first.
    pub(crate) mappings: Vec<Mapping>,
    /// The columns that the seller has left out.
    pub(crate) left_out: Vec<usize>,
    /// The starts of the lines above the header or the first key.
    pub(crate) titles: Vec<String>,
    pub(crate) is_zero_unlimited: bool,
}

impl Layout {
    /// Takes `cells` for the header. Choices that do not fit it are passed over.
    fn with_header(
        delimiter: u8,
        header_row: u64,
        cells: &[String],
        choices: &[ColumnChoice],
    ) -> Self {
        let mut headings: Vec<_> = cells.iter().map(|cell| trim(cell).to_owned()).collect();
        while headings.last().is_some_and(String::is_empty) {
            headings.pop();
        }

        let plain_headings: Vec<_> = headings.iter().map(|heading| plain(heading)).collect();
        let mut layout = Self {
            delimiter,
            dialect: Dialect::of(&plain_headings),
            header_row,
            headings,
            plain_headings,
            mappings: Vec::new(),
            left_out: Vec::new(),
            titles: Vec::new(),
            is_zero_unlimited: false,
        };

        layout.follow(choices);
        layout.map_known_headings();

        let limit_column = layout.column(SEAT_LIMIT);
        let unlimited_in = layout.dialect.zero_is_unlimited_in;
        layout.is_zero_unlimited = limit_column.is_some()
            && limit_column == unlimited_in.and_then(|name| layout.headed(name));
        layout
    }

    fn map_known_headings(&mut self) {
        if self.dialect.is(&GUMROAD) {
            // A buyer's answer may repeat one of Gumroad's own headings, and comes after it.
            for (field, name) in GUMROAD.headings {
                if let Some(column) = self.headed(name) {
                    self.map_if_free(*field, column, Reason::Heading);
                }
            }
            return;
        }

        for (field, names) in all_headings() {
            // In another program's file, this heading stands above a count or a list.
            if field == Field::Term("sites") && !self.dialect.is(&KEYSTILE) {
                continue;
            }

            for name in names {
                self.map_all_headed(name, field, Reason::Heading);
            }
        }
        for (field, name) in self.dialect.headings {
            self.map_all_headed(name, *field, Reason::Heading);
        }

        if self.column(Field::Key).is_none() {
            for name in VAGUE_KEY_HEADINGS {
                self.map_all_headed(name, Field::Key, Reason::VagueHeading);
            }
        }
    }

    fn map_all_headed(&mut self, name: &str, field: Field, reason: Reason) {
        let name = plain(name);
        for column in 0..self.headings.len() {
            if self.plain_headings[column] == name {
                self.map_if_free(field, column, reason);
            }
        }
    }

    fn map_if_free(&mut self, field: Field, column: usize, reason: Reason) {
        if self.field_in(column).is_some() || self.left_out.contains(&column) {
            return;
        }

        // No real file has so many, and each row would be compared in all of them.
        if self.mappings.len() >= MOST_MAPPINGS {
            return;
        }

        let has_room = match self.mappings_of(field).next() {
            None => true,
            // Another state or limit is still read, since it may be the stricter one.
            Some(best) if best.reason == Reason::Chosen => {
                field.takes_every_column() && !matches!(field, Field::Key | Field::Email)
            }
            Some(_) => field.takes_every_column(),
        };
        if has_room {
            self.mappings.push(Mapping {
                field,
                column,
                reason,
            });
        }
    }

    pub(crate) fn column(&self, field: Field) -> Option<usize> {
        self.mappings_of(field).next().map(|mapping| mapping.column)
    }

    pub(crate) fn mappings_of(&self, field: Field) -> impl Iterator<Item = &Mapping> {
        self.mappings
            .iter()
            .filter(move |mapping| mapping.field == field)
    }

    pub(crate) fn field_in(&self, column: usize) -> Option<Field> {
        let mapping = self
            .mappings
            .iter()
            .find(|mapping| mapping.column == column)?;
        Some(mapping.field)
    }

    /// The first column with this heading.
    pub(crate) fn headed(&self, name: &str) -> Option<usize> {
        let name = plain(name);
        self.plain_headings
            .iter()
            .position(|heading| *heading == name)
    }

    /// A column's name in a message.
    pub(crate) fn heading(&self, column: usize) -> String {
        match self.headings[column].as_str() {
            "" => format!("#{}", column + 1),
            heading => excerpt(heading),
        }
    }

    pub(crate) fn unused(&self) -> Vec<String> {
        let mut unused = Vec::new();
        for (column, heading) in self.headings.iter().enumerate() {
            if self.field_in(column).is_none() && !heading.is_empty() {
                unused.push(excerpt(heading));
            }
        }
        unused.truncate(MOST_COLUMNS_SHOWN);
        unused
    }
}
