//! Finding the delimiter and the header, from the top of a file.

use domain::transfer::{ColumnChoice, FileFlaw};

use super::{Layout, Reason, list};
use crate::columns::Field;
use crate::flaw;
use crate::junk::looks_like_key;
use crate::limits::{LONGEST_CELL, excerpt};
use crate::rows::{Rows, filled, trim};
use crate::text::Text;

/// How far down a header is looked for.
const ROWS_TRIED: usize = 30;

/// The top of a file, split at one delimiter.
pub(super) struct Sample {
    pub(super) delimiter: u8,
    /// Each with its number.
    pub(super) rows: Vec<(u64, Vec<String>)>,
    /// Why reading stopped. That is to be expected with the wrong delimiter.
    flaw: Option<FileFlaw>,
}

impl Sample {
    fn read(text: &Text, delimiter: u8) -> Result<Self, FileFlaw> {
        let mut reader = Rows::new(text.reader()?, delimiter);
        let mut sample = Self {
            delimiter,
            rows: Vec::new(),
            flaw: None,
        };

        let mut length = 0;
        while sample.rows.len() < ROWS_TRIED && length < LONGEST_CELL {
            match reader.next() {
                Ok(Some(cells)) => {
                    length += cells.iter().map(String::len).sum::<usize>();
                    sample.rows.push((reader.row, cells));
                }
                Ok(None) => break,
                Err(flaw) => {
                    sample.flaw = Some(flaw);
                    break;
                }
            }
        }
        Ok(sample)
    }

    fn rows_with_several_cells(&self) -> usize {
        self.rows
            .iter()
            .filter(|(_, cells)| cells.len() > 1)
            .count()
    }
}

impl Layout {
    /// A table whose keys' column is not known gets a layout too, so that a seller can choose one.
    pub(crate) fn find(text: &Text, choices: &[ColumnChoice]) -> Result<Self, FileFlaw> {
        let mut samples = Vec::new();
        for delimiter in text.delimiters() {
            samples.push(Sample::read(text, *delimiter)?);
        }

        if let Some((mut layout, sample)) = best_header(&samples, choices) {
            layout.check_is_above_keys(sample)?;

            let above = sample
                .rows
                .iter()
                .filter(|(row, _)| *row < layout.header_row);
            layout.titles = above
                .map(|(_, cells)| excerpt(trim(&cells.join(" "))))
                .collect();
            return Ok(layout);
        }

        let likeliest = samples
            .iter()
            .rev()
            .max_by_key(|it| (it.rows_with_several_cells(), !it.rows.is_empty()));
        let Some(sample) = likeliest.filter(|sample| !sample.rows.is_empty()) else {
            // Too many cells under one delimiter are one long cell under the others.
            let flaws = samples.into_iter().filter_map(|sample| sample.flaw);
            let telling = flaws.min_by_key(|flaw| !flaw.cause.contains("too many cells"));
            return Err(telling.unwrap_or_else(|| flaw(None, "the file is empty")));
        };

        if let Some(layout) = list::layout(sample) {
            return Ok(layout);
        }

        let widest = sample
            .rows
            .iter()
            .rev()
            .max_by_key(|(_, cells)| filled(cells));
        let (row, cells) = widest.ok_or_else(|| flaw(None, "the file is empty"))?;
        let layout = Self::with_header(sample.delimiter, *row, cells, choices);
        layout.check_is_no_data()?;
        Ok(layout)
    }

    /// A header beats a title by its known columns, and then by its others.
    fn rank(&self) -> Option<(bool, usize, usize, bool)> {
        let key = self.mappings_of(Field::Key).next()?;
        let known = self.mappings.len() + self.left_out.len();
        let is_split = !self.headings[key.column].contains([',', ';', '|']);

        Some((
            key.reason != Reason::VagueHeading,
            known,
            filled(&self.headings),
            is_split,
        ))
    }

    fn check_is_above_keys(&self, sample: &Sample) -> Result<(), FileFlaw> {
        let Some(key) = self.mappings_of(Field::Key).next() else {
            return Ok(());
        };
        if key.reason == Reason::Chosen {
            self.check_is_no_data()?;
        }

        for (row, cells) in sample
            .rows
            .iter()
            .take_while(|(row, _)| *row < self.header_row)
        {
            let cell = cells.get(key.column).map_or("", |cell| trim(cell));
            let is_like_a_row = filled(cells) > 1 || self.headings.len() == 1;

            if is_like_a_row && looks_like_key(cell) {
                let cause = format!(
                    "`{}` looks like a key, but stands above the header in row {}; move or remove one of the two",
                    excerpt(cell),
                    self.header_row
                );
                return Err(flaw(*row, cause));
            }
        }
        Ok(())
    }

    /// If a row of data were taken for the header, its key would be lost.
    fn check_is_no_data(&self) -> Result<(), FileFlaw> {
        let is_data = |heading: &String| looks_like_key(heading) || heading.contains('@');
        if !self.headings.iter().any(is_data) {
            return Ok(());
        }

        Err(flaw(
            self.header_row,
            "the file has several columns and no header; add a first row that names them, with \"key\" above the keys",
        ))
    }
}

fn best_header<'a>(
    samples: &'a [Sample],
    choices: &[ColumnChoice],
) -> Option<(Layout, &'a Sample)> {
    let mut best: Option<(Layout, &Sample)> = None;

    for sample in samples {
        for (row, cells) in &sample.rows {
            let layout = Layout::with_header(sample.delimiter, *row, cells, choices);

            if layout.rank() > best.as_ref().and_then(|(best, _)| best.rank()) {
                best = Some((layout, sample));
            }
        }
    }
    best
}
