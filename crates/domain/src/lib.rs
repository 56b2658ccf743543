//! Keystile's rules, use cases and ports. This crate does no I/O.
//!
//! Each concept is a module with its types, its repository trait and its use cases. A use case is
//! a function that takes a [`Context`] and returns a [`Pending`] result.

pub mod access;
pub mod activation;
pub mod catalog;
pub mod check;
pub mod event;
pub mod housekeeping;
pub mod license;
pub mod outbox;
pub mod overview;
pub mod purchase;
pub mod signing;
pub mod storage;
pub mod throttle;
pub mod time;
pub mod transfer;

mod context;
mod digest;
mod entropy;
mod error;
mod id;
mod masking;
mod page;
mod secret;
#[cfg(test)]
mod tests;
mod unit_of_work;

pub use context::Context;
pub use digest::Digest;
pub use entropy::Entropy;
pub use error::{Error, Fault, Invalid, Rejection};
pub use page::{Page, PageRequest};
pub use secret::Secret;
pub use storage::Pending;
pub use unit_of_work::UnitOfWork;

/// The result of a seller's request: done, or rejected with a reason.
pub type Outcome<T> = Pending<Result<T, Rejection>>;
