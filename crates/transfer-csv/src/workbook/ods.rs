//! LibreOffice's workbooks.

use std::io::BufReader;

use calamine::{Ods, Reader};
use domain::transfer::{FileFlaw, Source};
use zip::ZipArchive;

use super::sheet::{SheetWriter, text_of};
use super::{STRUCK_THROUGH, check_sheet_names, damaged, ods_scan};
use crate::text::Text;

pub(super) fn read(mut source: Box<dyn Source>, add: &mut dyn FnMut(Text)) -> Result<(), FileFlaw> {
    let mut archive = ZipArchive::new(&mut source).map_err(damaged)?;
    let scanned = ods_scan::scan(BufReader::new(
        archive.by_name("content.xml").map_err(damaged)?,
    ))?;

    let mut book = Ods::new(source).map_err(damaged)?;
    check_sheet_names(&book.sheet_names())?;
    let mut bytes_written = 0;

    for (name, extras) in book.sheet_names().into_iter().zip(scanned) {
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let (first_row, first_column) = range.start().unwrap_or_default();
        let mut writer = SheetWriter::new(extras.merged, &mut bytes_written)?;

        let mut shown = extras.shown.into_iter().peekable();
        for (row, column, value) in range.used_cells() {
            let position = (first_row + row as u32, first_column + column as u32);
            let mut text = text_of(value);

            while let Some((place, other)) = shown.next_if(|(place, _)| *place <= position) {
                if place == position {
                    text = other;
                } else {
                    writer.put(place, other)?;
                }
            }
            writer.put(position, text)?;
        }
        for (place, text) in shown {
            writer.put(place, text)?;
        }

        if let Some(mut text) = writer.finish(name)? {
            if extras.is_any_struck_through {
                text.warnings.push(STRUCK_THROUGH.to_owned());
            }
            add(text);
        }
    }
    Ok(())
}
