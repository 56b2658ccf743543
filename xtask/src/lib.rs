//! What the tasks and the tests share.

pub mod image;
pub mod postgres;
pub mod programs;
pub mod scratch;
pub mod toolchains;
