//! What only SQLite needs: its connections, and the files that make up a database.

mod files;
mod session;

pub(crate) use self::files::Files;
pub(crate) use self::session::connect;
