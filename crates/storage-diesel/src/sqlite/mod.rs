//! What only SQLite needs: its connections, and the files that make up a database.

mod files;
mod kept_open;
mod session;
mod stale_log;
mod stamp;

pub(crate) use self::files::{Files, with_suffix};
pub(crate) use self::kept_open::other_process_with;
pub(crate) use self::session::{connect, connect_read_only};
pub(crate) use self::stale_log::ensure_log_is_its_own;
