//! Key files as sellers have them: our own export, bare lists, spreadsheets and other shops' exports.
//!
//! Reading goes from bytes (`text`) to rows (`rows`), to what each column means (`layout`), to a
//! key (`record`). Where a file could mean two things, it is refused with the remedy.

mod columns;
mod dates;
mod file;
mod guard;
mod layout;
mod limits;
mod record;
mod rows;
mod seats;
#[cfg(test)]
mod tests;
mod text;
mod values;
mod write;

use domain::Fault;
use domain::transfer::{FileFlaw, KeyFile, KeyFileFormat, KeyRecord, ReadOptions, Source};

/// The [`KeyFileFormat`] port for CSV.
#[derive(Debug, Clone, Copy)]
pub struct Csv;

impl KeyFileFormat for Csv {
    fn open(
        &self,
        source: Box<dyn Source>,
        options: &ReadOptions,
    ) -> Result<Box<dyn KeyFile>, FileFlaw> {
        Ok(Box::new(file::CsvFile::open(source, options)?))
    }

    fn write(&self, records: &[KeyRecord], is_first: bool) -> Result<Vec<u8>, Fault> {
        write::write(records, is_first).map_err(Fault::internal)
    }
}

fn flaw(row: impl Into<Option<u64>>, cause: impl ToString) -> FileFlaw {
    FileFlaw {
        row: row.into(),
        column: None,
        cause: cause.to_string(),
    }
}
