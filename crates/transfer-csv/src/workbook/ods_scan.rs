//! A first pass over an .ods file's cells, for what calamine does not tell.
//!
//! One cell can say that it is repeated a billion times, and calamine would make each copy. It also
//! gives a number without the zeros that are shown before it, and knows no merged cells.

use std::collections::HashMap;
use std::io::BufRead;

use domain::transfer::FileFlaw;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::sheet::Position;
use super::{damaged, too_large};
use crate::limits::{LARGEST_UNPACKED_WORKBOOK, MOST_CELLS_IN_ODS};

/// Of one sheet.
#[derive(Default)]
pub(super) struct Extras {
    /// The last row of each cell that is merged with those below it.
    pub(super) merged: HashMap<Position, u32>,
    /// Numbers that are shown with leading zeros, as they are shown.
    pub(super) padded_numbers: HashMap<Position, String>,
}

#[derive(Default)]
struct Scan {
    sheets: Vec<Extras>,
    row: u64,
    column: u64,
    row_repeats: u64,
    cell: Cell,
    /// Of the rectangle around this sheet's filled cells.
    height: u64,
    width: u64,
    cells_of_earlier_sheets: u64,
    text_bytes: u64,
}

#[derive(Default)]
struct Cell {
    repeats: u64,
    is_filled: bool,
    is_number: bool,
    bytes: u64,
    shown: String,
}

/// Gives the extras of each sheet, in order.
pub(super) fn scan(content: impl BufRead) -> Result<Vec<Extras>, FileFlaw> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut scan = Scan::default();
    let mut buffer = Vec::new();

    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) => scan.start(&element),
            Event::Text(text) => scan.text(&text),
            Event::GeneralRef(_) => scan.cell.bytes += 4,
            Event::End(element) => scan.end(element.name().as_ref())?,
            Event::Eof => return Ok(scan.sheets),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.try_get_attribute(name).ok()??;
    Some(found.value.into_owned())
}

/// No sheet has more rows than this allows.
fn count(element: &BytesStart, name: &str) -> u64 {
    const MOST: u64 = 1 << 21;

    match attribute(element, name) {
        Some(text) => text.parse().unwrap_or(MOST).min(MOST),
        None => 1,
    }
}

impl Scan {
    fn start(&mut self, element: &BytesStart) {
        match element.name().as_ref() {
            "table:table" => {
                self.sheets.push(Extras::default());
                self.cells_of_earlier_sheets += self.height * self.width;
                (self.row, self.height, self.width) = (0, 0, 0);
            }
            "table:table-row" => {
                self.row_repeats = count(element, "table:number-rows-repeated");
                self.column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => self.start_cell(element),
            "text:s" => self.cell.bytes += count(element, "text:c"),
            _ => {}
        }
    }

    fn start_cell(&mut self, element: &BytesStart) {
        self.cell = Cell {
            repeats: count(element, "table:number-columns-repeated"),
            is_filled: element.contains("value") || element.contains("formula"),
            is_number: attribute(element, "office:value-type").as_deref() == Some("float"),
            bytes: element.len() as u64,
            shown: String::new(),
        };

        let rows = count(element, "table:number-rows-spanned");
        if rows > 1
            && let Some(sheet) = self.sheets.last_mut()
        {
            sheet.merged.insert(
                (self.row as u32, self.column as u32),
                (self.row + rows - 1) as u32,
            );
        }
    }

    fn text(&mut self, text: &str) {
        self.cell.bytes += text.len() as u64;

        // A comment on the cell comes before its own text.
        if self.cell.is_number && text.len() < 100 && !text.trim().is_empty() {
            self.cell.shown = text.to_owned();
        }
    }

    fn end(&mut self, name: &str) -> Result<(), FileFlaw> {
        match name {
            "table:table-row" => self.row += self.row_repeats,
            "table:table-cell" | "table:covered-table-cell" => {
                let cell = std::mem::take(&mut self.cell);
                if cell.is_filled {
                    self.check_size(&cell)?;
                    self.note_padding(&cell);
                }
                self.column += cell.repeats;
            }
            _ => {}
        }
        Ok(())
    }

    fn check_size(&mut self, cell: &Cell) -> Result<(), FileFlaw> {
        self.height = self.row + self.row_repeats;
        self.width = self.width.max(self.column + cell.repeats);
        let cells = self
            .height
            .saturating_mul(self.width)
            .saturating_add(self.cells_of_earlier_sheets);
        if cells > MOST_CELLS_IN_ODS {
            return Err(too_large(format!(
                "its sheets span more than {MOST_CELLS_IN_ODS} cells"
            )));
        }

        self.text_bytes += cell.bytes.saturating_mul(cell.repeats * self.row_repeats);
        if self.text_bytes > LARGEST_UNPACKED_WORKBOOK {
            return Err(too_large(format!(
                "its cells hold more than {} MiB",
                LARGEST_UNPACKED_WORKBOOK >> 20
            )));
        }
        Ok(())
    }

    fn note_padding(&mut self, cell: &Cell) {
        let is_padded = cell.shown.len() > 1
            && cell.shown.starts_with('0')
            && cell
                .shown
                .chars()
                .all(|c| c.is_ascii_digit() || c == '-' || c == ' ');
        if !is_padded {
            return;
        }
        let Some(sheet) = self.sheets.last_mut() else {
            return;
        };

        for row in self.row..self.row + self.row_repeats {
            for column in self.column..self.column + cell.repeats {
                sheet
                    .padded_numbers
                    .insert((row as u32, column as u32), cell.shown.clone());
            }
        }
    }
}
