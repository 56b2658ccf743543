//! A first pass over an .ods file's cells, for what calamine does not tell.
//!
//! One cell can say that it is repeated a billion times, and calamine would make each copy. It also
//! gives a number without the zeros that are shown before it, and knows no merged or struck cells.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::BufRead;

use domain::transfer::FileFlaw;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::sheet::{NOT_CALCULATED, Position};
use super::{check_text_size, damaged, too_large};
use crate::limits::MOST_CELLS_IN_ODS;

/// Of one sheet.
#[derive(Default)]
pub(super) struct Extras {
    /// The last row of each cell that is merged with those below it.
    pub(super) merged: HashMap<Position, u32>,
    /// Numbers that are shown with leading zeros or a prefix, and formulas that lack their result.
    pub(super) shown: BTreeMap<Position, String>,
    pub(super) is_any_struck_through: bool,
}

#[derive(Default)]
struct Scan {
    sheets: Vec<Extras>,
    row: u64,
    column: u64,
    column_of_last_cell: u64,
    row_repeats: u64,
    cell: Cell,
    /// Of the rectangle around this sheet's filled cells.
    height: u64,
    width: u64,
    cells_of_earlier_sheets: u64,
    text_bytes: u64,
    /// calamine makes the empty cells before a row's last one, too.
    cells_made: u64,
    style: String,
    struck_styles: HashSet<String>,
}

#[derive(Default)]
struct Cell {
    repeats: u64,
    is_filled: bool,
    /// As the file stores it.
    number: Option<String>,
    lacks_result: bool,
    is_struck_through: bool,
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
                (self.column, self.column_of_last_cell) = (0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => self.start_cell(element),
            "style:style" => self.style = attribute(element, "style:name").unwrap_or_default(),
            "style:text-properties" if element.contains(r#"line-through-style="solid""#) => {
                self.struck_styles.insert(self.style.clone());
            }
            // An empty result is an empty paragraph.
            "text:p" => self.cell.lacks_result = false,
            "text:s" => self.cell.bytes += count(element, "text:c"),
            _ => {}
        }
    }

    fn start_cell(&mut self, element: &BytesStart) {
        self.cell = Cell {
            repeats: count(element, "table:number-columns-repeated"),
            is_filled: element.contains("value") || element.contains("formula"),
            number: attribute(element, "office:value"),
            lacks_result: attribute(element, "table:formula").is_some()
                && !element.contains("value-type"),
            is_struck_through: attribute(element, "table:style-name")
                .is_some_and(|name| self.struck_styles.contains(&name)),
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
        if self.cell.number.is_some() && text.len() < 100 && !text.trim().is_empty() {
            self.cell.shown = text.to_owned();
        }
    }

    fn end(&mut self, name: &str) -> Result<(), FileFlaw> {
        match name {
            "table:table-row" => {
                self.row += self.row_repeats;
                self.cells_made += self.column_of_last_cell;
                check_cell_count(self.cells_made)?;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let cell = std::mem::take(&mut self.cell);
                if cell.is_filled {
                    self.check_size(&cell)?;
                    self.note_extras(&cell);
                }

                self.column_of_last_cell = self.column;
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
        check_cell_count(cells)?;

        self.text_bytes += cell.bytes.saturating_mul(cell.repeats * self.row_repeats);
        check_text_size(self.text_bytes)
    }

    fn note_extras(&mut self, cell: &Cell) {
        let Some(sheet) = self.sheets.last_mut() else {
            return;
        };
        sheet.is_any_struck_through |= cell.is_struck_through;

        let shown = match &cell.number {
            _ if cell.lacks_result => NOT_CALCULATED,
            Some(number) if is_padded_or_prefixed(&cell.shown, number) => &cell.shown,
            _ => return,
        };
        for row in self.row..self.row + self.row_repeats {
            for column in self.column..self.column + cell.repeats {
                sheet
                    .shown
                    .insert((row as u32, column as u32), shown.to_owned());
            }
        }
    }
}

fn check_cell_count(cells: u64) -> Result<(), FileFlaw> {
    if cells > MOST_CELLS_IN_ODS {
        return Err(too_large(format!(
            "its sheets span more than {MOST_CELLS_IN_ODS} cells"
        )));
    }
    Ok(())
}

/// Whether `shown` has all of a whole number's digits, as 0042 and KEY-1234 do, and is no amount.
fn is_padded_or_prefixed(shown: &str, number: &str) -> bool {
    let is_code = shown
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || c == '-' || c == ' ');
    let from_first_digit = shown.trim_start_matches(|c: char| !c.is_ascii_digit());
    let digits = from_first_digit.replace(['-', ' '], "");

    is_code && shown != number && number.len() <= 15 && digits.trim_start_matches('0') == number
}
