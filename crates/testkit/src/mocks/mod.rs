//! A [mockall](https://docs.rs/mockall) mock of each port. Use them for what real adapters seldom do:
//! fail.
//!
//! ```
//! use domain::{Fault, activation};
//! use testkit::mocks::MockRepositories;
//!
//! let mut repositories = MockRepositories::default();
//! let outage = Fault::unavailable("the disk is gone");
//! repositories.licenses.expect_find_by_key().return_const(Err(outage.clone()));
//! let cx = app::Keystile::new().context(repositories.into_storage());
//!
//! let key = &testkit::sample_license().key;
//! assert_eq!(activation::status(&cx, key.into()).wait(), Err(outage));
//! ```

#![allow(missing_docs, reason = "each mock has its port's documentation")]

mod releases;
mod repositories;
mod sales;
mod seats;
mod services;
mod storage;
mod support;

pub use releases::*;
pub use repositories::*;
pub use sales::*;
pub use seats::*;
pub use services::*;
pub use storage::{MockRepositories, MockStorage};
pub use support::*;
