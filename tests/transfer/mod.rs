//! Moving in, moving out, and backing up.

mod key_files;
mod snapshots;
