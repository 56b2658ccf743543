//! The clock port, and how people write times.

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, SecondsFormat, TimeDelta, Utc};

use crate::Invalid;

/// A moment in UTC. Stored times are whole seconds.
pub type Time = DateTime<Utc>;

/// The only way that the present reaches a rule.
pub trait Clock: Send + Sync {
    /// The present moment.
    fn now(&self) -> Time;
}

/// Writes a time as RFC 3339 in whole seconds, ending in `Z`.
pub fn format(time: Time) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

/// Reads the last moment at which something holds. A bare date means through that day, UTC.
pub fn parse_end(field: &'static str, text: &str) -> Result<Time, Invalid> {
    parse(field, text, end_of)
}

/// Reads when something happened. A bare date means the start of that day, UTC.
pub fn parse_start(field: &'static str, text: &str) -> Result<Time, Invalid> {
    parse(field, text, start_of)
}

/// The first second of a day, UTC.
pub fn start_of(day: NaiveDate) -> Time {
    day.and_time(NaiveTime::MIN).and_utc()
}

/// The last second of a day, UTC.
pub fn end_of(day: NaiveDate) -> Time {
    start_of(day) + TimeDelta::seconds(86_399)
}

fn parse(field: &'static str, text: &str, on_day: fn(NaiveDate) -> Time) -> Result<Time, Invalid> {
    let text = text.trim();
    let time = match parse_day(text) {
        Some(day) => Some(on_day(day)),
        None => parse_moment(text),
    };
    let Some(time) = time else {
        let problem = "must be a date such as 2040-06-26, or a time such as 2040-06-26T12:00:00Z";
        return Err(Invalid::new(field, problem));
    };

    check(field, Some(time))?;
    Ok(time)
}

fn parse_day(text: &str) -> Option<NaiveDate> {
    // chrono would take `26-06-40` for the year 26.
    if text.find('-') != Some(4) {
        return None;
    }

    NaiveDate::parse_from_str(text, "%Y-%m-%d").ok()
}

fn parse_moment(text: &str) -> Option<Time> {
    let moment = DateTime::parse_from_rfc3339(text).ok()?;
    Time::from_timestamp(moment.timestamp(), 0)
}

/// RFC 3339 has four digits for the year.
pub(crate) fn check(field: &'static str, time: Option<Time>) -> Result<(), Invalid> {
    match time {
        Some(time) if !(1..=9999).contains(&time.year()) => {
            Err(Invalid::new(field, "must be in the years 1 to 9999"))
        }
        _ => Ok(()),
    }
}

/// A sum of times, held back to the last day that can be written.
pub(crate) fn within_range(time: Time) -> Time {
    let last_day = NaiveDate::from_ymd_opt(9999, 12, 31).unwrap_or(NaiveDate::MAX);
    time.min(end_of(last_day))
}

pub(crate) fn days(count: u32) -> TimeDelta {
    TimeDelta::days(count.into())
}
