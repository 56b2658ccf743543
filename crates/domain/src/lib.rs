//! Keystile's rules, use cases and ports. This crate does no I/O.
//!
//! Each concept is a module with its types, its repository trait and its use cases.
//!
//! # Calling a use case
//!
//! A use case is a function that takes a [`Context`], which holds the adapters. It returns a
//! [`Pending`] result: `.await` it, or [`wait`](Pending::wait) for it. That result has two layers,
//! so that an outage is never taken for a no.
//!
//! ```
//! use domain::access::Actor;
//! use domain::license::{self, IssueRequest};
//!
//! # let server = testkit::TestServer::start(app::Keystile::new());
//! # let (cx, item) = (server.context(), server.item().id);
//! let issued = license::issue(cx, Actor::operator("docs"), IssueRequest::new(item), |_| Ok(()));
//!
//! match issued.wait() {
//!     Ok(Ok(keys)) => assert_eq!(keys.len(), 1),
//!     Ok(Err(rejection)) => panic!("the answer is no: {rejection}"),
//!     Err(fault) => panic!("there is no answer: {fault}"),
//! }
//! ```
//!
//! Most callers pass both layers on, with `??`.
//!
//! # Writing one
//!
//! Give [`Context::write_as`] a closure. It gets a [`UnitOfWork`] and the actor, and may end in an
//! [`Error`], in which case nothing is stored. Functions that end in `_in` do Keystile's own work
//! within that unit, with all of its rules.
//!
//! ```
//! use domain::access::Actor;
//! use domain::license::{self, IssueRequest, LicenseId, LicenseView};
//! use domain::{Context, Outcome};
//!
//! /// Gives a buyer a new key in place of one, or does neither.
//! fn exchange(cx: &Context, actor: Actor, old: LicenseId) -> Outcome<Vec<LicenseView>> {
//!     cx.write_as(actor, move |unit, actor| {
//!         let old = license::revoke_in(unit, actor, old, Some("exchanged".into()))?.license;
//!
//!         license::issue_in(unit, actor, &IssueRequest::new(old.item_id), |new| {
//!             new.email = old.settings.email;
//!             Ok(())
//!         })
//!     })
//! }
//!
//! # let server = testkit::TestServer::start(app::Keystile::new());
//! # let (cx, actor) = (server.context(), Actor::operator("docs"));
//! # let request = IssueRequest::new(server.item().id);
//! # let old = license::issue(cx, actor.clone(), request, |_| Ok(())).wait()??[0].license.id;
//! let new = exchange(cx, actor, old).wait()??;
//! assert_ne!(new[0].license.id, old);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Glossary
//!
//! | word | meaning |
//! | --- | --- |
//! | License, key | One buyer's right to use an item, and the text that opens it. The API calls both a key. |
//! | Activation, seat | One machine on a license. |
//! | [`Terms`](license::Terms), [`Offer`](license::Offer) | What a license allows, and what an item gives to its new licenses. |
//! | [`Actor`](access::Actor) | Whoever makes a seller's request, with their role and scope. |
//! | [`Fault`] | The server could not answer. |
//! | [`Rejection`] | A no to a seller. |
//! | [`Refusal`](activation::Refusal) | A no to an app, with a stable code. |
//! | [`Outcome<T>`] | A pending `T` or `Rejection`. |
//! | [`Decision<T>`](activation::Decision) | A pending `T` or `Refusal`. |
//! | [`Standing`](activation::Standing), [`Holding`](activation::Holding) | A license as an app sees it, and as its buyer does. |
//! | [`Release`](release::Release), [`Available`](release::Available) | One version of an item with its files, and those that a key may have. |
//! | [`Parcel`](outbox::Parcel), [`Channel`](outbox::Channel) | What the outbox is to send, and to whom. |
//!
//! Only the author of a storage adapter meets these:
//!
//! | word | meaning |
//! | --- | --- |
//! | [`Job`](storage::Job) | A use case's closure, as the storage runs it. |
//! | [`Verdict`](storage::Verdict) | Whether to commit or roll back a job. |
//! | [`Errand`](storage::Errand) | Work that the storage leaves to the caller's thread. Most adapters return `None`. |
//! | [`Sighting`](activation::Sighting) | A last-seen time. |

pub mod access;
pub mod activation;
pub mod buyer;
pub mod catalog;
pub mod check;
pub mod event;
pub mod housekeeping;
pub mod license;
pub mod outbox;
pub mod overview;
pub mod purchase;
pub mod release;
pub mod repeat;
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
