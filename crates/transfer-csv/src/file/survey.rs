//! What no single row shows: the order of dates, the products, and what unused columns hold.

use std::collections::BTreeMap;

use domain::license::{TermKind, TermSet, Terms};
use domain::transfer::{DateOrder, FileFlaw};

use super::CsvFile;
use super::key_column::KeyColumn;
use crate::cells::Cells;
use crate::columns::Field;
use crate::dialect::LIST;
use crate::layout::{Layout, Reason};
use crate::limits::{excerpt, listed};
use crate::unused::{Unused, Verdict, mentions_dead_key};
use crate::values::comparable;
use crate::{dates, flaw};

const MOST_PRODUCTS: usize = 10_000;
const MOST_COLUMNS_NAMED: usize = 20;

#[derive(Default)]
pub(super) struct Survey {
    has_rows: bool,
    /// Those with a key of the chosen product.
    pub(super) rows: u64,
    keys: KeyColumn,
    /// By their [`comparable`] names.
    products: BTreeMap<String, String>,
    date_columns: Vec<usize>,
    proven_order: Option<DateOrder>,
    mixed_dates: Option<FileFlaw>,
    pub(super) unused: Vec<Unused>,
    /// Whether the column headed "Activations" lists machines, as ours does. In others it is a number.
    has_seat_lists: bool,
    /// The first comment or lone cell with a word such as "refunded".
    dead_label: Option<String>,
}

impl Survey {
    pub(super) fn of(file: &mut CsvFile) -> Result<Self, FileFlaw> {
        Self::watching(file, |_| {})
    }

    /// Shows `watch` each row that is to be imported.
    pub(super) fn watching(
        file: &mut CsvFile,
        mut watch: impl FnMut(&Cells),
    ) -> Result<Self, FileFlaw> {
        let mut survey = Self::new(&file.layout);

        while let Some(cells) = file.next_cells()? {
            let row = file.cells(&cells);
            survey.has_rows = true;
            if row.lacks_key() || row.reason_to_skip().is_some() {
                survey.note_label(&row);
                continue;
            }
            row.check_is_no_other_header()?;

            survey.note_product(&row);
            survey.note_dates(&row);
            if !file.is_other_product(&row) {
                survey.note_values(&row);
                watch(&row);
            }
        }

        survey.settle_activations(&mut file.layout);
        Ok(survey)
    }

    fn new(layout: &Layout) -> Self {
        let mut survey = Self::default();

        for column in 0..layout.headings.len() {
            match layout.field_in(column) {
                // Any text passes for one of the last three, so a state in them would be lost too.
                None | Some(Field::Activations | Field::Name | Field::OrderId | Field::Product) => {
                    survey.unused.extend(Unused::watch(layout, column))
                }
                Some(field) if is_date(field) => survey.date_columns.push(column),
                Some(_) => {}
            }
        }
        survey
    }

    fn note_label(&mut self, row: &Cells) {
        let text = row.first_filled();
        let is_label = row.is_one_cell() || text.starts_with('#');

        if self.dead_label.is_none() && is_label && mentions_dead_key(text) {
            self.dead_label = Some(excerpt(text));
        }
    }

    fn note_product(&mut self, row: &Cells) {
        if let Some(name) = row.get(Field::Product)
            && !name.is_empty()
            && self.products.len() < MOST_PRODUCTS
        {
            self.products
                .entry(comparable(name))
                .or_insert_with(|| excerpt(name));
        }
    }

    fn note_dates(&mut self, row: &Cells) {
        for &column in &self.date_columns {
            // Our own dates start with the year, and a million of them need not be taken apart.
            let text = row.at(column);
            if text.is_empty() || text.find('-') == Some(4) {
                continue;
            }
            let Some(order) = dates::proven_order(text) else {
                continue;
            };

            if *self.proven_order.get_or_insert(order) != order && self.mixed_dates.is_none() {
                let cause = "some dates have the day first and some the month; write them all as 2040-06-26";
                self.mixed_dates = Some(row.flaw_at(column, cause));
            }
        }
    }

