//! What the tasks and the tests share.

pub mod postgres;
pub mod programs;
pub mod toolchains;
