//! A relay that puts PostgreSQL as far away as another machine is.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use xtask::postgres::Cluster;

const ROUND_TRIP: Duration = Duration::from_millis(1);

/// The cluster's URL through a relay, which lasts as long as this process.
pub(super) fn delayed_url(cluster: &Cluster) -> io::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let (own_port, port) = (listener.local_addr()?.port(), cluster.port());

    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            if let Err(error) = relay(client, port) {
                eprintln!("the relay dropped a connection: {error}");
            }
        }
    });
    Ok(cluster
        .url()
        .replace(&format!(":{port}/"), &format!(":{own_port}/")))
}

/// libpq waits for each answer, so delaying what it sends delays each round trip once.
fn relay(client: TcpStream, port: u16) -> io::Result<()> {
    let server = TcpStream::connect(("127.0.0.1", port))?;

    let directions = [
        (client.try_clone()?, server.try_clone()?, ROUND_TRIP),
        (server, client, Duration::ZERO),
    ];
    for (from, to, delay) in directions {
        to.set_nodelay(true)?;
        thread::spawn(move || forward(from, to, delay));
    }
    Ok(())
}

fn forward(mut from: TcpStream, mut to: TcpStream, delay: Duration) {
    let mut chunk = vec![0; 1 << 16];

    while let Ok(length @ 1..) = from.read(&mut chunk) {
        thread::sleep(delay);
        if to.write_all(&chunk[..length]).is_err() {
            break;
        }
    }
    let _ = to.shutdown(Shutdown::Both);
}
