//! Finding the host that takes writes.
//!
//! libpq can do that too, but always starts at the first host, and so waits for a frozen one with
//! every new connection. Behind PgBouncer it also believes a stale report.

use std::thread;
use std::time::Duration;

use diesel::prelude::*;
use diesel::sql_types::{Bool, Text};
use domain::Fault;

use super::{Url, session};
use crate::OpenError;
use crate::connection::{Db, query};

/// How long a host may take over its first queries. A pooler lets clients in while its database is
/// frozen, so libpq's own limit is not enough.
const LONGEST_GREETING: Duration = Duration::from_secs(2);

/// What a server says of itself.
#[derive(Clone, QueryableByName)]
pub(crate) struct ServerState {
    /// Tells one server from another that has taken over its address.
    #[diesel(sql_type = Text)]
    pub(crate) started_at: String,
    #[diesel(sql_type = Bool)]
    pub(crate) is_writable: bool,
}

/// A host that has answered.
#[derive(Clone)]
pub(crate) struct Host {
    /// Leads to this host alone.
    pub(crate) url: Url,
    pub(crate) state: ServerState,
}

/// Connects to the first host that takes writes, or else to the first that answers. It starts with
/// `current`, if there is one.
pub(crate) fn find_host(url: &Url, current: Option<&Host>) -> Result<(Host, Db), OpenError> {
    // Someone may want to spare the primary a backup.
    if matches!(
        url.parameter("target_session_attrs").as_deref(),
        Some("standby" | "prefer-standby" | "read-only")
    ) {
        return connect(url.clone());
    }

    let mut urls = url.for_each_host();
    urls.sort_by_key(|url| current.is_none_or(|host| host.url != *url));

    let mut read_only = None;
    let mut errors = Vec::new();
    for url in urls {
        match connect_in_time(url) {
            Ok((host, db)) if host.state.is_writable => return Ok((host, db)),
            Ok(found) => read_only = read_only.or(Some(found)),
            Err(OpenError::Unreachable(text)) => errors.push(text),
            Err(error) => return Err(error),
        }
    }

    let Some((host, db)) = read_only else {
        return Err(OpenError::Unreachable(errors.join("; ")));
    };

    // Its name may have more addresses, which only libpq goes through.
    match connect_in_time(host.url.with("target_session_attrs", "read-write")) {
        Ok(writable) => Ok(writable),
        Err(_) => Ok((host, db)),
    }
}

impl Host {
    /// Opens another connection, unless the host has stopped taking writes since it was found.
    pub(crate) fn connect(&self) -> Result<Db, OpenError> {
        let (now, db) = connect(self.url.clone())?;
        if self.state.is_writable && !now.state.is_writable {
            return Err(OpenError::ReadOnly);
        }

        Ok(db)
    }
}

/// libpq cannot be interrupted, so a thread that gets no answer is left behind.
fn connect_in_time(url: Url) -> Result<(Host, Db), OpenError> {
    let patience = match url.parameter("connect_timeout").map(|text| text.parse()) {
        Some(Ok(seconds @ 1..=86_400)) => Duration::from_secs(seconds) + LONGEST_GREETING,
        _ => Duration::MAX,
    };

    let (sender, receiver) = crossbeam_channel::bounded(1);
    thread::Builder::new()
        .name("db-connect".into())
        .spawn(move || drop(sender.send(connect(url))))?;

    match receiver.recv_timeout(patience) {
        Ok(result) => result,
        Err(_) => Err(OpenError::Unreachable(
            "the server gave no answer in time".into(),
        )),
    }
}

fn connect(url: Url) -> Result<(Host, Db), OpenError> {
    let mut db = session::connect(&url)?;
    let state = db.server_state()?;

    let host = Host { url, state };
    db.host = Some(host.clone());
    Ok((host, db))
}

impl Db {
    /// Only for PostgreSQL.
    pub(crate) fn server_state(&mut self) -> Result<ServerState, Fault> {
        let state = diesel::sql_query(
            "SELECT extract(epoch FROM pg_postmaster_start_time())::text AS started_at,
                NOT (pg_is_in_recovery() OR current_setting('default_transaction_read_only')::bool)
                    AS is_writable",
        );
        query!(self, |conn| state.get_result(conn))
    }
}
