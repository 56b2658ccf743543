//! Text in the keys' column that is no key.

use crate::dates;
use crate::limits::excerpt;
use crate::values::{is_nothing, is_one_of};

/// Whether text could hardly be a heading, a name or a date.
pub(crate) fn looks_like_key(text: &str) -> bool {
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    let is_in_groups = text.matches('-').count() > 1 && !text.contains(char::is_lowercase);

    text.len() >= 8
        && !text.contains([' ', '@', '_'])
        && (digits > 2 || is_in_groups)
        && !dates::is_date(text)
}

/// Whether a line starts with a word, as a title does and a key does not.
pub(crate) fn is_prose(line: &str) -> bool {
    let word = line.split([' ', ':']).next().unwrap_or_default();

    word.chars().all(char::is_alphabetic)
        && word.chars().skip(1).all(char::is_lowercase)
        && word.chars().count() > 1
}

/// What is written where a sale has no key yet.
pub(crate) fn is_placeholder(text: &str) -> bool {
    const WORDS: &str = "0,n.a.,tbd,tba,todo,pending,unknown,undefined,missing,empty,blank,no,no key,not issued,\
        not available,false,true";

    // As in XXXX-XXXX, ???? and ****.
    let is_filler = text
        .chars()
        .all(|c| matches!(c, 'x' | 'X') || c.is_ascii_punctuation() || c == ' ');
    let bare = text.trim_matches(['(', ')', '[', ']', '<', '>']);

    is_filler || (bare.len() < 14 && (is_nothing(bare) || is_one_of(bare, WORDS)))
}

/// Says what a cell holds in place of one key, and what to do about it.
pub(crate) fn check_key(text: &str) -> Result<(), String> {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    if is_plain && !text.starts_with("--") && !is_a_day(text) {
        return Ok(());
    }

    match problem_with(text) {
        Some(problem) => Err(format!("`{}` {problem}", excerpt(text))),
        None => Ok(()),
    }
}

fn problem_with(text: &str) -> Option<&'static str> {
    let lower = text.to_lowercase();

    if is_boundary(text) || lower.starts_with("content-disposition:") {
        return Some(
            "is part of a form's upload, not a key; with curl, send the file as --data-binary @FILE",
        );
    }
    if [".csv", ".txt", ".tsv", ".xlsx", ".ods"]
        .iter()
        .any(|end| lower.ends_with(end))
    {
        return Some(
            "is a file's name, not a key; with curl, put @ before it, as in --data-binary @FILE",
        );
    }
    if is_a_day(text) {
        return Some("is a date, not a key; remove it");
    }
    if text.starts_with("~~") && text.ends_with("~~") {
        return Some(
            "is struck through; remove it, or give its state in a column headed \"status\"",
        );
    }
    if is_made_of_symbols(text) {
        return None;
    }
    if has_markup(text) {
        return Some("holds markup; save the file as plain text");
    }
    if text.contains("****") || text.contains("••••") {
        return Some("is masked; export the keys again, in full");
    }
    if is_numbered(text) {
        return Some(
            "starts with a list's number or bullet, which would become part of the key; remove it",
        );
    }

    problem_with_parts(text)
}

fn problem_with_parts(text: &str) -> Option<&'static str> {
    // Base 64 has slashes too, but no dashes at the same places on both sides of one.
    let is_pair = |(one, other): (&str, &str)| {
        one.len() == other.len() && one.contains('-') && one.find('-') == other.find('-')
    };
    let separators = if text.split_once('/').is_some_and(is_pair) {
        "/"
    } else {
        ",;|"
    };

    let parts = text.split(|c: char| c.is_whitespace() || separators.contains(c));
    let parts: Vec<_> = parts
        .filter(|part| part.contains(char::is_alphanumeric))
        .collect();

    // One long key may be wrapped over several lines.
    let is_wrapped = text.contains('\n') && parts.first().is_some_and(|line| line.len() > 45);
    if parts.len() < 2 || is_wrapped {
        return None;
    }
    if text.contains('@') {
        return Some(
            "holds an e-mail address too; give that a column of its own, and add a header row",
        );
    }

    // A key's own groups are short, and have only spaces between them.
    let shortest = if text.contains([',', ';', '|', '\n']) {
        5
    } else {
        10
    };
    let is_whole_key =
        |part: &&&str| part.len() >= shortest || (part.len() >= 7 && part.contains('-'));
    match parts.iter().filter(is_whole_key).count() {
        0 => None,
        1 => Some(
            "holds more than a key; remove the rest, or the spaces if they are part of the key",
        ),
        _ => Some("holds several keys, or more than a key; give each key a row of its own"),
    }
}

/// Freemius draws its keys from nearly all of ASCII, so any separator or bracket may be in one.
fn is_made_of_symbols(text: &str) -> bool {
    let has_symbols = text.starts_with("sk_") || text.contains(['^', '%', '$', '~', '!', '?']);
    has_symbols && !text.contains(char::is_whitespace)
}

fn is_a_day(text: &str) -> bool {
    let has_year = text.starts_with("20") || text.get(6..8) == Some("20");
    text.len() == 10 && has_year && text.contains(['-', '.', '/']) && dates::is_date(text)
}

fn is_boundary(text: &str) -> bool {
    text.starts_with("----") || (text.starts_with("--") && text.ends_with("--"))
}

fn has_markup(text: &str) -> bool {
    let has_tag = text
        .split_once('<')
        .is_some_and(|(_, rest)| rest.contains('>'));
    let is_rich_text = text.starts_with('\\') || text.ends_with('\\') || text.contains("\\par");

    has_tag || is_rich_text || text.contains("&nbsp;")
}

fn is_numbered(text: &str) -> bool {
    if text.starts_with(['•', '·', '◦', '▪']) || text.starts_with("* ") || text.starts_with("- ")
    {
        return true;
    }

    let number = text.trim_start_matches(['#', '(']);
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    if !matches!(number.len() - rest.len(), 1..=7) {
        return false;
    }

    match rest.strip_prefix(['.', ')', ':']) {
        // Dots may be what divides a key's own groups.
        Some(key) => {
            key.starts_with(char::is_whitespace) || (key.contains('-') && !key.contains(['.', ':']))
        }
        None => false,
    }
}

/// Whether a text of one line is as long as several keys, or repeats the pattern of one.
pub(crate) fn may_be_glued(line: &str) -> bool {
    // A UUID, and a key that has no dashes to show a pattern.
    let longest_taken_for_one = if line.contains('-') { 36 } else { 20 };

    let dashes: Vec<_> = line.bytes().map(|byte| byte == b'-').collect();
    let repeats_every = |length: usize| {
        dashes
            .chunks(length)
            .all(|chunk| chunk == &dashes[..length])
    };

    line.len() > longest_taken_for_one
        || (line.contains('-') && (5..=line.len() / 2).any(repeats_every))
}
