//! A large upload, and many downloads of it beside nginx's, while an app validates.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::path::Path;
use std::process::{Child, Command};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, ensure};
use serde_json::json;
use xtask::programs::{self, target_dir};

use super::seed::{self, Seeded};
use super::server::Server;
use super::{Options, REST, median, watching_memory};

const SIZE: u64 = 2 << 30;
const DOWNLOADS: u64 = 20;
const BETWEEN_VALIDATIONS: Duration = Duration::from_millis(5);

pub(super) fn report(options: &Options) -> anyhow::Result<()> {
    let folder = tempfile::tempdir_in(target_dir())?;
    let database = folder.path().join("bench.db").display().to_string();
    let seeded = seed::seed(&Server::start(&database)?, &database, options.keys)?;
    let server = Server::start(&database)?;

    // What validating alone needs is not counted as the files'.
    let mut before = f64::NAN;
    let (_, p99) = watching_memory(&server, &mut before, || {
        beside_validations(&server, &seeded, || {
            thread::sleep(REST);
            Ok(())
        })
    })?;
    println!("\nWith no transfer, validate has a p99 of {p99:.1} ms.");

    let mut peak = before;
    let (seconds, p99) = watching_memory(&server, &mut peak, || {
        beside_validations(&server, &seeded, || upload(&server, &seeded))
    })?;
    println!(
        "Upload: {:.0} MiB/s, {:.1} MiB more memory, validate's p99 {p99:.1} ms.",
        rate(1, seconds),
        peak - before
    );

    let nginx = Nginx::start(folder.path())?;
    let path = format!(
        "/api/v1/items/{}/downloads/large.zip?key={}",
        seeded.item, seeded.lone_key
    );
    let (mut ours, mut theirs, mut worst_p99) = (Vec::new(), Vec::new(), 0.0_f64);
    for _ in 0..options.rounds {
        let (seconds, p99) = watching_memory(&server, &mut peak, || {
            beside_validations(&server, &seeded, || download_all(server.address, &path))
        })?;
        ours.push(rate(DOWNLOADS, seconds));
        worst_p99 = worst_p99.max(p99);

        let (seconds, _) =
            beside_validations(&server, &seeded, || download_all(nginx.address, "/"))?;
        theirs.push(rate(DOWNLOADS, seconds));
    }

    let (ours, theirs) = (median(ours), median(theirs));
    println!(
        "{DOWNLOADS} downloads: {ours:.0} MiB/s, which is {:.2} of nginx's {theirs:.0}; {:.1} MiB more memory; \
         validate's worst p99 {worst_p99:.1} ms.",
        ours / theirs,
        peak - before
    );
    Ok(())
}

fn rate(files: u64, seconds: f64) -> f64 {
    ((files * SIZE) >> 20) as f64 / seconds
}

/// The seconds that `work` takes, and the p99 in milliseconds of a known machine's validate meanwhile.
fn beside_validations(
    server: &Server,
    seeded: &Seeded,
    work: impl FnOnce() -> anyhow::Result<()> + Send,
) -> anyhow::Result<(f64, f64)> {
    let url = format!("http://{}/api/v1/keys/validate", server.address);
    let body = json!({"key": seeded.lone_key, "machine_id": seed::machine(0)}).to_string();
    let started = Instant::now();

    thread::scope(|scope| {
        let worker = scope.spawn(work);
        let mut times = Vec::new();
        while !worker.is_finished() {
            let sent = Instant::now();
            let reply = server
                .agent
                .post(&url)
                .send(&body)?
                .body_mut()
                .read_to_string()?;
            ensure!(
                reply.starts_with(r#"{"valid":true"#),
                "validate answered {reply}"
            );

            times.push(sent.elapsed());
            thread::sleep(BETWEEN_VALIDATIONS);
        }
        worker
            .join()
            .map_err(|_| anyhow!("a transfer panicked"))??;

        times.sort();
        let p99 = times
            .get(times.len() * 99 / 100)
            .context("nothing was validated")?;
        Ok((started.elapsed().as_secs_f64(), p99.as_secs_f64() * 1000.0))
    })
}

fn upload(server: &Server, seeded: &Seeded) -> anyhow::Result<()> {
    let release = server.post(
        &format!("/items/{}/releases", seeded.item),
        json!({"version": "1.0.0", "published": true}),
    )?;
    let path = format!(
        "/releases/{}/files/large.zip",
        release["id"].as_str().context("no release")?
    );

    let file = server.put(&path, &mut io::repeat(7).take(SIZE))?;
    ensure!(file["size"] == SIZE, "the upload answered {file}");
    Ok(())
}

fn download_all(address: SocketAddr, path: &str) -> anyhow::Result<()> {
    thread::scope(|scope| {
        let downloads: Vec<_> = (0..DOWNLOADS)
            .map(|_| scope.spawn(|| download(address, path)))
            .collect();

        for download in downloads {
            download
                .join()
                .map_err(|_| anyhow!("a download panicked"))??;
        }
        Ok(())
    })
}

fn download(address: SocketAddr, path: &str) -> anyhow::Result<()> {
    let mut connection = TcpStream::connect(address)?;
    write!(
        connection,
        "GET {path} HTTP/1.1\r\nHost: bench\r\nConnection: close\r\n\r\n"
    )?;

    let mut reply = BufReader::with_capacity(256 << 10, connection);
    for line in (&mut reply).lines() {
        if line?.is_empty() {
            break;
        }
    }

    let mut received = 0;
    while let length @ 1.. = reply.fill_buf()?.len() {
        received += length as u64;
        reply.consume(length);
    }
    ensure!(received == SIZE, "a download had {received} bytes");
    Ok(())
}

/// Serves the one stored file at every path, with `sendfile` and a worker for each core.
struct Nginx {
    address: SocketAddr,
    process: Child,
}

impl Nginx {
    fn start(folder: &Path) -> anyhow::Result<Self> {
        let mut stored = std::fs::read_dir(folder.join("keystile-files"))?;
        let name = stored.next().context("no file was stored")??.file_name();
        let address = SocketAddr::from(([127, 0, 0, 1], programs::free_port()?));

        // Only its owner can read the file.
        let user = if rustix::process::geteuid().is_root() {
            "user root;"
        } else {
            ""
        };
        let temporary_paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|it| format!("{it}_temp_path temporary;"));
        let settings = format!(
            "{user} daemon off; worker_processes auto; pid nginx.pid; error_log stderr; events {{}}
             http {{ access_log off; sendfile on; tcp_nopush on; {}
                server {{ listen {address} reuseport; root keystile-files; try_files /{} =404; }} }}",
            temporary_paths.concat(),
            name.display()
        );
        std::fs::write(folder.join("nginx.conf"), settings)?;

        let program = programs::find("nginx").context("this needs nginx, to compare with")?;
        let process = Command::new(program)
            .args(["-e", "stderr", "-c", "nginx.conf", "-p"])
            .arg(folder)
            .spawn()?;
        Ok(Self { address, process })
    }
}

impl Drop for Nginx {
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process};

        let _ = kill_process(Pid::from_child(&self.process), Signal::TERM);
        let _ = self.process.wait();
    }
}
