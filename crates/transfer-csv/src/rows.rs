//! Splits text into rows of cells.
//!
//! The `csv` crate would drop empty rows from the count, and would let one stray quote swallow the
//! rest of a file without a word.

use std::io::{BufRead, Bytes};
use std::iter::Peekable;

use domain::transfer::FileFlaw;

use crate::flaw;
use crate::limits::{LONGEST_CELL, LONGEST_LIST_OF_SEATS, LONGEST_ROW, MOST_CELLS};
use crate::text::unreadable;

const OPEN_QUOTE: &str = "a quote (\") is opened here and not closed, so it would swallow the rows \
    below; remove it or double it";

const ONE_KEY_A_LINE: &str = "put each key on a line of its own";

pub(crate) struct Rows {
    bytes: Peekable<Bytes<Box<dyn BufRead>>>,
    delimiter: u8,
    /// The number of the row that was read last.
    pub(crate) row: u64,
    /// The column that lists seats, whose cells may be longer.
    pub(crate) seats_column: Option<usize>,
}

impl Rows {
    pub(crate) fn new(text: impl BufRead + 'static, delimiter: u8) -> Self {
        let text: Box<dyn BufRead> = Box::new(text);
        Self {
            bytes: std::io::Read::bytes(text).peekable(),
            delimiter,
            row: 0,
            seats_column: None,
        }
    }

    /// The next row that is not blank.
    pub(crate) fn next(&mut self) -> Result<Option<Vec<String>>, FileFlaw> {
        while self.bytes.peek().is_some() {
            self.row += 1;
            let cells = self.cells()?;
            if !cells.iter().all(|cell| trim(cell).is_empty()) {
                return Ok(Some(cells));
            }
        }
        Ok(None)
    }

    fn cells(&mut self) -> Result<Vec<String>, FileFlaw> {
        let mut cells = Vec::new();
        let mut row_length = 0;

        loop {
            let is_seats = self.seats_column == Some(cells.len());
            let (cell, end) = self.cell(if is_seats {
                LONGEST_LIST_OF_SEATS
            } else {
                LONGEST_CELL
            })?;
            row_length += cell.len();
            cells.push(String::from_utf8(cell).unwrap_or_default());

            if cells.len() > MOST_CELLS {
                return Err(flaw(
                    self.row,
                    format!("it has too many cells: more than {MOST_CELLS}; {ONE_KEY_A_LINE}"),
                ));
            }
            if row_length > LONGEST_ROW {
                return Err(flaw(
                    self.row,
                    format!("it is too long: more than {} MiB", LONGEST_ROW >> 20),
                ));
            }

            if end == Some(b'\r') {
                self.skip(b'\n');
            }
            if end != Some(self.delimiter) {
                return Ok(cells);
            }
        }
    }

    /// A cell, and the byte that ended it.
    fn cell(&mut self, longest: usize) -> Result<(Vec<u8>, Option<u8>), FileFlaw> {
        let mut cell = Vec::new();
        let mut is_blank = true;

        loop {
            let byte = self.byte(cell.len(), longest)?;
            match byte {
                Some(b'"') if is_blank => cell = self.quoted(longest)?,
                Some(byte) if !self.ends_cell(byte) => cell.push(byte),
                end => return Ok((cell, end)),
            }
            is_blank &= byte == Some(b' ');
        }
    }

    fn quoted(&mut self, longest: usize) -> Result<Vec<u8>, FileFlaw> {
        let mut cell = Vec::new();
        loop {
            let Some(byte) = self.byte(cell.len(), longest)? else {
                return Err(flaw(self.row, OPEN_QUOTE));
            };

            if byte == b'"' && !self.skip(b'"') {
                break;
            }

            cell.push(byte);
        }

        let mut spaces = Vec::new();
        while spaces.len() < longest && self.skip(b' ') {
            spaces.push(b' ');
        }

        let is_cell_end = match self.bytes.peek() {
            Some(&Ok(byte)) => self.ends_cell(byte),
            Some(Err(_)) | None => true,
        };
        if is_cell_end {
            return Ok(cell);
        }

        if cell.contains(&b'\n') || cell.contains(&b'\r') {
            return Err(flaw(self.row, OPEN_QUOTE));
        }

        // As in `"Bo" Smith`, the quotes were part of the text.
        Ok([b"\"".as_slice(), &cell, b"\"", &spaces].concat())
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    fn byte(&mut self, read_so_far: usize, longest: usize) -> Result<Option<u8>, FileFlaw> {
        if read_so_far > longest {
            let cause = format!(
                "a cell is too long: more than {} MiB; a quote (\") may have been left open",
                longest >> 20
            );
            return Err(flaw(self.row, cause));
        }

        self.bytes.next().transpose().map_err(unreadable)
    }

    fn skip(&mut self, wanted: u8) -> bool {
        self.bytes
            .next_if(|byte| matches!(byte, Ok(byte) if *byte == wanted))
            .is_some()
    }
}

/// Also trims what copying and joining files leave behind: invisible marks and DOS's end of file.
pub(crate) fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace()
            || matches!(
                c,
                '\u{1A}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}'
            )
    })
}
