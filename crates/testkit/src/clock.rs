//! A clock that the test sets.

use std::sync::{Arc, Mutex};

use chrono::TimeDelta;
use domain::time::{Clock, Time};

/// A clock that stands still until it is moved.
#[derive(Debug)]
pub struct TestClock(Mutex<Time>);

/// Where every clock and sample starts: a Sunday.
pub(crate) fn start() -> Time {
    "2040-01-01T00:00:00Z".parse().unwrap()
}

impl TestClock {
    /// A clock at 2040-01-01T00:00:00Z.
    pub fn new() -> Arc<Self> {
        Arc::new(Self(Mutex::new(start())))
    }

    /// Sets it to a time in RFC 3339.
    pub fn set(&self, time: &str) {
        *self.0.lock().unwrap() = time.parse().unwrap();
    }

    /// Moves it by some seconds.
    pub fn pass_seconds(&self, seconds: i64) {
        *self.0.lock().unwrap() += TimeDelta::seconds(seconds);
    }

    /// Moves it by some days.
    pub fn pass_days(&self, days: i64) {
        self.pass_seconds(days * 86_400);
    }
}

impl Clock for TestClock {
    fn now(&self) -> Time {
        *self.0.lock().unwrap()
    }
}
