//! Terms as a plan's name gives them: "1 year", "monthly", "5 sites".

use crate::values::is_one_of;

const SPANS: [(&str, u64); 3] = [
    ("monthly", 31),
    ("quarterly", 92),
    ("yearly,annual,annually", 365),
];
const SPAN_UNITS: [(&str, u64); 4] = [
    ("day,tag,tage", 1),
    ("week", 7),
    ("month,mo,monat,monate", 31),
    ("year,yr,jahr,jahre", 365),
];
const SEAT_UNITS: &str = "seat,site,user,machine,device,computer,pc,mac,domain,activation,install";
const NUMBERS: [(&str, u64); 5] = [
    ("single,one", 1),
    ("two", 2),
    ("three", 3),
    ("five", 5),
    ("ten", 10),
];

/// Months count as long ones, but twelve of them as a year.
pub(crate) fn days_in(text: &str) -> Option<u64> {
    for (count, word) in counted_words(text) {
        if let Some(days) = look_up(&SPANS, word) {
            return Some(days);
        }

        match (count, look_up(&SPAN_UNITS, singular(word))) {
            (Some(months), Some(31)) => return Some(months / 12 * 365 + months % 12 * 31),
            (Some(count), Some(days)) => return Some(count * days),
            _ => {}
        }
    }
    None
}

pub(crate) fn seats_in(text: &str) -> Option<u64> {
    let is_seats = |(count, word): &(Option<u64>, &str)| {
        count.is_some() && is_one_of(singular(word), SEAT_UNITS)
    };

    let (count, _) = counted_words(text).into_iter().find(is_seats)?;
    count
}

/// The first words of `text`, each with the number that stands right before it.
fn counted_words(text: &str) -> Vec<(Option<u64>, &str)> {
    let mut words = Vec::new();
    let mut count = None;

    // A point stays in its number, so that "1.5 years" is not five.
    let parts = text.split(|c: char| !c.is_alphanumeric() && c != '.');
    for part in parts.filter(|part| !part.is_empty()).take(20) {
        let word = part.trim_start_matches(|c: char| c.is_ascii_digit());
        if let Ok(number) = part[..part.len() - word.len()].parse::<u32>() {
            count = Some(number.into());
        }

        if !word.is_empty() {
            words.push((count, word.trim_end_matches('.')));
            count = look_up(&NUMBERS, word);
        }
    }
    words
}

fn singular(word: &str) -> &str {
    word.trim_end_matches(['s', 'S'])
}

fn look_up(table: &[(&str, u64)], word: &str) -> Option<u64> {
    let (_, value) = table.iter().find(|(words, _)| is_one_of(word, words))?;
    Some(*value)
}
