//! Key files as sellers have them: our own export, bare lists, spreadsheets and other shops' exports.
//!
//! Reading goes from bytes (`text`) to rows (`rows`), to what each column means (`layout`), to a
//! key (`record`). Where a file could mean two things, it is refused with the remedy. That goes for
//! a column that is not used, too (`unused`).

mod cells;
mod columns;
mod dates;
mod dialect;
mod file;
mod guard;
mod junk;
mod layout;
mod limits;
mod record;
mod rows;
mod seats;
mod state;
#[cfg(test)]
mod tests;
mod text;
mod unused;
mod values;
mod write;

use domain::Fault;
use domain::transfer::{FileFlaw, KeyFile, KeyFileFormat, KeyRecord, Outline, ReadOptions, Source};

use self::file::CsvFile;
use self::text::Text;

/// The [`KeyFileFormat`] port for CSV.
#[derive(Debug, Clone, Copy)]
pub struct Csv;

impl KeyFileFormat for Csv {
    fn open(
        &self,
        source: Box<dyn Source>,
        options: &ReadOptions,
    ) -> Result<Box<dyn KeyFile>, FileFlaw> {
        let text = Text::open(source, options.encoding.as_deref())?;
        Ok(Box::new(CsvFile::open(text, options)?))
    }

    fn outline(&self, source: Box<dyn Source>, options: &ReadOptions) -> Outline {
        let text = Text::open(source, options.encoding.as_deref());
        text.and_then(|text| file::outline(text, options))
            .unwrap_or_default()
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
