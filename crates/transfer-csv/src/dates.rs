//! The usual spellings of dates and times. A time without a zone is UTC.

use chrono::{DateTime, NaiveDate, NaiveTime, TimeDelta};
use domain::time::{Time, start_of};
use domain::transfer::DateOrder;

use crate::limits::excerpt;
use crate::values::is_endless;

const LONGEST_DATE: usize = 100;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// A date's three parts as written, and its time of day in UTC if it has one.
struct Written {
    parts: [String; 3],
    is_dotted: bool,
    time: Option<TimeDelta>,
}

impl Written {
    fn read(text: &str) -> Option<Self> {
        if text.len() > LONGEST_DATE {
            return None;
        }

        let text = text.to_lowercase();
        let (date, time) = match text.find(':') {
            Some(colon) => {
                let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
                let time = time_of_day(&text[date.len()..])?;
                (date.strip_suffix('t').unwrap_or(date), Some(time))
            }
            None => (text.as_str(), None),
        };

        let is_filler = |word: &str| {
            ["", "of", "at"].contains(&word)
                || word.len() >= 3 && WEEKDAYS.iter().any(|day| day.starts_with(word))
        };
        let words = date
            .split(|c: char| c.is_whitespace() || ",./-–‑年月日".contains(c))
            .filter(|word| !is_filler(word));

        let parts: Vec<_> = words.map(|word| without_ordinal(word).to_owned()).collect();
        let parts = match &parts[..] {
            [compact] if compact.len() == 8 && compact.is_ascii() => {
                [&compact[..4], &compact[4..6], &compact[6..]].map(str::to_owned)
            }
            _ => parts.try_into().ok()?,
        };

        Some(Self {
            parts,
            is_dotted: date.contains('.'),
            time,
        })
    }

    /// The first two parts, if they are numbers of which either could be the day.
    fn day_and_month(&self) -> Option<(u32, u32)> {
        let [first, second, _] = &self.parts;
        if first.len() > 2 {
            return None;
        }

        Some((first.parse().ok()?, second.parse().ok()?))
    }

    /// As 27-06-15 may. Dates with dots do not.
    fn may_start_with_year(&self) -> bool {
        let two_digits = |part: &String| match part.len() {
            2 => part.parse::<u32>().ok(),
            _ => None,
        };
        let [year, month, day] = self.parts.each_ref().map(two_digits);

        !self.is_dotted && matches!((year, month, day), (Some(13..), Some(1..=12), Some(1..=31)))
    }

    fn date(&self, order: Option<DateOrder>) -> Option<NaiveDate> {
        let [first, second, third] = &self.parts;
        let month_first = named_month(first).is_some()
            || self.day_and_month().is_some() && order == Some(DateOrder::MonthFirst);
        let (year, month, day) = match first.parse::<u32>() {
            Ok(_) if first.len() == 4 => (first, second, third),
            _ if month_first => (third, first, second),
            _ => (third, second, first),
        };

        let century = match year.len() {
            2 => 2000,
            4 => 0,
            _ => return None,
        };
        let year = year.parse::<i32>().ok()? + century;
        let month = named_month(month).or(month.parse().ok())?;
        let day = day.parse().ok()?;

        NaiveDate::from_ymd_opt(year, month, day)
    }
}

fn without_ordinal(word: &str) -> &str {
    for suffix in ["st", "nd", "rd", "th"] {
        if let Some(number) = word.strip_suffix(suffix)
            && number.parse::<u8>().is_ok()
        {
            return number;
        }
    }

    word
}

fn named_month(word: &str) -> Option<u32> {
    if word.len() < 3 {
        return None;
    }

    let index = MONTHS.iter().position(|name| name.starts_with(word))?;
    Some(index as u32 + 1)
}

