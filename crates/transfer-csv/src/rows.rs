//! Splits text into rows of cells.
//!
//! The `csv` crate would drop empty rows from the count, and would let one stray quote swallow the
//! rest of a file without a word.

use std::io::{BufRead, Bytes};
use std::iter::Peekable;

use domain::transfer::FileFlaw;

use crate::flaw;
use crate::text::unreadable;

const LONGEST_ROW: usize = 64 << 20;
const OPEN_QUOTE: &str = "a quote (\") is opened here and not closed, so it would swallow the rows \
    below; remove it or double it";

pub(crate) struct Rows {
    bytes: Peekable<Bytes<Box<dyn BufRead>>>,
    delimiter: u8,
    /// The number of the row that was read last.
    pub(crate) row: u64,
}

impl Rows {
    pub(crate) fn new(text: impl BufRead + 'static, delimiter: u8) -> Self {
        let text: Box<dyn BufRead> = Box::new(text);
        Self {
            bytes: std::io::Read::bytes(text).peekable(),
            delimiter,
            row: 0,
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
        let mut cell = Vec::new();

        loop {
            let byte = self.byte(cell.len() + cells.len())?;
            match byte {
                Some(b'"') if cell.iter().all(|byte| *byte == b' ') => cell = self.quoted()?,
                Some(byte) if !self.ends_cell(byte) => cell.push(byte),
                _ => {
                    cells.push(String::from_utf8_lossy(&cell).into_owned());
                    cell.clear();

                    if byte == Some(b'\r') {
                        self.skip(b'\n');
                    }

                    if byte != Some(self.delimiter) {
                        return Ok(cells);
                    }
                }
            }
        }
    }

    fn quoted(&mut self) -> Result<Vec<u8>, FileFlaw> {
        let mut cell = Vec::new();
        loop {
            let Some(byte) = self.byte(cell.len())? else {
                return Err(flaw(self.row, OPEN_QUOTE));
            };

            if byte == b'"' && !self.skip(b'"') {
                break;
            }

            cell.push(byte);
        }

        let mut spaces = Vec::new();
        while self.skip(b' ') {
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

    fn byte(&mut self, read_so_far: usize) -> Result<Option<u8>, FileFlaw> {
        if read_so_far > LONGEST_ROW {
            return Err(flaw(
                self.row,
                format!("this row is longer than 64 MiB; perhaps {OPEN_QUOTE}"),
            ));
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
