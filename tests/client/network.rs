//! What stands between an app and its server: TLS, and a proxy.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use tempfile::TempDir;
use xtask::programs;

use crate::support::*;

/// Ends TLS with a certificate of its own making, and refuses all but our clients' User-Agents.
pub(super) struct Caddy {
    pub(super) port: u16,
    _process: KillOnDrop,
    folder: TempDir,
}

impl Caddy {
    pub(super) fn before(server: &str) -> Self {
        let port = programs::free_port().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let settings = format!(
            "{{
                admin off
                auto_https disable_redirects
                skip_install_trust
                storage file_system storage
            }}
            https://localhost:{port} {{
                bind 127.0.0.1
                tls internal
                @stranger not header User-Agent keystile-client-*
                respond @stranger 403
                reverse_proxy {server}
            }}"
        );
        std::fs::write(folder.path().join("settings"), settings).unwrap();

        let process = Command::new("caddy")
            .args(["run", "--adapter", "caddyfile", "--config", "settings"])
            .current_dir(&folder)
            .env("XDG_CONFIG_HOME", folder.path())
            .env("XDG_DATA_HOME", folder.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let caddy = Self {
            port,
            _process: KillOnDrop(process),
            folder,
        };

        eventually("Caddy serves its certificate", || caddy.answers());
        caddy
    }

    fn answers(&self) -> bool {
        let mut curl = Command::new("curl");
        curl.args(["--silent", "--noproxy", "*", "--cacert"])
            .arg(self.root_certificate());

        programs::output(curl.arg(format!("https://localhost:{}", self.port))).is_ok()
    }

    pub(super) fn root_certificate(&self) -> PathBuf {
        self.folder
            .path()
            .join("storage/pki/authorities/local/root.crt")
    }
}

/// A proxy that answers every CONNECT with a tunnel to one port on loopback.
pub(super) struct Tunnel {
    pub(super) url: String,
    count: Arc<AtomicUsize>,
}

impl Tunnel {
    pub(super) fn to(port: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let count = Arc::new(AtomicUsize::new(0));

        let counted = count.clone();
        thread::spawn(move || {
            for app in listener.incoming().flatten() {
                counted.fetch_add(1, Ordering::SeqCst);
                thread::spawn(move || pass_through(app, port));
            }
        });
        Self { url, count }
    }

    pub(super) fn count(&self) -> usize {
        self.count.load(Ordering::SeqCst)
    }
}

fn pass_through(mut app: TcpStream, port: u16) -> io::Result<()> {
    let mut from_app = BufReader::new(app.try_clone()?);
    for line in (&mut from_app).lines() {
        if line?.is_empty() {
            break;
        }
    }

    let mut server = TcpStream::connect(("127.0.0.1", port))?;
    app.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;

    let mut from_server = server.try_clone()?;
    thread::spawn(move || {
        io::copy(&mut from_server, &mut app).and_then(|_| app.shutdown(Shutdown::Both))
    });
    io::copy(&mut from_app, &mut server)?;
    server.shutdown(Shutdown::Both)
}
