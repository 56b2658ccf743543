//! Excel's workbooks, read cell by cell.

use std::collections::{HashMap, HashSet};

use calamine::{Data, DataRef, Reader, SheetType, Style, Xlsx};
use domain::transfer::{FileFlaw, Source};

use super::sheet::{NOT_CALCULATED, Position, SheetWriter, text_of};
use super::{STRUCK_THROUGH, check_sheet_names, damaged, too_large};
use crate::limits::MOST_CELLS_IN_XLSX;
use crate::text::Text;

const MOST_UNCALCULATED: usize = 1_000_000;

struct Book {
    xlsx: Xlsx<Box<dyn Source>>,
    is_uncalculated: bool,
    cells_seen: u64,
    bytes_written: u64,
}

pub(super) fn read(
    source: Box<dyn Source>,
    is_uncalculated: bool,
    add: &mut dyn FnMut(Text),
) -> Result<(), FileFlaw> {
    let mut book = Book {
        xlsx: Xlsx::new(source).map_err(damaged)?,
        is_uncalculated,
        cells_seen: 0,
        bytes_written: 0,
    };
    check_sheet_names(&book.xlsx.sheet_names())?;

    for sheet in book.xlsx.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet
            && let Some(text) = book.read_sheet(sheet.name)?
        {
            add(text);
        }
    }
    Ok(())
}

impl Book {
    fn read_sheet(&mut self, name: String) -> Result<Option<Text>, FileFlaw> {
        let uncalculated = self.uncalculated_cells(&name)?;
        let mut writer = SheetWriter::new(self.merged_cells(&name)?, &mut self.bytes_written)?;
        let mut is_any_struck_through = false;

        let mut cells = self.xlsx.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let style = cells.styles().get(style);
            let text = match cell.get_value() {
                _ if uncalculated.contains(&cell.get_position()) => NOT_CALCULATED.to_owned(),
                DataRef::Empty => continue,
                value @ DataRef::Float(_) => {
                    as_formatted(text_of(&Data::from(value.clone())), style)
                }
                value => text_of(&Data::from(value.clone())),
            };

            let font = style.and_then(|style| style.font.as_ref());
            is_any_struck_through |= font.is_some_and(|font| font.strikethrough);
            writer.put(cell.get_position(), text)?;
        }

        let mut text = writer.finish(name)?;
        if let Some(text) = &mut text
            && is_any_struck_through
        {
            text.warnings.push(STRUCK_THROUGH.to_owned());
        }
        Ok(text)
    }

    /// A program that writes formulas leaves their results out, or stores 0 for each.
    fn uncalculated_cells(&mut self, name: &str) -> Result<HashSet<Position>, FileFlaw> {
        let mut positions = HashSet::new();

        let mut cells = self.xlsx.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let lacks_result = match cell.value {
                DataRef::Empty => true,
                DataRef::Float(number) => self.is_uncalculated && number == 0.0,
                DataRef::DateTime(time) => self.is_uncalculated && time.as_f64() == 0.0,
                _ => false,
            };
            if cell.formula.is_some() && lacks_result {
                positions.insert(cell.pos);
            }

            self.cells_seen += 1;
            if self.cells_seen > MOST_CELLS_IN_XLSX || positions.len() > MOST_UNCALCULATED {
                return Err(too_large("it has too many cells or formulas"));
            }
        }
        Ok(positions)
    }

    fn merged_cells(&mut self, name: &str) -> Result<HashMap<Position, u32>, FileFlaw> {
        let regions = self.xlsx.merge_cells_by_sheet_name(name).map_err(damaged)?;
        Ok(regions
            .iter()
            .map(|region| (region.start, region.end.0))
            .collect())
    }
}

/// Shows a whole number as a format such as `00000` or `"KEY-"0000-0000` does.
fn as_formatted(digits: String, style: Option<&Style>) -> String {
    let format = style.and_then(|style| style.number_format.as_ref());
    let Some(places) = format.and_then(|format| places_of(&format.format_code)) else {
        return digits;
    };

    // One place is the format of an amount, whose unit is no part of it.
    let width = places.iter().filter(|place| place.is_none()).count();
    if width < 2 || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return digits;
    }

    // The first place takes any digits that there is no place for.
    let padded = format!("{digits:0>width$}");
    let (first, rest) = padded.split_at(padded.len() - width + 1);
    let mut groups = [first].into_iter().chain(rest.split_inclusive(|_| true));

    let mut shown = String::new();
    for place in places {
        match place {
            Some(literal) => shown.push(literal),
            None => shown.extend(groups.next()),
        }
    }
    shown
}

/// Each character that a format shows, or `None` for a digit. It gives nothing for other formats.
fn places_of(code: &str) -> Option<Vec<Option<char>>> {
    if code.len() > 100 {
        return None;
    }

    let mut places = Vec::new();
    let mut chars = code.chars();
    while let Some(c) = chars.next() {
        match c {
            '0' => places.push(None),
            '-' | ' ' => places.push(Some(c)),
            '\\' => places.push(Some(chars.next()?)),
            '"' => places.extend(chars.by_ref().take_while(|c| *c != '"').map(Some)),
            _ => return None,
        }
    }
    Some(places)
}
