//! Excel's workbooks, read cell by cell.

use std::collections::{HashMap, HashSet};

use calamine::{Data, DataRef, Reader, SheetType, Style, Xlsx};
use domain::transfer::{FileFlaw, Source};

use super::damaged;
use super::sheet::{NOT_CALCULATED, Position, SheetWriter, text_of};
use crate::text::Text;

type Book = Xlsx<Box<dyn Source>>;

pub(super) fn read(source: Box<dyn Source>, add: &mut dyn FnMut(Text)) -> Result<(), FileFlaw> {
    let mut book = Book::new(source).map_err(damaged)?;
    let mut bytes_written = 0;

    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet
            && let Some(sheet) = read_sheet(&mut book, sheet.name, &mut bytes_written)?
        {
            add(sheet);
        }
    }
    Ok(())
}

fn read_sheet(
    book: &mut Book,
    name: String,
    bytes_written: &mut u64,
) -> Result<Option<Text>, FileFlaw> {
    let uncalculated = uncalculated_cells(book, &name)?;
    let mut writer = SheetWriter::new(merged_cells(book, &name)?, bytes_written)?;
    let mut is_any_struck_through = false;

    let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let style = cells.styles().get(style);
        let text = match cell.get_value() {
            _ if uncalculated.contains(&cell.get_position()) => NOT_CALCULATED.to_owned(),
            DataRef::Empty => continue,
            value @ DataRef::Float(_) => {
                with_leading_zeros(text_of(&Data::from(value.clone())), style)
            }
            value => text_of(&Data::from(value.clone())),
        };

        let font = style.and_then(|style| style.font.as_ref());
        is_any_struck_through |= font.is_some_and(|font| font.strikethrough);
        writer.put(cell.get_position(), text)?;
    }

    let mut sheet = writer.finish(name)?;
    if let Some(sheet) = &mut sheet
        && is_any_struck_through
    {
        let warning = "some cells are struck through, and are read as any other";
        sheet.warnings.push(warning.to_owned());
    }
    Ok(sheet)
}

/// A program that writes formulas may leave their results to the spreadsheet.
fn uncalculated_cells(book: &mut Book, name: &str) -> Result<HashSet<Position>, FileFlaw> {
    let mut positions = HashSet::new();

    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            positions.insert(cell.pos);
        }
    }
    Ok(positions)
}

fn merged_cells(book: &mut Book, name: &str) -> Result<HashMap<Position, u32>, FileFlaw> {
    let regions = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
    Ok(regions
        .iter()
        .map(|region| (region.start, region.end.0))
        .collect())
}

/// Shows a whole number as a format such as `00000` or `0000-0000` does.
fn with_leading_zeros(digits: String, style: Option<&Style>) -> String {
    let Some(format) = style.and_then(|style| style.number_format.as_ref()) else {
        return digits;
    };
    let pattern = format.format_code.replace(['\\', '"'], "");
    let places = pattern.matches('0').count();

    let is_padding = pattern.chars().all(|c| "0- ".contains(c));
    if !is_padding || digits.len() > places || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return digits;
    }

    let padded = format!("{digits:0>places$}");
    let mut padded = padded.chars();
    pattern
        .chars()
        .map(|c| {
            if c == '0' {
                padded.next().unwrap_or(c)
            } else {
                c
            }
        })
        .collect()
}
