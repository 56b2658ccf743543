//! Keeping the lanes on the PostgreSQL server that takes writes.
//!
//! Lanes stay with one server. Once a second it is asked how it is, and if another has taken its
//! place, new lanes are made for that one.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError};
use domain::Fault;
use domain::storage::{Job, Mode, Repositories, Verdict};

use super::lanes::{CurrentLanes, Lanes};
use super::pool::Connector;
use super::task::Task;
use crate::OpenError;
use crate::connection::Db;
use crate::postgres::{Host, ServerState, Url, find_host};

const INTERVAL: Duration = Duration::from_secs(1);

/// After this, the other hosts are tried. A server that is only slow is found again, and kept.
const LONGEST_SILENCE: Duration = Duration::from_secs(2);

/// Watches until it is stopped or dropped.
pub(super) struct Failover(Mutex<Option<Sender<()>>>);

struct Watcher {
    url: Url,
    connector: Connector,
    connections: u32,
    lanes: CurrentLanes,
    host: Host,
    /// Whether the lanes are abandoned, so that any writable server will do.
    has_left_server: bool,
    stopped: Receiver<()>,
}

impl Failover {
    /// Starts to watch `lanes`, which are on `host`.
    pub(super) fn start(
        url: Url,
        host: Host,
        connector: Connector,
        connections: u32,
        lanes: CurrentLanes,
    ) -> std::io::Result<Self> {
        let (stop, stopped) = crossbeam_channel::bounded(0);
        let watcher = Watcher {
            url,
            connector,
            connections,
            lanes,
            host,
            has_left_server: false,
            stopped,
        };
        thread::Builder::new()
            .name("db-failover".into())
            .spawn(|| watcher.run())?;

        Ok(Self(Mutex::new(Some(stop))))
    }

    /// From now on the lanes are not replaced.
    pub(super) fn stop(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}

impl Watcher {
    fn run(mut self) {
        while self.stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            match self.ask_server() {
                Some(state) if self.is_current_primary(&state) => continue,
                Some(_) => self.leave_server(),
                None => {}
            }

            if let Err(error) = self.move_to_new_primary() {
                let error = self.connector.location.hide_password_in(error);
                tracing::warn!(%error, "found no database server that takes writes");
            }
        }
    }

    /// Through the lanes, since it is their connections that may have gone stale.
    fn ask_server(&self) -> Option<ServerState> {
        let (answer, answered) = crossbeam_channel::bounded(1);
        let task = Task::of_job(Box::new(Probe(answer)));
        self.lanes.read().push(Mode::Lookup, task);

        answered.recv_timeout(LONGEST_SILENCE).ok()
    }

    fn is_current_primary(&self, state: &ServerState) -> bool {
        !self.has_left_server && state.is_writable && state.started_at == self.host.state.started_at
    }

    fn leave_server(&mut self) {
        tracing::warn!("leaving a database server that was replaced or has turned read-only");
        self.lanes
            .get()
            .abandon("the database server takes no writes");
        self.has_left_server = true;
    }

    fn move_to_new_primary(&mut self) -> Result<(), OpenError> {
        let (host, _) = find_host(&self.url, Some(&self.host))?;
        if !host.state.is_writable {
            return Err(OpenError::ReadOnly);
        }
        if self.is_current_primary(&host.state) {
            return Ok(());
        }

        let new = Lanes::on_postgres(&self.connector.to(&host), self.connections)?;
        let mut current = self.lanes.write();
        if self.stopped.try_recv() == Err(TryRecvError::Disconnected) {
            return Ok(());
        }
        let old = std::mem::replace(&mut *current, Arc::new(new));
        drop(current);

        old.abandon("the database has moved to another server");
        tracing::warn!(
            host = host.url.host_name(),
            "now using the database server that takes writes"
        );
        self.host = host;
        self.has_left_server = false;
        Ok(())
    }
}

/// Sends the server's state, if it gives one.
struct Probe(Sender<ServerState>);

impl Job for Probe {
    fn run(&mut self, repositories: &mut dyn Repositories) -> Verdict {
        let db = repositories
            .adapter()
            .and_then(|adapter| adapter.downcast_mut::<Db>());

        if let Some(Ok(state)) = db.map(Db::server_state) {
            let _ = self.0.try_send(state);
        }
        Verdict::Undo
    }

    fn finish(self: Box<Self>, _: Result<(), Fault>) {}

    fn is_abandoned(&self) -> bool {
        false
    }
}
