//! A bound on how many requests may be doing one costly thing at once.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use actix_web::http::StatusCode;

use crate::error::ApiError;

pub(crate) struct Slots {
    free: Arc<AtomicUsize>,
    /// What the requests are, for the refusal.
    of_what: &'static str,
}

/// Frees its slot when it is dropped.
pub(crate) struct Slot(Arc<AtomicUsize>);

impl Slots {
    pub(crate) fn new(count: usize, of_what: &'static str) -> Self {
        Self {
            free: Arc::new(AtomicUsize::new(count)),
            of_what,
        }
    }

    pub(crate) fn take(&self) -> Result<Slot, ApiError> {
        let take_one = |free: usize| free.checked_sub(1);
        let taken = self
            .free
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, take_one);
        if taken.is_err() {
            let message = format!("too many {} at once; try again shortly", self.of_what);
            return Err(ApiError::new(StatusCode::SERVICE_UNAVAILABLE, message).retry_after(2));
        }

        Ok(Slot(self.free.clone()))
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}
