//! A file's columns and states, for a seller to look at and correct.

use domain::transfer::{ColumnOutline, FileFlaw, Outline, ReadOptions};

use super::CsvFile;
use super::survey::Survey;
use crate::cells::Cells;
use crate::columns::Field;
use crate::dialect::LIST;
use crate::layout::field_names;
use crate::limits::{MOST_COLUMNS_SHOWN, excerpt};
use crate::text::Text;
use crate::unused::Verdict;
use crate::values::comparable;

const MOST_SAMPLES: usize = 3;
const MOST_STATUSES: usize = 40;

pub(crate) fn outline(text: Text, options: &ReadOptions) -> Result<Outline, FileFlaw> {
    let mut file = CsvFile::at_header(text, options)?;
    let mut outline = Outline::default();
    if file.layout.dialect.is(&LIST) {
        return Ok(outline);
    }

    outline.fields = field_names();
    outline.columns =
        vec![ColumnOutline::default(); file.layout.headings.len().min(MOST_COLUMNS_SHOWN)];
    let survey = Survey::watching(&mut file, |row| {
        add_samples(&mut outline, row);
        add_statuses(&mut outline, row);
    })?;

    let layout = &file.layout;
    for (index, column) in outline.columns.iter_mut().enumerate() {
        column.heading = layout.heading(index);
        column.reference = layout.reference(index);
        column.field = layout.field_in(index).map(Field::name);

        let Some(unused) = survey.unused.iter().find(|unused| unused.column == index) else {
            continue;
        };
        column.is_unclear = matches!(unused.verdict(layout, survey.rows), Verdict::Unclear(_));
        if let Some(value) = unused.telling_value()
            && !column.samples.contains(value)
        {
            column.samples.push(value.clone());
        }
    }
    Ok(outline)
}

fn add_samples(outline: &mut Outline, row: &Cells) {
    for (index, column) in outline.columns.iter_mut().enumerate() {
        let text = row.at(index);
        if column.samples.len() == MOST_SAMPLES || text.is_empty() {
            continue;
        }

        let sample = excerpt(text);
        if !column.samples.contains(&sample) {
            column.samples.push(sample);
        }
    }
}

fn add_statuses(outline: &mut Outline, row: &Cells) {
    for mapping in row.layout.mappings_of(Field::Status) {
        let word = row.at(mapping.column);
        let is_listed = outline
            .statuses
            .iter()
            .any(|(other, _)| comparable(other) == comparable(word));

        if !is_listed && outline.statuses.len() < MOST_STATUSES && excerpt(word) == word {
            outline
                .statuses
                .push((word.to_owned(), row.meaning_of(word)));
        }
    }
}
