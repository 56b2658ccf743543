//! What no single row shows: the order of dates, the products, and a spreadsheet's rounding.

use std::collections::BTreeMap;

use domain::license::{TermKind, TermSet, Terms};
use domain::transfer::FileFlaw;

use crate::columns::{Dialect, Field};
use crate::values::comparable;
use crate::{dates, flaw};

use super::CsvFile;

fn date_fields() -> Vec<Field> {
    let mut fields = vec![Field::CreatedAt];
    for (name, kind) in Terms::kinds() {
        if kind == TermKind::End {
            fields.push(Field::Term(name));
        }
    }

    fields
}

impl CsvFile {
    pub(super) fn survey(&mut self) -> Result<(), FileFlaw> {
        let date_fields = date_fields();
        let mut proven = None;
        let mut products = BTreeMap::new();
        let mut has_rows = false;
        let mut long_numbers = 0;
        let mut rounded = 0;

        while let Some(cells) = self.next_cells()? {
            let row = self.cells(&cells);
            has_rows = true;

            let key = row.get(Field::Key).unwrap_or_default();
            if key.is_empty() || self.reason_to_skip(&row).is_some() {
                continue;
            }

            if key.len() > 15 && key.bytes().all(|byte| byte.is_ascii_digit()) {
                long_numbers += 1;
                rounded += u32::from(key[15..].bytes().all(|digit| digit == b'0'));
            }

            if let Some(name) = row.get(Field::Product)
                && !name.is_empty()
                && products.len() < 10_000
            {
                products.insert(comparable(name), name.to_owned());
            }

            for &field in &date_fields {
                let Some(text) = row.get(field) else {
                    continue;
                };

                // Our own dates start with the year, and a million of them need not be taken apart.
                if text.find('-') == Some(4) {
                    continue;
                }

                let Some(order) = dates::proven_order(text) else {
                    continue;
                };

                let first_order = *proven.get_or_insert(order);
                if self.date_order.is_none() && order != first_order {
                    return Err(row.flaw(
                        field,
                        "some dates have the day first and some the month; \
                        write them all as 2040-06-26",
                    ));
                }
            }
        }

        self.date_order = self.date_order.or(proven);

        if !has_rows && self.layout.dialect == Dialect::List {
            return Err(flaw(None, "the file is empty"));
        }

        if !has_rows {
            self.warnings.insert(
                "the file has a header and no rows; if curl sent it, use --data-binary, \
                 since -d removes line breaks",
            );
        }

        if long_numbers >= 5 && rounded == long_numbers {
            return Err(flaw(
                None,
                "every long key ends in zeros after 15 digits, so a spreadsheet has rounded them; \
                 export the file again",
            ));
        }

        self.check_product(&products)
    }

    fn check_product(&self, products: &BTreeMap<String, String>) -> Result<(), FileFlaw> {
        let names = || {
            products
                .values()
                .take(30)
                .map(|name| format!("\"{name}\""))
                .collect::<Vec<_>>()
                .join(", ")
        };

        let cause = match &self.product {
            None if products.len() > 1 => format!(
                "the file holds several products: {}; choose one with --product (product in the API)",
                names()
            ),
            Some(_) if products.is_empty() => {
                "a product was chosen, but the file names none".to_owned()
            }
            Some(wanted) if !products.contains_key(wanted) => {
                format!("the file has no such product, only {}", names())
            }
            _ => return Ok(()),
        };

        Err(flaw(None, cause))
    }
}
