//! What only PostgreSQL needs: its URLs, hosts, sessions and locks.

mod migration_lock;
mod session;
mod url;

pub(crate) use self::session::connect;
pub(crate) use self::url::Url;
