//! Moving in, moving out, and backing up.

mod choices;
mod key_files;
mod large_files;
mod snapshots;
