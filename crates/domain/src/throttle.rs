//! Limits on how often something may happen, which hold across nodes and restarts.

use chrono::TimeDelta;
use uuid::Uuid;

use crate::time::Time;
use crate::{Digest, Fault, UnitOfWork};

/// Stores recent occurrences, each under a digest of what it counts against.
pub trait Tallies {
    /// When each occurrence that still counts at `now` stops counting, earliest first.
    fn live(&mut self, subject: Digest, now: Time) -> Result<Vec<Time>, Fault>;
    /// Adds an occurrence that counts until `expires_at`.
    fn add(&mut self, subject: Digest, id: Uuid, expires_at: Time) -> Result<(), Fault>;
    /// Forgets a subject's occurrences.
    fn clear(&mut self, subject: Digest) -> Result<(), Fault>;
    /// Forgets all occurrences that no longer count at `now`.
    fn prune(&mut self, now: Time) -> Result<(), Fault>;
}

/// At most `most` occurrences for each subject in any span of `window`.
pub(crate) struct Throttle {
    pub(crate) name: &'static str,
    pub(crate) most: usize,
    pub(crate) window: TimeDelta,
}

impl Throttle {
    /// Forgets a subject's occurrences.
    pub(crate) fn forget(&self, unit: &mut UnitOfWork, subject: &str) -> Result<(), Fault> {
        unit.tallies()?.clear(Digest::of(&[self.name, subject]))
    }

    /// Counts one occurrence, or says how many seconds remain until one more is allowed.
    pub(crate) fn spend(
        &self,
        unit: &mut UnitOfWork,
        subject: &str,
    ) -> Result<Result<(), u64>, Fault> {
        let digest = Digest::of(&[self.name, subject]);
        unit.locks()?.lock(digest)?;
        if let Some(seconds) = self.wait(unit, subject)? {
            return Ok(Err(seconds));
        }

        let id = unit.new_id();
        let expires_at = unit.now + self.window;
        unit.tallies()?.add(digest, id, expires_at)?;
        Ok(Ok(()))
    }

    /// The seconds until one more occurrence is allowed, if none is now.
    pub(crate) fn wait(&self, unit: &mut UnitOfWork, subject: &str) -> Result<Option<u64>, Fault> {
        let now = unit.now;
        let digest = Digest::of(&[self.name, subject]);
        let live = unit.tallies()?.live(digest, now)?;
        if live.len() < self.most {
            return Ok(None);
        }

        let wait = live.first().map(|earliest| *earliest - now);
        Ok(wait.map(|wait| wait.num_seconds().unsigned_abs()))
    }
}
