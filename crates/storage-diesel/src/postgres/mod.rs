//! What only PostgreSQL needs: its URLs, hosts, sessions and locks.

mod checks;
mod hosts;
mod migration_lock;
mod session;
mod url;

pub(crate) use self::hosts::{Host, ServerState, find_host};
pub(crate) use self::session::BEGIN_WRITE;
pub(crate) use self::url::Url;
