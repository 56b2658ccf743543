//! Workbooks. A sheet is written out as CSV, and then read as any other file is.

mod archive;
mod ods;
mod ods_scan;
mod sheet;
mod xlsx;

use std::collections::HashSet;
use std::fmt::Display;
use std::io::Read;

use domain::transfer::{FileFlaw, ReadOptions, Source};

use self::archive::Kind;
pub(crate) use self::sheet::NOT_CALCULATED;
use crate::columns::Field;
use crate::dialect::LIST;
use crate::flaw;
use crate::junk::looks_like_key;
use crate::layout::Layout;
use crate::limits::{LARGEST_UNPACKED_WORKBOOK, MOST_SHEETS, excerpt, listed};
use crate::rows::{Rows, trim};
use crate::text::{Text, unreadable};
use crate::values::comparable;

pub(crate) fn is_archive(source: &mut dyn Source) -> Result<bool, FileFlaw> {
    let mut start = Vec::new();
    source.rewind().map_err(unreadable)?;
    source.take(4).read_to_end(&mut start).map_err(unreadable)?;

    Ok(start == b"PK\x03\x04")
}

/// A workbook whose sheets have been looked through.
pub(crate) struct Workbook {
    /// Of the sheets that are not empty.
    pub(crate) sheet_names: Vec<String>,
    chosen_name: Option<String>,
    /// The names of those that could be meant.
    candidates: Vec<String>,
    /// The first of those, or else the first sheet.
    text: Option<Text>,
}

impl Workbook {
    pub(crate) fn open(
        mut source: Box<dyn Source>,
        options: &ReadOptions,
    ) -> Result<Self, FileFlaw> {
        let mut workbook = Self {
            sheet_names: Vec::new(),
            chosen_name: options.sheet.clone(),
            candidates: Vec::new(),
            text: None,
        };

        let mut add = |sheet| workbook.add(sheet, options);
        match archive::check(&mut source)? {
            Kind::Xlsx { is_uncalculated } => xlsx::read(source, is_uncalculated, &mut add)?,
            Kind::Ods => ods::read(source, &mut add)?,
        }
        Ok(workbook)
    }

    fn add(&mut self, text: Text, options: &ReadOptions) {
        let name = text.sheet_name.clone().unwrap_or_default();
        let is_candidate = match &self.chosen_name {
            Some(chosen) => comparable(chosen.trim()) == comparable(name.trim()),
            None => may_hold_keys(&text, options),
        };

        if self.text.is_none() || (is_candidate && self.candidates.is_empty()) {
            self.text = Some(text);
        }
        if is_candidate {
            self.candidates.push(name.clone());
        }
        self.sheet_names.push(name);
    }

    /// The one sheet that is meant.
    pub(crate) fn into_text(self) -> Result<Text, FileFlaw> {
        let Some(mut text) = self.text else {
            return Err(flaw(None, "the workbook is empty"));
        };
        let all = listed(&self.sheet_names);
        let remedy = "choose one with --sheet NAME (sheet in the API)";

        let cause = match (&self.candidates[..], &self.chosen_name) {
            ([_], Some(_)) => return Ok(text),
            (_, Some(name)) => format!(
                "the workbook has no sheet \"{}\" with anything in it, only {all}",
                excerpt(name)
            ),
            (_, None) if self.sheet_names.len() == 1 => return Ok(text),
            ([name], None) => {
                let others = listed(self.sheet_names.iter().filter(|other| *other != name));
                text.warnings.push(format!(
                    "only the sheet \"{}\" was read, and not {others}",
                    excerpt(name)
                ));
                return Ok(text);
            }
            ([], None) => {
                format!("it is unclear which of the sheets {all} holds the keys; {remedy}")
            }
            (several, None) => format!("several sheets hold keys: {}; {remedy}", listed(several)),
        };
        Err(flaw(None, cause))
    }
}

/// Whether a sheet has a heading for keys, or cells near its top that look like keys.
fn may_hold_keys(text: &Text, options: &ReadOptions) -> bool {
    let layout = Layout::find(text, &options.columns);
    if layout.is_ok_and(|layout| !layout.dialect.is(&LIST) && layout.column(Field::Key).is_some()) {
        return true;
    }

    let Ok(reader) = text.reader() else {
        return false;
    };
    let mut rows = Rows::new(reader, b',');
    let top = std::iter::from_fn(|| rows.next().ok().flatten()).take(30);

    // Phone and order numbers are shorter.
    top.flatten()
        .any(|cell| trim(&cell).len() >= 12 && looks_like_key(trim(&cell)))
}

const STRUCK_THROUGH: &str = "some cells are struck through, and are read as any other";

/// calamine finds a sheet by its name.
fn check_sheet_names(names: &[String]) -> Result<(), FileFlaw> {
    if names.len() > MOST_SHEETS {
        return Err(too_large(format!("it has more than {MOST_SHEETS} sheets")));
    }
    if names.iter().collect::<HashSet<_>>().len() < names.len() {
        return Err(damaged("two sheets have one name"));
    }
    Ok(())
}

fn check_text_size(bytes: u64) -> Result<(), FileFlaw> {
    if bytes > LARGEST_UNPACKED_WORKBOOK {
        return Err(too_large(format!(
            "its cells hold more than {} MiB",
            LARGEST_UNPACKED_WORKBOOK >> 20
        )));
    }
    Ok(())
}

fn damaged(error: impl Display) -> FileFlaw {
    flaw(
        None,
        format!(
            "this is a workbook that cannot be read: {}; save it again, or as CSV",
            excerpt(&error.to_string())
        ),
    )
}

fn too_large(what: impl Display) -> FileFlaw {
    flaw(
        None,
        format!("the workbook is too large: {what}; save the sheet with the keys as CSV"),
    )
}
