//! How large the parts of a file may be, and how much of it a message repeats.

/// A spreadsheet has 16,384 columns, and may save them all.
pub(crate) const MOST_CELLS: usize = 20_000;

pub(crate) const LONGEST_CELL: usize = 1 << 20;

/// Our export lists a key's machines in one cell. This is room for 200,000.
pub(crate) const LONGEST_LIST_OF_SEATS: usize = 32 << 20;

pub(crate) const LONGEST_ROW: usize = 40 << 20;

/// For a workbook's files together, and again for the text of its cells.
pub(crate) const LARGEST_UNPACKED_WORKBOOK: u64 = 256 << 20;

/// calamine holds all of an .ods file in memory, with the empty cells between the others.
pub(crate) const MOST_CELLS_IN_ODS: u64 = 4_000_000;

pub(crate) const MOST_CELLS_IN_XLSX: u64 = 20_000_000;

pub(crate) const MOST_SHEETS: usize = 250;

pub(crate) const MOST_COLUMNS_SHOWN: usize = 300;

const MOST_CHARACTERS_SHOWN: usize = 60;

/// The start of a file's text, on one line, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let line = text.chars().take_while(|c| !c.is_control());
    let mut start: String = line.take(MOST_CHARACTERS_SHOWN).collect();

    if start.len() < text.len() {
        start.push('…');
    }
    start
}

/// Up to 30 excerpts, in quotes.
pub(crate) fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = texts
        .into_iter()
        .take(30)
        .map(|text| format!("\"{}\"", excerpt(text.as_ref())));
    quoted.collect::<Vec<_>>().join(", ")
}
