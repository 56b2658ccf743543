//! A bound on how long a client waits for a database that has stopped answering.

use std::time::Duration;

use actix_web::rt::time::timeout;
use domain::{Fault, Pending};

const DEADLINE: Duration = Duration::from_millis(4500);

/// A write that has begun may still be stored after its deadline. Apps may safely repeat theirs.
pub(crate) async fn promptly<T>(pending: Pending<T>) -> Result<T, Fault> {
    timeout(DEADLINE, pending)
        .await
        .unwrap_or_else(|_| Err(Fault::unavailable("no answer in time")))
}