    fn note_values(&mut self, row: &Cells) {
        if let Some(key) = row.get(Field::Key) {
            self.keys.note(row, key);
        }

        if !self.has_seat_lists
            && row
                .get(Field::Activations)
                .is_some_and(|text| text.starts_with('['))
        {
            self.has_seat_lists = true;
            self.unused
                .retain(|it| row.layout.field_in(it.column) != Some(Field::Activations));
        }

        self.rows += 1;
        for unused in self
            .unused
            .iter_mut()
            .take_while(|it| it.column < row.cells.len())
        {
            unused.note(row.at(unused.column));
        }
    }

    fn settle_activations(&mut self, layout: &mut Layout) {
        let Some(mapping) = layout.mappings_of(Field::Activations).next().copied() else {
            return;
        };

        let is_count = self
            .unused
            .iter()
            .any(|it| it.column == mapping.column && it.has_values());
        if is_count && mapping.reason != Reason::Chosen {
            layout
                .mappings
                .retain(|other| other.column != mapping.column);
        } else {
            self.unused.retain(|it| it.column != mapping.column);
        }
    }

    /// Refuses a file that leaves anything open, and tells `file` the rest.
    pub(super) fn check(self, file: &mut CsvFile) -> Result<(), FileFlaw> {
        if !self.has_rows && file.layout.dialect.is(&LIST) {
            return Err(flaw(None, "the file is empty"));
        }
        if !self.has_rows {
            file.warnings
                .about_file
                .push("the file has a header and no rows".to_owned());
        }

        self.keys.check(file)?;
        self.check_product(file.product.as_ref())?;
        self.check_unused(file)?;
        self.check_labels(file)?;

        if !file.options.statuses.is_empty() && file.layout.column(Field::Status).is_none() {
            return Err(flaw(
                None,
                "a state was given for a word, but no column is read as status",
            ));
        }

        if file.options.date_order.is_none() {
            if let Some(flaw) = self.mixed_dates {
                return Err(flaw);
            }
            file.options.date_order = self.proven_order;
        }
        Ok(())
    }

    fn check_product(&self, wanted: Option<&String>) -> Result<(), FileFlaw> {
        let names = listed(self.products.values());

        let cause = match wanted {
            None if self.products.len() > 1 => format!(
                "the file holds several products: {names}; choose one with --product (product in the API)"
            ),
            Some(_) if self.products.is_empty() => {
                "a product was chosen, but the file names none".to_owned()
            }
            Some(wanted) if !self.products.contains_key(wanted) => {
                format!("the file has no such product, only {names}")
            }
            _ => return Ok(()),
        };
        Err(flaw(None, cause))
    }

    /// A title, a comment or a sheet's name may give the state of the keys below it.
    fn check_labels(&self, file: &mut CsvFile) -> Result<(), FileFlaw> {
        let mut labels = file
            .text
            .sheet_name
            .iter()
            .chain(&file.layout.titles)
            .chain(&self.dead_label);
        let Some(label) = labels.find(|label| mentions_dead_key(label)) else {
            return Ok(());
        };
        let doubt = format!("`{}` may mean that keys do not work", excerpt(label));

        let state_fields = [
            Field::Status,
            Field::Revoked,
            Field::Refunded,
            Field::Disabled,
            Field::Enabled,
        ];
        if state_fields
            .iter()
            .all(|field| file.layout.column(*field).is_none())
        {
            return Err(flaw(
                None,
                format!(
                    "{doubt}; give their states in a column headed \"status\", or remove those words"
                ),
            ));
        }

        file.warnings
            .about_file
            .push(format!("{doubt}, but only their own rows were believed"));
        Ok(())
    }

    fn check_unused(&self, file: &mut CsvFile) -> Result<(), FileFlaw> {
        let mut unclear = Vec::new();
        for unused in &self.unused {
            match unused.verdict(&file.layout, self.rows) {
                Verdict::Harmless => {}
                Verdict::Doubtful(warning) => file.warnings.about_file.push(warning),
                Verdict::Unclear(message) => unclear.push(message),
            }

            if unclear.len() == MOST_COLUMNS_NAMED {
                break;
            }
        }

        if unclear.is_empty() {
            return Ok(());
        }
        Err(flaw(
            file.layout.header_row,
            format!("{} (column in the API)", unclear.join("; ")),
        ))
    }
}

fn is_date(field: Field) -> bool {
    let is_end = |(name, kind)| kind == TermKind::End && field == Field::Term(name);
    field == Field::CreatedAt || Terms::kinds().into_iter().any(is_end)
}
