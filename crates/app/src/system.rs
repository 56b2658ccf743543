//! The operating system's clock and randomness.

use domain::time::{Clock, Time};
use domain::{Entropy, Fault};
use uuid::Uuid;

/// The system's clock.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> Time {
        chrono::Utc::now()
    }
}

/// The system's secure random source, and version 7 UUIDs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SystemEntropy;

impl Entropy for SystemEntropy {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), Fault> {
        getrandom::fill(bytes).map_err(Fault::internal)
    }

    fn id(&self) -> Uuid {
        Uuid::now_v7()
    }
}
