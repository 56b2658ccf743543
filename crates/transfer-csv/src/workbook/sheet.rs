//! Writing a sheet's cells out as CSV, with the sheet's own row numbers.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{BufWriter, Write};

use calamine::Data;
use domain::transfer::FileFlaw;

use super::check_text_size;
use crate::flaw;
use crate::limits::{LONGEST_CELL, MOST_CELLS};
use crate::text::{Text, unreadable};

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

/// Stands for a formula whose result the file lacks. It is refused as other error values are.
pub(crate) const NOT_CALCULATED: &str = "#NOT_CALCULATED!";

const LAST_ROW: u32 = 1 << 20;

pub(super) struct SheetWriter<'a> {
    csv: BufWriter<File>,
    /// By all of the workbook's sheets.
    bytes_written: &'a mut u64,
    is_empty: bool,
    row: u32,
    cells: BTreeMap<u32, String>,
    /// The last row of each cell that is merged with those below it.
    merged: HashMap<Position, u32>,
    /// By column, the text of such a cell and its last row. A seller sees it in each of them.
    reaching_down: BTreeMap<u32, (String, u32)>,
}

impl<'a> SheetWriter<'a> {
    pub(super) fn new(
        merged: HashMap<Position, u32>,
        bytes_written: &'a mut u64,
    ) -> Result<Self, FileFlaw> {
        Ok(Self {
            csv: BufWriter::new(tempfile::tempfile().map_err(unreadable)?),
            bytes_written,
            is_empty: true,
            row: 0,
            cells: BTreeMap::new(),
            merged,
            reaching_down: BTreeMap::new(),
        })
    }

    /// Cells must come row by row.
    pub(super) fn put(&mut self, (row, column): Position, text: String) -> Result<(), FileFlaw> {
        if text.is_empty() {
            return Ok(());
        }
        if row < self.row || row > LAST_ROW || column as usize >= MOST_CELLS {
            return Err(super::damaged("a cell is out of place"));
        }
        if text.len() > LONGEST_CELL {
            return Err(flaw(
                u64::from(row) + 1,
                format!("a cell is too long: more than {} MiB", LONGEST_CELL >> 20),
            ));
        }

        self.count(text.len())?;
        if row > self.row {
            self.end_row()?;
            self.write(&b"\n".repeat((row - self.row - 1) as usize))?;
            self.row = row;
        }

        if let Some(last_row) = self.merged.get(&(row, column)) {
            self.reaching_down.insert(column, (text.clone(), *last_row));
        }
        self.cells.insert(column, text);
        self.is_empty = false;
        Ok(())
    }

    /// Gives nothing for an empty sheet.
    pub(super) fn finish(mut self, name: String) -> Result<Option<Text>, FileFlaw> {
        self.end_row()?;
        let csv = self
            .csv
            .into_inner()
            .map_err(|error| unreadable(error.into_error()))?;

        Ok((!self.is_empty).then(|| Text::of_sheet(csv, name)))
    }

    fn end_row(&mut self) -> Result<(), FileFlaw> {
        let mut cells = std::mem::take(&mut self.cells);
        self.reaching_down
            .retain(|_, (_, last_row)| *last_row >= self.row);
        for (column, (text, _)) in self.reaching_down.clone() {
            self.count(text.len())?;
            cells.entry(column).or_insert(text);
        }

        let mut last_column = 0;
        for (column, text) in cells {
            self.write(&b",".repeat((column - last_column) as usize))?;
            write!(self.csv, "\"{}\"", text.replace('"', "\"\"")).map_err(unreadable)?;
            last_column = column;
        }
        self.write(b"\n")
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), FileFlaw> {
        self.count(bytes.len())?;
        self.csv.write_all(bytes).map_err(unreadable)
    }

    /// A small file can show one long text in every cell.
    fn count(&mut self, bytes: usize) -> Result<(), FileFlaw> {
        *self.bytes_written += bytes as u64;
        check_text_size(*self.bytes_written)
    }
}

/// A cell as it would best be typed.
pub(super) fn text_of(value: &Data) -> String {
    match value {
        // A spreadsheet keeps 15 digits. Written so, a key that had more is known to be rounded.
        Data::Float(number) if number.abs() >= 1e15 => format!("{number:E}").replace('E', "E+"),
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            without_midnight(&format!(
                "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"
            ))
        }
        Data::DateTimeIso(time) => without_midnight(time),
        other => other.to_string(),
    }
}

/// A date with no time lasts through its day.
fn without_midnight(time: &str) -> String {
    time.strip_suffix("T00:00:00").unwrap_or(time).to_owned()
}
