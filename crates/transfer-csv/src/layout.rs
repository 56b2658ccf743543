//! Finds a file's delimiter and header, and what each column holds.

use domain::transfer::FileFlaw;

use crate::columns::{Dialect, Field, GUMROAD, all_headings, is_same};
use crate::flaw;
use crate::limits::excerpt;
use crate::rows::{Rows, trim};
use crate::text::Text;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How far down a header is looked for.
const ROWS_TRIED: usize = 30;

type Sample = Vec<(u64, Vec<String>)>;

pub(crate) struct Layout {
    pub(crate) delimiter: u8,
    pub(crate) dialect: Dialect,
    /// The rows up to this one are titles and the header.
    pub(crate) header_row: u64,
    pub(crate) headings: Vec<String>,
    /// Each field's columns, best first.
    columns: Vec<(Field, usize)>,
    /// Titles above a list, which might have been meant as keys.
    pub(crate) titles: Vec<String>,
}

impl Layout {
    pub(crate) fn find(text: &Text) -> Result<Self, FileFlaw> {
        let mut samples = Vec::new();
        for delimiter in DELIMITERS {
            let mut rows = Rows::new(text.reader()?, delimiter);
            let mut sample = Sample::new();
            while sample.len() < ROWS_TRIED
                && let Ok(Some(cells)) = rows.next()
            {
                sample.push((rows.row, cells));
            }

            samples.push((delimiter, sample));
        }

        let mut best: Option<Self> = None;
        for (delimiter, sample) in &samples {
            for (row, cells) in sample {
                let layout = Self::with_header(*delimiter, *row, cells);
                let is_better = best
                    .as_ref()
                    .is_none_or(|best| layout.width() > best.width());
                if layout.column(Field::Key).is_some() && is_better {
                    best = Some(layout);
                }
            }
        }

        match best {
            Some(layout) => layout.unambiguous(),
            None => Self::of_list(&samples),
        }
    }

    fn with_header(delimiter: u8, header_row: u64, cells: &[String]) -> Self {
        let headings: Vec<_> = cells.iter().map(|cell| trim(cell).to_owned()).collect();
        let dialect = Dialect::of(&headings);

        let mut columns: Vec<(Field, usize)> = Vec::new();
        for (field, names) in all_headings() {
            // Gumroad adds a column for each question that the seller asks, and buyers fill those in.
            let names = names
                .iter()
                .filter(|name| dialect != Dialect::Gumroad || GUMROAD.contains(name));
            let found =
                names.filter_map(|name| headings.iter().position(|heading| is_same(heading, name)));

            let most_columns = if field == Field::Email { 2 } else { 1 };
            for column in found.take(most_columns) {
                columns.push((field, column));
            }
        }

        Self {
            delimiter,
            dialect,
            header_row,
            headings,
            columns,
            titles: Vec::new(),
        }
    }

    /// A header beats a title by its known columns, and then by its others.
    fn width(&self) -> (usize, usize) {
        let named = self.headings.iter().filter(|heading| !heading.is_empty());
        (self.columns.len(), named.count())
    }

    fn unambiguous(self) -> Result<Self, FileFlaw> {
        if self.dialect == Dialect::Gumroad {
            return Ok(self);
        }

        for (_, column) in &self.columns {
            let name = &self.headings[*column];
            let same_named = self.headings.iter().filter(|other| is_same(other, name));
            if same_named.count() > 1 {
                return Err(flaw(
                    self.header_row,
                    format!(
                        "two columns are headed \"{}\"; remove or rename one",
                        excerpt(name)
                    ),
                ));
            }
        }

        Ok(self)
    }

    fn of_list(samples: &[(u8, Sample)]) -> Result<Self, FileFlaw> {
        let filled = |cells: &[String]| cells.iter().filter(|cell| !trim(cell).is_empty()).count();
        let (delimiter, sample) = samples
            .iter()
            .rev()
            .max_by_key(|(_, sample)| sample.iter().filter(|(_, it)| it.len() > 1).count())
            .ok_or_else(|| flaw(None, "the file is empty"))?;

        let lines: Vec<_> = sample.iter().map(|(_, cells)| cells.join(" ")).collect();
        let lines: Vec<_> = lines.iter().map(|line| trim(line)).collect();
        let title_count = count_titles(&lines);
        let (titles, key_rows) = sample.split_at(title_count);

        if let Some((row, _)) = key_rows.iter().find(|(_, cells)| filled(cells) > 1) {
            return Err(flaw(
                *row,
                "the file has several columns, and none is headed \"key\"; add a header row that names it so",
            ));
        }

        Ok(Self {
            delimiter: *delimiter,
            dialect: Dialect::List,
            header_row: titles.last().map_or(0, |(row, _)| *row),
            headings: vec!["key".to_owned()],
            columns: vec![(Field::Key, 0)],
            titles: lines[..title_count]
                .iter()
                .map(|line| excerpt(line))
                .collect(),
        })
    }

    pub(crate) fn column(&self, field: Field) -> Option<usize> {
        self.columns_of(field).next()
    }

    pub(crate) fn columns_of(&self, field: Field) -> impl Iterator<Item = usize> {
        self.columns
            .iter()
            .filter(move |(other, _)| *other == field)
            .map(|(_, column)| *column)
    }

    pub(crate) fn unused(&self) -> Vec<String> {
        let is_used = |index| self.columns.iter().any(|(_, column)| *column == index);
        let unused = self
            .headings
            .iter()
            .enumerate()
            .filter(|(index, heading)| !is_used(*index) && !heading.is_empty());
        unused.map(|(_, heading)| excerpt(heading)).collect()
    }
}

/// How many lines at the top of a list are titles.
fn count_titles(lines: &[&str]) -> usize {
    let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let is_heading = |line: &&str| {
        line.chars().all(|c| c.is_alphabetic() || c == ' ')
            && lines.iter().filter(|other| *other != line).all(has_digit)
    };
    let is_title = |line: &&str| line.starts_with('#') || is_prose(line) || is_heading(line);

    let Some(count) = lines.iter().position(|line| !is_title(line)) else {
        return 0;
    };

    let prose_below = lines[count..].iter().filter(|line| is_prose(line)).count();
    if prose_below * 4 < lines.len() {
        count
    } else {
        0
    }
}

/// Whether a line starts with a word, as a title does and a key does not.
fn is_prose(line: &str) -> bool {
    let word = line.split([' ', ':']).next().unwrap_or_default();
    let is_word = word.chars().all(char::is_alphabetic)
        && word.chars().skip(1).all(char::is_lowercase)
        && word.chars().count() > 1;

    is_word || line.starts_with("sep=")
}
