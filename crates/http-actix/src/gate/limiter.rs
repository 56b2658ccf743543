//! Allowances by client, in a fixed amount of memory.

use std::hash::{BuildHasher, RandomState};

use actix_web::http::StatusCode;
use governor::clock::{Clock, MonotonicClock};
use governor::middleware::StateInformationMiddleware;
use governor::nanos::Nanos;
use governor::state::{InMemoryState, NotKeyed, StateStore};
use governor::{Quota, RateLimiter};

use super::Client;
use crate::error::ApiError;

/// One MiB of state.
const SLOTS: usize = 1 << 17;

/// Hashes clients onto a fixed table, which no number of addresses can grow and nothing need sweep.
///
/// Two clients share an allowance if they are active at once and land on the same slot. The hash
/// is keyed at random, so nobody can arrange that.
struct StateTable {
    states: Box<[InMemoryState]>,
    hasher: RandomState,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Lookup {
    client: Client,
    spends: bool,
}

impl StateStore for StateTable {
    type Key = Lookup;

    fn measure_and_replace<T, F, E>(&self, lookup: &Lookup, decide: F) -> Result<T, E>
    where
        F: Fn(Option<Nanos>) -> Result<(T, Nanos), E>,
    {
        let slot = self.hasher.hash_one(lookup.client) as usize % SLOTS;

        // governor has no call that only looks, so a look puts the old state back.
        self.states[slot].measure_and_replace(&NotKeyed::NonKey, |old| {
            let (answer, new) = decide(old)?;
            Ok((
                answer,
                if lookup.spends {
                    new
                } else {
                    old.unwrap_or_default()
                },
            ))
        })
    }
}

pub(super) struct Limiter {
    limiter: RateLimiter<Lookup, StateTable, MonotonicClock, StateInformationMiddleware>,
    burst: u32,
}

/// What a client has left after one more request.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) limit: u32,
    pub(super) remaining: u32,
    /// Present if the request was one too many.
    retry_after: Option<u64>,
}

impl Limiter {
    pub(super) fn new(quota: Quota) -> Self {
        let states = (0..SLOTS).map(|_| InMemoryState::default()).collect();
        let table = StateTable {
            states,
            hasher: RandomState::new(),
        };

        Self {
            limiter: RateLimiter::new(quota, table, MonotonicClock),
            burst: quota.burst_size().get(),
        }
    }

    pub(super) fn spend(&self, client: Client) -> Allowance {
        self.ask(&Lookup {
            client,
            spends: true,
        })
    }

    /// What `spend` would say.
    pub(super) fn look(&self, client: Client) -> Allowance {
        self.ask(&Lookup {
            client,
            spends: false,
        })
    }

    fn ask(&self, lookup: &Lookup) -> Allowance {
        match self.limiter.check_key(lookup) {
            Ok(state) => Allowance {
                limit: self.burst,
                remaining: state.remaining_burst_capacity(),
                retry_after: None,
            },
            Err(not_until) => {
                let wait = not_until.wait_time_from(MonotonicClock.now());
                Allowance {
                    limit: self.burst,
                    remaining: 0,
                    retry_after: Some(wait.as_secs() + 1),
                }
            }
        }
    }
}

impl Allowance {
    pub(super) fn check(self, of_what: &str) -> Result<(), ApiError> {
        let Some(seconds) = self.retry_after else {
            return Ok(());
        };

        let message = format!("too many {of_what} from this address; try again in {seconds} s");
        Err(ApiError::new(StatusCode::TOO_MANY_REQUESTS, message).retry_after(seconds))
    }
}
