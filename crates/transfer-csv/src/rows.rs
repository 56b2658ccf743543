//! Splits text into rows of cells.
//!
//! The `csv` crate would drop empty rows from the count, and would let one stray quote swallow the
//! rest of a file without a word.

use std::io::BufRead;

use domain::transfer::FileFlaw;

use crate::flaw;
use crate::limits::{LONGEST_CELL, LONGEST_LIST_OF_SEATS, LONGEST_ROW, MOST_CELLS};
use crate::text::unreadable;

const OPEN_QUOTE: &str = "a quote (\") is opened here and not closed, so it would swallow the rows \
    below; remove it or double it";

const ONE_KEY_A_LINE: &str = "put each key on a line of its own";

pub(crate) struct Rows {
    text: Box<dyn BufRead>,
    delimiter: u8,
    /// The number of the row that was read last.
    pub(crate) row: u64,
    /// The column that lists seats, whose cells may be longer.
    pub(crate) seats_column: Option<usize>,
    /// Whether the row that was read last has a line break within quotes.
    pub(crate) spans_lines: bool,
}

impl Rows {
    pub(crate) fn new(text: impl BufRead + 'static, delimiter: u8) -> Self {
        Self {
            text: Box::new(text),
            delimiter,
            row: 0,
            seats_column: None,
            spans_lines: false,
        }
    }

    /// The next row that is not blank.
    pub(crate) fn next(&mut self) -> Result<Option<Vec<String>>, FileFlaw> {
        while self.peek()?.is_some() {
            self.row += 1;
            self.spans_lines = false;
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
                self.skip(b'\n')?;
            }
            if end != Some(self.delimiter) {
                return Ok(cells);
            }
        }
    }

    /// A cell, and the byte that ended it.
    fn cell(&mut self, longest: usize) -> Result<(Vec<u8>, Option<u8>), FileFlaw> {
        let mut cell = Vec::new();
        self.read_until(&mut cell, longest, |byte| byte != b' ')?;
        if self.skip(b'"')? {
            cell = self.quoted(longest)?;
        }

        let delimiter = self.delimiter;
        self.read_until(&mut cell, longest, |byte| ends_cell(byte, delimiter))?;

        let end = self.peek()?;
        self.text.consume(usize::from(end.is_some()));
        Ok((cell, end))
    }

    fn quoted(&mut self, longest: usize) -> Result<Vec<u8>, FileFlaw> {
        let mut cell = Vec::new();
        loop {
            self.read_until(&mut cell, longest, |byte| byte == b'"')?;
            if !self.skip(b'"')? {
                return Err(flaw(self.row, OPEN_QUOTE));
            }
            if !self.skip(b'"')? {
                break;
            }

            cell.push(b'"');
        }

        let spans_lines = cell.contains(&b'\n') || cell.contains(&b'\r');
        self.spans_lines |= spans_lines;

        let mut spaces = Vec::new();
        self.read_until(&mut spaces, longest, |byte| byte != b' ')?;
        if self
            .peek()?
            .is_none_or(|byte| ends_cell(byte, self.delimiter))
        {
            return Ok(cell);
        }

        if spans_lines {
            return Err(flaw(self.row, OPEN_QUOTE));
        }

        // As in `"Bo" Smith`, the quotes were part of the text.
        Ok([b"\"".as_slice(), &cell, b"\"", &spaces].concat())
    }

    /// Adds to `cell` all that comes before the next byte that `is_end`.
    fn read_until(
        &mut self,
        cell: &mut Vec<u8>,
        longest: usize,
        is_end: impl Fn(u8) -> bool,
    ) -> Result<(), FileFlaw> {
        loop {
            let buffer = self.text.fill_buf().map_err(unreadable)?;
            let end = buffer.iter().position(|byte| is_end(*byte));
            let length = end.unwrap_or(buffer.len());
            cell.extend_from_slice(&buffer[..length]);
            self.text.consume(length);

            if cell.len() > longest {
                let cause = format!(
                    "a cell is too long: more than {} MiB; a quote (\") may have been left open",
                    longest >> 20
                );
                return Err(flaw(self.row, cause));
            }
            if end.is_some() || length == 0 {
                return Ok(());
            }
        }
    }

    fn peek(&mut self) -> Result<Option<u8>, FileFlaw> {
        Ok(self.text.fill_buf().map_err(unreadable)?.first().copied())
    }

    fn skip(&mut self, wanted: u8) -> Result<bool, FileFlaw> {
        let is_next = self.peek()? == Some(wanted);
        self.text.consume(usize::from(is_next));
        Ok(is_next)
    }
}

fn ends_cell(byte: u8, delimiter: u8) -> bool {
    byte == delimiter || byte == b'\n' || byte == b'\r'
}

/// How many of `cells` have anything in them.
pub(crate) fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !trim(cell).is_empty()).count()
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
