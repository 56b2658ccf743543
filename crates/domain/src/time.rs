//! The clock port, and how people write times.

use chrono::{DateTime, SecondsFormat, Utc};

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
