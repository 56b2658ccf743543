//! The public API.

mod bad_input;
mod editions;
mod items;
mod machines;
pub(crate) mod races;
mod rate_limit;
mod seats;
mod spellings;
mod verify;
