//! Key files as sellers have them: our own export, bare lists, spreadsheets and other shops' exports.
//!
//! Reading goes from bytes (`text`, or `workbook`) to rows (`rows`), to what each column means (`layout`), to a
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
mod worded_terms;
mod workbook;
mod write;

use domain::Fault;
use domain::transfer::{FileFlaw, KeyFile, KeyFileFormat, KeyRecord, Outline, ReadOptions, Source};

use self::file::CsvFile;
use self::text::Text;
use self::workbook::Workbook;

/// The [`KeyFileFormat`] port for CSV. It reads `.xlsx` and `.ods` workbooks too.
#[derive(Debug, Clone, Copy)]
pub struct Csv;

impl KeyFileFormat for Csv {
    fn open(
        &self,
        source: Box<dyn Source>,
        options: &ReadOptions,
    ) -> Result<Box<dyn KeyFile>, FileFlaw> {
        let text = match Opened::of(source, options)? {
            Opened::Text(text) => text,
            Opened::Workbook(workbook) => workbook.into_text()?,
        };
        Ok(Box::new(CsvFile::open(text, options)?))
    }

    fn outline(&self, source: Box<dyn Source>, options: &ReadOptions) -> Outline {
        let outline_of = |text| file::outline(text, options).unwrap_or_default();

        match Opened::of(source, options) {
            Ok(Opened::Text(text)) => outline_of(text),
            Ok(Opened::Workbook(workbook)) => {
                let sheets = workbook.sheet_names.clone();
                let text = workbook.into_text();
                let is_sheet_unclear = text.is_err() && sheets.len() > 1;

                let mut outline = text.map(outline_of).unwrap_or_default();
                outline.sheets = sheets;
                outline.is_sheet_unclear = is_sheet_unclear;
                outline
            }
            Err(_) => Outline::default(),
        }
    }

    fn write(&self, records: &[KeyRecord], is_first: bool) -> Result<Vec<u8>, Fault> {
        write::write(records, is_first).map_err(Fault::internal)
    }
}

enum Opened {
    Text(Text),
    Workbook(Workbook),
}

impl Opened {
    fn of(mut source: Box<dyn Source>, options: &ReadOptions) -> Result<Self, FileFlaw> {
        if workbook::is_archive(&mut source)? {
            return Workbook::open(source, options).map(Self::Workbook);
        }
        if options.sheet.is_some() {
            return Err(flaw(
                None,
                "a sheet was chosen, but the file is no workbook",
            ));
        }

        Text::open(source, options.encoding.as_deref()).map(Self::Text)
    }
}

fn flaw(row: impl Into<Option<u64>>, cause: impl ToString) -> FileFlaw {
    FileFlaw {
        row: row.into(),
        column: None,
        cause: cause.to_string(),
    }
}
