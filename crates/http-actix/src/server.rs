//! Starting and stopping the listener.

use std::io;
use std::net::TcpListener;
use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use actix_web::dev::ServerHandle;
use actix_web::rt::System;
use actix_web::{App, web};
use domain::Context;

use crate::gate::{Gate, hold_chunked_body};
use crate::metrics::Metrics;
use crate::served_document::ServedDocument;
use crate::{HttpSettings, mount, openapi_document_with, with_built_in_shops};

/// How long a connection may take over a request's head.
const HEAD_TIMEOUT: Duration = Duration::from_secs(5);
/// For each worker. They hash passwords, at 19 MiB each.
const BLOCKING_THREADS: usize = 2;
/// actix may poll a new request twice before it turns to the next.
const YIELDS_TO_REACH_OTHER_REQUESTS: u8 = 2;

const SHUTDOWN_SECONDS: u64 = 30;

/// A server that is answering requests on its own threads.
pub struct HttpServer {
    handle: ServerHandle,
    thread: JoinHandle<io::Result<()>>,
}

impl HttpServer {
    /// Starts to serve `cx`'s use cases on `listener`.
    pub fn start(
        listener: TcpListener,
        cx: Context,
        mut settings: HttpSettings,
    ) -> io::Result<Self> {
        mount::check_routes(&settings.routes).map_err(io::Error::other)?;
        drop_stalled_clients(&listener)?;

        let cx = with_built_in_shops(cx).with_yields_before_errand(YIELDS_TO_REACH_OTHER_REQUESTS);

        let metrics = web::Data::new(Metrics::new(std::mem::take(&mut settings.gauges)));
        let gate = web::Data::new(Gate::new(cx.clone(), &settings, metrics.clone()));
        let routes = settings.routes.clone();
        let document = web::Data::new(ServedDocument::new(move || openapi_document_with(&routes)));
        let keep_alive = settings
            .keep_alive
            .unwrap_or(HttpSettings::DEFAULT_KEEP_ALIVE);
        let cx = web::Data::new(cx);
        let settings = web::Data::new(settings);

        let app = move || {
            App::new()
                .app_data(cx.clone())
                .app_data(settings.clone())
                .app_data(metrics.clone())
                .app_data(gate.clone())
                .app_data(document.clone())
                .configure(|config| mount::configure(config, &gate, &settings.routes))
                .wrap_fn(hold_chunked_body)
        };

        let (handle_sender, handle_receiver) = mpsc::channel();
        let serve = async move {
            let server = actix_web::HttpServer::new(app)
                .disable_signals()
                .worker_max_blocking_threads(BLOCKING_THREADS)
                .keep_alive(keep_alive)
                .client_request_timeout(HEAD_TIMEOUT)
                .shutdown_timeout(SHUTDOWN_SECONDS)
                .listen(listener)?
                .run();
            let _ = handle_sender.send(server.handle());
            server.await
        };
        let thread = thread::Builder::new()
            .name("http".into())
            .spawn(|| System::new().block_on(serve))?;

        let Ok(handle) = handle_receiver.recv() else {
            join(thread)?;
            return Err(io::Error::other("the server ended at once"));
        };

        Ok(Self { handle, thread })
    }

    /// Takes no new connections, and returns once the requests in flight are answered.
    pub fn stop(self) -> io::Result<()> {
        // The order is sent at once; the thread's end, not this future, tells when it is done.
        drop(self.handle.stop(true));
        join(self.thread)
    }
}

/// actix has no time limit on writing. Each connection inherits this one from the listener.
#[cfg(target_os = "linux")]
fn drop_stalled_clients(listener: &TcpListener) -> io::Result<()> {
    const LONGEST_STALL_MILLISECONDS: u32 = 20_000;

    rustix::net::sockopt::set_tcp_user_timeout(listener, LONGEST_STALL_MILLISECONDS)?;
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn drop_stalled_clients(_: &TcpListener) -> io::Result<()> {
    Ok(())
}

fn join(thread: JoinHandle<io::Result<()>>) -> io::Result<()> {
    match thread.join() {
        Ok(result) => result,
        Err(_) => Err(io::Error::other("the server's thread panicked")),
    }
}