/// The span from the written day's midnight, UTC.
fn time_of_day(text: &str) -> Option<TimeDelta> {
    let text: String = text.chars().filter(|c| !c.is_whitespace()).collect();
    let clock_end = text
        .find(|c: char| !c.is_ascii_digit() && !":.,".contains(c))
        .unwrap_or(text.len());
    let (clock, rest) = text.split_at(clock_end);

    let without_fraction = clock.split(['.', ',']).next()?;
    let numbers: Vec<u32> = without_fraction
        .split(':')
        .map(|part| part.parse().ok())
        .collect::<Option<_>>()?;

    let rest = rest.replace('.', "");
    let written_hour = *numbers.first()?;
    let (hour, zone) = match (rest.strip_prefix("am"), rest.strip_prefix("pm")) {
        (Some(_), _) | (_, Some(_)) if written_hour > 12 => return None,
        (Some(zone), _) => (written_hour % 12, zone),
        (_, Some(zone)) => (written_hour % 12 + 12, zone),
        _ => (written_hour, rest.as_str()),
    };
    let minute = *numbers.get(1)?;
    let second = numbers.get(2).copied().unwrap_or(0);
    let time = NaiveTime::from_hms_opt(hour, minute, second)?;

    let offset = TimeDelta::minutes(zone_offset_minutes(zone)?);
    Some(time - NaiveTime::MIN - offset)
}

fn zone_offset_minutes(mut zone: &str) -> Option<i64> {
    for name in ["utc", "gmt", "z"] {
        zone = zone.trim_start_matches(name).trim_end_matches(name);
    }

    let offset = zone.replace(':', "");
    let (hours, minutes) = match (offset.len(), offset.parse::<i64>()) {
        (0, _) => (0, 0),
        (2 | 3, Ok(hours)) => (hours, 0),
        (4 | 5, Ok(number)) => (number / 100, number % 100),
        _ => return None,
    };

    if hours.abs() > 14 || minutes.abs() > 59 {
        return None;
    }
    Some(hours * 60 + minutes)
}

/// The days since 1900 that a spreadsheet keeps a date as, with the time as a fraction.
pub(crate) fn is_serial_number(text: &str) -> bool {
    let (days, fraction) = text.split_once(['.', ',']).unwrap_or((text, "0"));

    days.len() == 5
        && days
            .chars()
            .chain(fraction.chars())
            .all(|c| c.is_ascii_digit())
}

/// Whether `text` is written as a date is, even if its day and month cannot be told apart.
pub(crate) fn is_date(text: &str) -> bool {
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    orders
        .iter()
        .any(|order| matches!(parse(text, Some(*order), start_of), Ok(Some(_))))
}

/// The order that a date proves, by a number too large for a month.
pub(crate) fn proven_order(text: &str) -> Option<DateOrder> {
    let written = Written::read(text)?;
    if written.may_start_with_year() {
        return None;
    }

    match written.day_and_month()? {
        (13..=31, ..=12) => Some(DateOrder::DayFirst),
        (..=12, 13..=31) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

pub(crate) fn is_never(text: &str) -> bool {
    text == "0" || text.starts_with("0000-00-00") || is_endless(text)
}

/// Reads a date or a time, or `None` for never. `on_day` picks the moment of a bare date.
pub(crate) fn parse(
    text: &str,
    order: Option<DateOrder>,
    on_day: fn(NaiveDate) -> Time,
) -> Result<Option<Time>, String> {
    if is_never(text) {
        return Ok(None);
    }

    let unreadable = || {
        format!(
            "`{}` is not a date that can be read; write it as 2040-06-26",
            excerpt(text)
        )
    };
    match (text.len(), text.parse::<i64>()) {
        (9..=11, Ok(seconds)) => {
            return DateTime::from_timestamp(seconds, 0)
                .map(Some)
                .ok_or_else(unreadable);
        }
        (13, Ok(milliseconds)) => {
            return DateTime::from_timestamp(milliseconds / 1000, 0)
                .map(Some)
                .ok_or_else(unreadable);
        }
        _ if is_serial_number(text) => {
            return Err(format!(
                "`{}` is a spreadsheet's number for a date; format the column as a date and save again",
                excerpt(text)
            ));
        }
        _ => {}
    }

    let written = Written::read(text).ok_or_else(unreadable)?;
    // Dates with dots have the day first wherever they are written.
    if order.is_none()
        && !written.is_dotted
        && written
            .day_and_month()
            .is_some_and(|(a, b)| a != b && a.max(b) <= 12)
    {
        return Err(format!(
            "day and month cannot be told apart in `{}`; say which is first with --date-order \
             dmy or mdy (date_order in the API)",
            excerpt(text)
        ));
    }

    if order.is_none() && written.may_start_with_year() {
        return Err(format!(
            "`{}` may start with its year; write the year in full, or say that it comes last \
             with --date-order",
            excerpt(text)
        ));
    }

    let date = written.date(order).ok_or_else(unreadable)?;
    match written.time {
        Some(time) => Ok(Some(start_of(date) + time)),
        None => Ok(Some(on_day(date))),
    }
}
