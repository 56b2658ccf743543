//! Finding and running other programs.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::{Context, ensure};
use socket2::{Domain, Socket, Type};

/// The workspace's top folder.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .unwrap_or(Path::new(".."))
}

/// Where cargo puts what it builds.
pub fn target_dir() -> PathBuf {
    workspace().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The program called `name` on the PATH, or where Debian keeps servers.
pub fn find(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path)
        .chain([PathBuf::from("/usr/sbin")])
        .map(|folder| folder.join(name))
        .find(|program| program.is_file())
}

/// `cargo` in the workspace, with these space-separated arguments.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command
        .current_dir(workspace())
        .args(arguments.split_whitespace());

    // `cargo run` set these for xtask. Build scripts that watch them would all run again.
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(&name);
        }
    }

    command
}

/// Runs a command to its end, showing its output.
pub fn run(command: &mut Command) -> anyhow::Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot run {:?}", command.get_program()))?;
    ensure!(status.success(), "{} failed: {status}", describe(command));
    Ok(())
}

/// Runs a command to its end and returns what it printed.
pub fn output(command: &mut Command) -> anyhow::Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot run {:?}", command.get_program()))?;

    let printed = String::from_utf8_lossy(&output.stdout);
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{} failed: {printed}{complaint}",
        describe(command)
    );

    Ok(printed.into_owned())
}

fn describe(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words
        .map(|word| word.to_string_lossy())
        .collect::<Vec<_>>()
        .join(" ")
}

/// A loopback port that nothing listens on, and that this process has not handed out before.
///
/// It is below those that the system hands out, which any socket could take before the caller binds.
pub fn free_port() -> std::io::Result<u16> {
    const FIRST: u32 = 20_000;
    const COUNT: u32 = 12_000;
    static TRIED: AtomicU32 = AtomicU32::new(0);

    // Processes that were started one after the other begin far apart.
    let start = std::process::id().wrapping_mul(997) % COUNT;

    (0..COUNT)
        .map(|_| (FIRST + (start + TRIED.fetch_add(1, Ordering::Relaxed)) % COUNT) as u16)
        .find(|port| bind_without_listening(*port).is_ok())
        .ok_or_else(|| std::io::Error::other("no loopback port is free"))
}

/// A child that another thread forks meanwhile holds the socket for a while. If it listened, it
/// would keep the caller's server off the port.
fn bind_without_listening(port: u16) -> std::io::Result<()> {
    let socket = Socket::new(Domain::IPV4, Type::STREAM, None)?;
    socket.set_reuse_address(true)?;
    socket.bind(&SocketAddr::from((Ipv4Addr::LOCALHOST, port)).into())
}

/// If this process is root's, the user and group that other programs should run as.
pub fn user_in_place_of_root() -> anyhow::Result<Option<(u32, u32)>> {
    if !rustix::process::geteuid().is_root() {
        return Ok(None);
    }

    let id = |flag| -> anyhow::Result<u32> {
        let printed = output(Command::new("id").args([flag, "nobody"]))?;
        Ok(printed.trim().parse()?)
    };
    Ok(Some((id("-u")?, id("-g")?)))
}
