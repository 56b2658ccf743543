//! A file with one key on each line, and perhaps titles above them.

use super::Layout;
use super::find::Sample;
use crate::dialect::LIST;
use crate::junk::is_prose;
use crate::limits::excerpt;
use crate::rows::{filled, trim};
use crate::values::{comparable, has_digit};

/// Gives nothing if a line below the titles has several cells.
pub(super) fn layout(sample: &Sample) -> Option<Layout> {
    let lines: Vec<_> = sample
        .rows
        .iter()
        .map(|(_, cells)| cells.join(" "))
        .collect();
    let lines: Vec<_> = lines.iter().map(|line| trim(line)).collect();

    let (titles, key_rows) = sample.rows.split_at(count_titles(&lines));
    if key_rows.iter().any(|(_, cells)| filled(cells) > 1) {
        return None;
    }

    let header_row = titles.last().map_or(0, |(row, _)| *row);
    let mut layout = Layout::with_header(sample.delimiter, header_row, &["key".to_owned()], &[]);
    layout.dialect = &LIST;
    layout.titles = lines[..titles.len()]
        .iter()
        .map(|line| excerpt(line))
        .collect();
    Some(layout)
}

/// How many lines at the top of a list are titles.
fn count_titles(lines: &[&str]) -> usize {
    let Some(count) = (0..lines.len()).find(|index| !is_title(lines[*index], &lines[index + 1..]))
    else {
        return 0;
    };

    // The keys themselves are words.
    let prose_below = lines[count..].iter().filter(|line| is_prose(line)).count();
    if count == 0 || (prose_below * 4 >= lines.len() && !names_keys(lines[count - 1])) {
        return 0;
    }
    count
}

fn is_title(line: &str, below: &[&str]) -> bool {
    if line.starts_with('#') || line.starts_with("sep=") {
        return true;
    }
    if below.is_empty() {
        return false;
    }
    if names_keys(line) && !has_digit(line) && !below.iter().any(|other| names_keys(other)) {
        return true;
    }

    // A key may happen to have no digit, but is as long as the others.
    if !line.contains(' ') && below.iter().all(|other| other.len() == line.len()) {
        return false;
    }

    let is_words = line
        .chars()
        .all(|c| c.is_alphabetic() || c == ' ' || c == '_');
    is_prose(line) || (is_words && below.iter().all(|other| has_digit(other)))
}

/// As `appsumo_code` does.
fn names_keys(line: &str) -> bool {
    let line = comparable(line);
    let last_word = line
        .trim_end_matches(['s', ':'])
        .rsplit([' ', '_', '-'])
        .next();

    matches!(
        last_word,
        Some("key" | "code" | "license" | "licence" | "serial")
    )
}
