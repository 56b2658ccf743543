//! A throwaway PostgreSQL cluster on loopback.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;
use tempfile::TempDir;

use crate::programs::{self, output};

/// Whether a cluster syncs its commits to disk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// As in production.
    Synced,
    /// Quicker, and just as safe for as long as the machine stays up.
    Unsynced,
}

/// A running cluster. Dropping it stops it and removes its files.
pub struct Cluster {
    programs: PathBuf,
    folder: TempDir,
    port: u16,
    /// PostgreSQL refuses to run as root.
    other_user: Option<(u32, u32)>,
}

/// The folder of PostgreSQL's server programs, which Debian keeps off the PATH.
pub fn find_programs() -> Option<PathBuf> {
    if let Some(initdb) = programs::find("initdb")
        && let Ok(initdb) = initdb.canonicalize()
        && let Some(folder) = initdb.parent()
    {
        return Some(folder.to_owned());
    }

    let versions = std::fs::read_dir("/usr/lib/postgresql").ok()?.flatten();
    let usable = versions.filter(|version| version.path().join("bin/initdb").is_file());
    let newest =
        usable.max_by_key(|version| version.file_name().to_string_lossy().parse::<u32>().ok())?;

    Some(newest.path().join("bin"))
}

impl Cluster {
    /// Creates a cluster and starts it.
    pub fn start(durability: Durability) -> anyhow::Result<Self> {
        let programs = find_programs().context("PostgreSQL's programs are not installed")?;
        let folder = tempfile::Builder::new()
            .prefix("keystile-postgres-")
            .tempdir()?;

        let other_user = if rustix::process::geteuid().is_root() {
            Some(unprivileged_user()?)
        } else {
            None
        };
        if let Some((user, group)) = other_user {
            std::os::unix::fs::chown(folder.path(), Some(user), Some(group))?;
        }

        let cluster = Self {
            programs,
            folder,
            port: programs::free_port()?,
            other_user,
        };
        let options = "-D data -U keystile -A trust -E UTF8 --no-locale --no-sync";
        output(cluster.command("initdb").args(options.split(' ')))?;

        let settings = format!(
            "listen_addresses = '127.0.0.1'\nport = {}\nunix_socket_directories = ''\n\
             max_connections = 300\ntrack_activity_query_size = 4096\nfsync = {}\n",
            cluster.port,
            durability == Durability::Synced
        );
        std::fs::write(
            cluster.folder.path().join("data/postgresql.auto.conf"),
            settings,
        )?;

        cluster.resume()?;
        Ok(cluster)
    }

    /// The URL of the cluster's own database, `postgres`.
    pub fn url(&self) -> String {
        format!("postgres://keystile@127.0.0.1:{}/postgres", self.port)
    }

    /// Stops the cluster at once, as a crash would.
    pub fn halt(&self) -> anyhow::Result<()> {
        let arguments = ["-D", "data", "-m", "immediate", "stop"];
        output(self.command("pg_ctl").args(arguments))?;
        Ok(())
    }

    /// Starts the cluster, and waits until it takes connections.
    pub fn resume(&self) -> anyhow::Result<()> {
        let arguments = ["-D", "data", "-l", "log", "-w", "start"];
        output(self.command("pg_ctl").args(arguments))?;
        Ok(())
    }

    /// The path of one of PostgreSQL's programs.
    pub fn program(&self, name: impl AsRef<Path>) -> PathBuf {
        self.programs.join(name)
    }

    fn command(&self, name: &str) -> Command {
        let mut command = Command::new(self.program(name));
        command.current_dir(self.folder.path());
        if let Some((user, group)) = self.other_user {
            command.uid(user).gid(group);
        }

        command
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.halt();
    }
}

fn unprivileged_user() -> anyhow::Result<(u32, u32)> {
    let id = |flag| -> anyhow::Result<u32> {
        let printed = output(Command::new("id").args([flag, "nobody"]))?;
        Ok(printed.trim().parse()?)
    };

    Ok((id("-u")?, id("-g")?))
}
