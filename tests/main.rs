//! Keystile seen from outside: the built program, on real databases. Run by `cargo xtask test`.
#![allow(clippy::unwrap_used, clippy::expect_used)]

#[macro_use]
mod support;

mod access;
mod admin;
mod client;
mod deployments;
mod desk;
mod extending;
mod faults;
mod model;
mod pages;
mod program;
mod promises;
mod public;
mod releases;
mod sales;
mod shops;
mod storage;
mod terms;
mod transfer;

/// The program's allocator. Most servers run in this process, where the system's is much slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
