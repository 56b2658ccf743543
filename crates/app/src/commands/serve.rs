//! `keystile serve`: a server for as long as the process lives.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use domain::{Context, Fault, PageRequest, access, catalog, signing};
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::demo;
use crate::settings::{ServeSettings, local_url};
use crate::{Keystile, Server};

const STOP_SIGNALS: [i32; 2] = [SIGTERM, SIGINT];

pub(crate) fn run(parts: &Keystile, settings: &ServeSettings) -> anyhow::Result<()> {
    // Unhandled, a file-size limit would kill the process rather than fail one write.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    allow_many_connections();

    // A container's first process gets only the signals that it handles. A start is safe to cut short.
    let is_starting = Arc::new(AtomicBool::new(true));
    for signal in STOP_SIGNALS {
        signal_hook::flag::register_conditional_shutdown(signal, 0, is_starting.clone())?;
    }
    let mut stop = Signals::new(STOP_SIGNALS)?;

    let server = Server::start(parts, settings)?;

    // Nothing waits for it, since it takes longer with every project.
    let cx = server.context().clone();
    std::thread::Builder::new()
        .name("key-check".into())
        .spawn(move || report_damaged_signing_keys(&cx))?;

    let greeting = greeting(&server, settings)?;
    is_starting.store(false, Ordering::SeqCst);
    // Whoever started the server may have stopped reading, which is no reason to end it.
    let _ = std::io::stdout().write_all(greeting.as_bytes());

    stop.forever().next();
    tracing::info!("stopping once the requests in flight are answered");
    drop(server);
    Ok(())
}

fn greeting(server: &Server, settings: &ServeSettings) -> anyhow::Result<String> {
    let url = local_url(server.address());
    let mut greeting = format!("Keystile is listening on http://{}\n", server.address());
    if settings.demo {
        // Its buyers do not exist.
        greeting += &demo::prepare(&server.context().clone().without_mail(), &url)?;
    }

    let public_url = settings.public_url.as_ref().unwrap_or(&url);
    let invitation = access::invite_owner(server.context()).wait();
    greeting += &match invitation {
        Ok(Some(link)) => format!(
            "\nCreate the owner's account within an hour, at:\n\n  {public_url}/admin/setup?token={}\n\n",
            link.expose()
        ),
        Ok(None) => format!("The dashboard is at {public_url}/admin\n"),
        Err(Fault::Unsupported(_)) => String::new(),
        // A full disk is no reason to stop answering reads.
        Err(fault) => format!("Could not check for an owner: {fault}\n"),
    };
    Ok(greeting)
}

/// The usual soft limit of 1,024 open files would let a thousand idle clients lock out the rest.
fn allow_many_connections() {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let maximum = getrlimit(Resource::Nofile).maximum;
    let limit = Rlimit {
        current: maximum,
        maximum,
    };
    if let Err(error) = setrlimit(Resource::Nofile, limit) {
        tracing::warn!(%error, "could not raise the limit on open files");
    }
}

/// Says so now rather than at a buyer's next launch. Other projects are served all the same.
fn report_damaged_signing_keys(cx: &Context) {
    let mut cursor = None;
    loop {
        let listed = catalog::list_projects(cx, super::operator(), PageRequest::large(cursor));
        let Ok(Ok(page)) = listed.wait() else { return };

        for project in page.entries {
            match signing::list_signing_keys(cx, super::operator(), project.id).wait() {
                Ok(_) => {}
                // As when the server is stopping.
                Err(Fault::Unavailable(_)) => return,
                Err(fault) => {
                    tracing::error!(project = %project.id, %fault, "this project cannot sign tokens")
                }
            }
        }

        let Some(next) = page.next_cursor else { return };
        cursor = Some(next);
    }
}
