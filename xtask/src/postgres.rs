//! A throwaway PostgreSQL cluster on loopback.

use std::fs::File;
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;
use tempfile::TempDir;

use crate::programs::{self, output};
use crate::scratch;

/// The tests' databases are small and gone in a second, so none of them needs looking after.
const SHORT_LIVED_SETTINGS: &str = "\
    fsync = off
    full_page_writes = off
    autovacuum = off
    track_counts = off
    shared_buffers = 32MB";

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
        let cluster = Self::without_data(durability)?;
        let options = "-D data -U keystile -A trust -E UTF8 --no-locale --no-sync";
        output(cluster.command("initdb").args(options.split(' ')))?;

        cluster.add_settings(&format!(
            "listen_addresses = '127.0.0.1'\nport = {}\nunix_socket_directories = ''\n\
             max_connections = 300",
            cluster.port
        ))?;
        if durability == Durability::Unsynced {
            cluster.add_settings(SHORT_LIVED_SETTINGS)?;
        }

        cluster.resume()?;
        Ok(cluster)
    }

    /// Starts a copy of this cluster, which follows its changes.
    pub fn start_standby(&self) -> anyhow::Result<Self> {
        let standby = Self::without_data(Durability::Unsynced)?;
        let options = "-D data --write-recovery-conf --checkpoint=fast --no-sync -d";
        let mut copy = standby.command("pg_basebackup");
        output(copy.args(options.split(' ')).arg(self.url()))?;

        standby.add_settings(&format!("port = {}", standby.port))?;
        standby.resume()?;
        Ok(standby)
    }

    fn without_data(durability: Durability) -> anyhow::Result<Self> {
        let programs = find_programs().context("PostgreSQL's programs are not installed")?;
        let place = match durability {
            Durability::Synced => std::env::temp_dir(),
            Durability::Unsynced => scratch::in_memory_if_possible(),
        };
        let folder = tempfile::Builder::new()
            .prefix("keystile-postgres-")
            .tempdir_in(place)?;

        let other_user = programs::user_in_place_of_root()?;
        if let Some((user, group)) = other_user {
            std::os::unix::fs::chown(folder.path(), Some(user), Some(group))?;
        }

        Ok(Self {
            programs,
            folder,
            port: programs::free_port()?,
            other_user,
        })
    }

    fn add_settings(&self, lines: &str) -> std::io::Result<()> {
        let path = self.data_folder().join("postgresql.auto.conf");
        writeln!(File::options().append(true).open(path)?, "{lines}")
    }

    /// Where the cluster keeps its files.
    pub fn data_folder(&self) -> PathBuf {
        self.folder.path().join("data")
    }

    /// The cluster's port on loopback.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// Makes a standby take writes.
    pub fn promote(&self) -> anyhow::Result<()> {
        output(self.command("pg_ctl").args(["-D", "data", "-w", "promote"]))?;
        Ok(())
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
