//! A running server: its storage, its listener and its background work.

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::Context as _;
use delivery::{Dispatcher, SmtpMailer};
use domain::Context;
use http_actix::HttpServer;

use crate::Keystile;
use crate::daily_backups::DailyBackups;
use crate::gauges::gauges;
use crate::housekeeper::{start_pruning, start_tidying};
use crate::opened::{Opened, open};
use crate::periodic::Periodic;
use crate::settings::ServeSettings;

/// How long stopping waits for the database. All that was acknowledged is stored already.
const LONGEST_WIND_DOWN: Duration = Duration::from_secs(5);

/// A server that is answering requests. Dropping it stops it.
pub struct Server {
    address: SocketAddr,
    cx: Context,
    running: Option<(HttpServer, Background)>,
}

/// What is stopped after the listener, in this order. Each part may be waiting for the database.
struct Background {
    _housekeeping: Vec<Periodic>,
    _dispatcher: Dispatcher,
    _opened: Opened,
    /// Last, since a backup may take longer than stopping waits.
    _backups: Option<Periodic>,
}

impl Server {
    pub(crate) fn start(parts: &Keystile, settings: &ServeSettings) -> anyhow::Result<Self> {
        let location = settings.location()?;
        let options = settings.open_options()?;
        let smtp = settings.mailer()?.map(Arc::new);

        let backup_folder = settings.backup_folder()?;
        anyhow::ensure!(
            backup_folder.is_none() || parts.storage.is_none(),
            "KEYSTILE_BACKUP_DIR is set, but this program's own storage cannot be backed up"
        );

        // Bound first: a port that is taken may mean that an older server still uses the database.
        let listener = listen(&settings.listen).with_context(|| {
            format!(
                "cannot listen on `{}`, set by --listen (KEYSTILE_LISTEN)",
                settings.listen
            )
        })?;
        let address = listener.local_addr()?;

        let mut opened = open(parts, &location, &options)?;
        let webhook_sender = Arc::new(settings.webhook_sender());
        let cx = opened.cx.clone().with_webhook_sender(webhook_sender);
        opened.cx = with_mail(cx, parts, settings, smtp)?;

        let beside = opened.database.as_ref().and(location.folder());
        if !opened.cx.stores_files()
            && let Some(folder) = settings.files_folder(beside)?
        {
            opened.cx = opened.cx.clone().with_file_store(Arc::new(folder));
        }

        let mut housekeeping = vec![start_tidying(opened.cx.clone())?];
        if let Some(days) = settings.event_retention_days {
            housekeeping.push(start_pruning(opened.cx.clone(), days)?);
        }

        let backups = backup_folder.map(|folder| DailyBackups {
            cx: opened.cx.clone(),
            source: location,
            options: parts.copy_options(),
            folder,
            keep: settings.backup_keep,
        });

        let mut http = settings.http();
        http.routes = parts.routes.clone();
        http.gauges = match &opened.database {
            Some(database) => gauges(database),
            None => Vec::new(),
        };
        http.gauges
            .extend(backups.as_ref().map(DailyBackups::age_gauge));
        let http = HttpServer::start(listener, opened.cx.clone(), http)?;

        let cx = opened.cx.clone();
        let background = Background {
            _housekeeping: housekeeping,
            _dispatcher: Dispatcher::start(cx.clone())?,
            _opened: opened,
            _backups: backups.map(DailyBackups::start).transpose()?,
        };

        Ok(Self {
            address,
            cx,
            running: Some((http, background)),
        })
    }

    /// The address that the server listens on.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The server's ports, for calling use cases directly.
    pub fn context(&self) -> &Context {
        &self.cx
    }
}

/// The SMTP server sends whatever the program has no mailer of its own for.
fn with_mail(
    mut cx: Context,
    parts: &Keystile,
    settings: &ServeSettings,
    smtp: Option<Arc<SmtpMailer>>,
) -> anyhow::Result<Context> {
    let mut reset_mailer = parts.reset_mailer.clone();
    if let Some(smtp) = smtp {
        if !cx.sends_mail() {
            cx = cx.with_mailer(smtp.clone());
        }
        reset_mailer.get_or_insert(smtp);
    }

    if let Some(mailer) = reset_mailer {
        let public_url = settings
            .public_url
            .as_ref()
            .context("reset links need --public-url (KEYSTILE_PUBLIC_URL)")?;
        cx = cx.with_reset_mailer(mailer, format!("{public_url}/admin/reset"));
    }
    Ok(cx)
}

/// Answers the requests in flight. The storage then writes what it still holds, as it is dropped.
impl Drop for Server {
    fn drop(&mut self) {
        let Some((http, background)) = self.running.take() else {
            return;
        };

        if let Err(error) = http.stop() {
            tracing::error!(%error, "the HTTP server did not stop cleanly");
        }

        let (ended, has_ended) = mpsc::channel::<()>();
        let wind_down = move || drop((background, ended));
        let _ = thread::Builder::new()
            .name("wind-down".into())
            .spawn(wind_down);

        if has_ended.recv_timeout(LONGEST_WIND_DOWN) == Err(RecvTimeoutError::Timeout) {
            tracing::warn!("stopping without waiting any longer for the database");
        }
    }
}

fn listen(address: &str) -> std::io::Result<TcpListener> {
    let listener = TcpListener::bind(address)?;
    // The standard library's backlog of 128 drops connections when many apps start at once.
    #[cfg(unix)]
    rustix::net::listen(&listener, 2048)?;
    Ok(listener)
}
