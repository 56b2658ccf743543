//! [`keystile_client`] for C, and for the languages that call C. `include/keystile.h` is generated
//! from this crate, and states the contract that makes each function safe to call.

mod boundary;
mod calls;
mod client;
mod layout;
mod outcome;
mod result;

pub use calls::*;
pub use client::*;
pub use layout::keystile_result_free;
pub use result::*;
