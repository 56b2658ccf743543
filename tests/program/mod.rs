//! The command line and the life of the process.

mod last_seen;
mod lifecycle;
mod start;
mod upgrade;
