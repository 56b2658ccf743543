//! LibreOffice's workbooks.

use std::io::BufReader;

use calamine::{Data, Ods, Reader};
use domain::transfer::{FileFlaw, Source};
use zip::ZipArchive;

use super::sheet::{SheetWriter, text_of};
use super::{damaged, ods_scan};
use crate::text::Text;

pub(super) fn read(mut source: Box<dyn Source>, add: &mut dyn FnMut(Text)) -> Result<(), FileFlaw> {
    let mut archive = ZipArchive::new(&mut source).map_err(damaged)?;
    let scanned = ods_scan::scan(BufReader::new(
        archive.by_name("content.xml").map_err(damaged)?,
    ))?;

    let mut book = Ods::new(source).map_err(damaged)?;
    let mut bytes_written = 0;

    for (name, extras) in book.sheet_names().into_iter().zip(scanned) {
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let (first_row, first_column) = range.start().unwrap_or_default();
        let mut writer = SheetWriter::new(extras.merged, &mut bytes_written)?;

        for (row, column, value) in range.used_cells() {
            let position = (first_row + row as u32, first_column + column as u32);
            let text = match (value, extras.padded_numbers.get(&position)) {
                (Data::Float(_), Some(shown)) => shown.clone(),
                _ => text_of(value),
            };
            writer.put(position, text)?;
        }

        if let Some(sheet) = writer.finish(name)? {
            add(sheet);
        }
    }
    Ok(())
}
