//! A load generator in the manner of wrk: keep-alive connections, each with one request in flight.

use std::io::{ErrorKind, Read, Write};
use std::net::SocketAddr;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, bail, ensure};
use mio::net::TcpStream;
use mio::{Events, Interest, Poll, Token};

pub(super) const CONNECTIONS: usize = 64;
const THREADS: usize = 2;

/// What to send, and how to tell a success.
pub(super) struct Traffic<'a> {
    /// Writes the request with this number. Numbers count up from 0.
    pub(super) request: &'a (dyn Fn(u64, &mut Vec<u8>) + Sync),
    /// A success is a 200 whose body starts with this.
    pub(super) success: &'static str,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Figures {
    pub(super) per_second: f64,
    pub(super) p50_ms: f64,
    pub(super) p99_ms: f64,
}

struct Connection {
    stream: TcpStream,
    received: Vec<u8>,
    sent_at: Instant,
}

/// Fails on the first reply that is not a success.
pub(super) fn drive(
    address: SocketAddr,
    traffic: &Traffic,
    duration: Duration,
) -> anyhow::Result<Figures> {
    let started = Instant::now();
    let counter = AtomicU64::new(0);
    let next = || {
        let number = counter.fetch_add(1, Ordering::Relaxed);
        (started.elapsed() < duration).then_some(number)
    };

    let mut latencies = Vec::new();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..THREADS)
            .map(|_| scope.spawn(|| run_thread(address, traffic, &next)))
            .collect();
        for thread in threads {
            let measured = thread.join().ok().context("a load thread panicked")?;
            latencies.extend(measured?);
        }

        anyhow::Ok(())
    })?;

    let per_second = latencies.len() as f64 / started.elapsed().as_secs_f64();
    latencies.sort_unstable();
    let percentile =
        |percent: usize| latencies[latencies.len() * percent / 100].as_secs_f64() * 1000.0;

    Ok(Figures {
        per_second,
        p50_ms: percentile(50),
        p99_ms: percentile(99),
    })
}

fn run_thread(
    address: SocketAddr,
    traffic: &Traffic,
    next: &dyn Fn() -> Option<u64>,
) -> anyhow::Result<Vec<Duration>> {
    let mut poll = Poll::new()?;
    let mut events = Events::with_capacity(CONNECTIONS);
    let mut request = Vec::new();
    let mut chunk = [0; 8192];

    let mut latencies = Vec::new();

    let mut send = |connection: &mut Connection| -> anyhow::Result<usize> {
        let Some(number) = next() else { return Ok(0) };
        request.clear();
        (traffic.request)(number, &mut request);
        connection.sent_at = Instant::now();
        connection.stream.write_all(&request)?;
        Ok(1)
    };

    let mut connections = Vec::new();
    let mut in_flight = 0;
    for index in 0..CONNECTIONS / THREADS {
        let mut connection = connect(address)?;
        poll.registry()
            .register(&mut connection.stream, Token(index), Interest::READABLE)?;
        in_flight += send(&mut connection)?;
        connections.push(connection);
    }

    while in_flight > 0 {
        poll.poll(&mut events, Some(Duration::from_secs(15)))?;
        ensure!(!events.is_empty(), "the server stopped answering");

        for event in &events {
            let connection = &mut connections[event.token().0];
            match connection.stream.read(&mut chunk) {
                Ok(0) => bail!("the server closed a connection"),
                Ok(length) => connection.received.extend_from_slice(&chunk[..length]),
                Err(error) if error.kind() == ErrorKind::WouldBlock => continue,
                Err(error) => return Err(error.into()),
            }

            let reply = str::from_utf8(&connection.received)?;
            let Some(body) = whole_body(reply) else {
                continue;
            };

            ensure!(
                reply.starts_with("HTTP/1.1 200") && body.starts_with(traffic.success),
                "not a success:\n{reply}"
            );

            latencies.push(connection.sent_at.elapsed());
            connection.received.clear();
            in_flight = in_flight - 1 + send(connection)?;
        }
    }

    Ok(latencies)
}

fn connect(address: SocketAddr) -> std::io::Result<Connection> {
    let stream = std::net::TcpStream::connect(address)?;
    stream.set_nodelay(true)?;
    stream.set_nonblocking(true)?;

    Ok(Connection {
        stream: TcpStream::from_std(stream),
        received: Vec::new(),
        sent_at: Instant::now(),
    })
}

fn whole_body(reply: &str) -> Option<&str> {
    let (_, after_name) = reply.split_once("content-length: ")?;
    let (length, _) = after_name.split_once('\r')?;
    let length: usize = length.parse().ok()?;

    let (head, body) = reply.split_at_checked(reply.len().checked_sub(length)?)?;
    head.ends_with("\r\n\r\n").then_some(body)
}

pub(super) fn get(request: &mut Vec<u8>, path: std::fmt::Arguments) {
    let _ = write!(request, "GET {path} HTTP/1.1\r\nHost: bench\r\n\r\n");
}

pub(super) fn post(request: &mut Vec<u8>, path: &str, body: &str) {
    let head = "HTTP/1.1\r\nHost: bench\r\nContent-Type: application/json\r\nContent-Length:";
    let _ = write!(request, "POST {path} {head} {}\r\n\r\n{body}", body.len());
}
