//! A bound on how many of one costly thing a single client may have under way.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::{Arc, Mutex, PoisonError};

use actix_web::http::StatusCode;

use super::Client;
use crate::error::ApiError;

/// A client that holds nothing has no entry.
type Counts = Arc<Mutex<HashMap<Client, usize>>>;

pub(crate) struct Shares {
    counts: Counts,
    most: usize,
    /// What the requests are, for the refusal.
    of_what: &'static str,
}

/// Counts against its client until it is dropped.
pub(crate) struct Share {
    counts: Counts,
    client: Client,
}

impl Shares {
    pub(super) fn new(most: usize, of_what: &'static str) -> Self {
        Self {
            counts: Counts::default(),
            most,
            of_what,
        }
    }

    pub(crate) fn take(&self, client: Client) -> Result<Share, ApiError> {
        let mut counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner);

        let count = counts.entry(client).or_default();
        if *count >= self.most {
            let message = format!("too many {} at once from this address", self.of_what);
            return Err(ApiError::new(StatusCode::TOO_MANY_REQUESTS, message).retry_after(2));
        }

        *count += 1;
        Ok(Share {
            counts: self.counts.clone(),
            client,
        })
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        let mut counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner);

        if let Entry::Occupied(mut count) = counts.entry(self.client) {
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
        }
    }
}
