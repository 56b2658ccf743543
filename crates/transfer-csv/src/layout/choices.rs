//! What the seller says that columns are.

use domain::transfer::{ColumnChoice, FileFlaw};

use super::{Layout, Mapping, Reason};
use crate::columns::{Field, all_headings, plain};
use crate::dialect::GUMROAD;
use crate::flaw;
use crate::limits::{excerpt, listed};

impl Layout {
    pub(super) fn follow(&mut self, choices: &[ColumnChoice]) {
        for choice in choices {
            for column in self.called(&choice.heading) {
                match choice.field.as_deref().map(Field::named) {
                    None => self.left_out.push(column),
                    Some(Some(field)) => self.mappings.push(Mapping {
                        field,
                        column,
                        reason: Reason::Chosen,
                    }),
                    Some(None) => {}
                }
            }
        }
    }

    /// The columns that a seller means: by their exact heading, else their number, else loosely.
    fn called(&self, name: &str) -> Vec<usize> {
        let columns = 0..self.headings.len();

        let exact: Vec<_> = columns
            .clone()
            .filter(|column| self.headings[*column] == name)
            .collect();
        if !exact.is_empty() {
            return exact;
        }
        if let Some(Ok(number)) = name.strip_prefix('#').map(str::parse::<usize>) {
            return columns.filter(|column| column + 1 == number).collect();
        }

        let name = plain(name);
        columns
            .filter(|column| !name.is_empty() && self.plain_headings[*column] == name)
            .collect()
    }

    /// Refuses a choice that would be passed over, or that contradicts another.
    pub(crate) fn check(&self, choices: &[ColumnChoice]) -> Result<(), FileFlaw> {
        let mut chosen = Vec::new();
        for choice in choices {
            let heading = excerpt(&choice.heading);
            let field = choice.field.as_deref();

            if let Some(name) = field
                && Field::named(name).is_none()
            {
                let fields = field_names().join(", ");
                return Err(flaw(
                    None,
                    format!(
                        "`{}` is no field; a column can be one of {fields}",
                        excerpt(name)
                    ),
                ));
            }

            let columns = self.called(&choice.heading);
            if columns.is_empty() {
                let headings = listed(&self.headings);
                return Err(flaw(
                    None,
                    format!("no column is headed \"{heading}\"; the file has {headings}"),
                ));
            }

            let field = field.and_then(Field::named);
            for column in columns {
                if chosen
                    .iter()
                    .any(|(other, its)| *other == column && *its != field)
                {
                    return Err(flaw(
                        None,
                        format!("the column \"{heading}\" was named as two things"),
                    ));
                }
                chosen.push((column, field));
            }
        }

        self.check_one_column_each()
    }

    fn check_one_column_each(&self) -> Result<(), FileFlaw> {
        for mapping in &self.mappings {
            let Mapping {
                field,
                column,
                reason,
            } = *mapping;

            let is_rival = |other: &usize| match reason {
                _ if *other == column || self.left_out.contains(other) => false,
                Reason::Chosen => {
                    !field.takes_every_column() && self.field_in(*other) == Some(field)
                }
                _ if self.dialect.is(&GUMROAD) => false,
                _ => {
                    self.plain_headings[*other] == self.plain_headings[column]
                        && !self.is_chosen(*other)
                }
            };
            let Some(other) = (0..self.headings.len()).find(is_rival) else {
                continue;
            };

            let cause = format!(
                "two columns are headed for {}, \"{}\" and \"{}\"; leave one out with {} or {}",
                field.name(),
                self.heading(column),
                self.heading(other),
                self.flag(column, ""),
                self.flag(other, ""),
            );
            return Err(flaw(self.header_row, cause));
        }
        Ok(())
    }

    pub(crate) fn is_chosen(&self, column: usize) -> bool {
        self.mappings
            .iter()
            .any(|it| it.column == column && it.reason == Reason::Chosen)
    }

    /// What means this column alone in `--column`, and is safe in a shell's double quotes.
    pub(crate) fn reference(&self, column: usize) -> String {
        let heading = self.heading(column);

        if self.called(&heading) == [column]
            && is_safe_in_quotes(&heading)
            && !heading.ends_with('…')
        {
            heading
        } else {
            format!("#{}", column + 1)
        }
    }

    /// The flag that reads a column as `field`, or leaves it out if that is empty.
    pub(crate) fn flag(&self, column: usize, field: &str) -> String {
        format!("--column \"{}={field}\"", self.reference(column))
    }
}

/// A seller copies our messages' flags into a shell, and a stranger may have written the file.
pub(crate) fn is_safe_in_quotes(text: &str) -> bool {
    !text.contains(['"', '$', '`', '\\', '!'])
}

/// What a column can be said to be.
pub(crate) fn field_names() -> Vec<&'static str> {
    all_headings()
        .iter()
        .map(|(field, _)| field.name())
        .collect()
}
