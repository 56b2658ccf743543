//! The built `keystile` binary, as a process.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal};
use tempfile::NamedTempFile;

use super::Database;

pub(crate) fn binary() -> PathBuf {
    let tests = std::env::current_exe().unwrap();
    let binary = tests.parent().unwrap().with_file_name("keystile");
    assert!(
        binary.exists(),
        "run `cargo xtask test`, which builds {}",
        binary.display()
    );
    binary
}

/// The binary with these space-separated arguments, on `db`, with no other setting.
pub(crate) fn keystile(db: &Database, arguments: &str) -> Command {
    on_database(Command::new(binary()), db, arguments)
}

/// As [`keystile`], for a command that starts the binary in another way.
pub(crate) fn on_database(mut command: Command, db: &Database, arguments: &str) -> Command {
    command
        .env_clear()
        .env("KEYSTILE_DATABASE_URL", db.url())
        .env("KEYSTILE_LISTEN", "127.0.0.1:0");
    command
        .current_dir(db.folder())
        .args(arguments.split_whitespace())
        .stdin(Stdio::null());
    command
}

/// What a command says as it refuses to run. One that goes on running is killed.
#[track_caller]
pub(crate) fn failure(command: &mut Command) -> String {
    let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();

    if wait_at_most(&mut child, Duration::from_secs(40)).is_none() {
        child.kill().unwrap();
    }

    let output = child.wait_with_output().unwrap();
    assert!(matches!(output.status.code(), Some(1 | 2)), "{output:?}");
    assert!(output.stdout.is_empty(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

fn wait_at_most(child: &mut Child, patience: Duration) -> Option<ExitStatus> {
    let deadline = Instant::now() + patience;
    loop {
        let status = child.try_wait().unwrap();
        if status.is_some() || Instant::now() > deadline {
            return status;
        }

        std::thread::sleep(Duration::from_millis(10));
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in: {text}");
}

/// Runs a command that reads a password, and says whether it succeeded.
pub(crate) fn with_password(db: &Database, command: &str, password: &str) -> bool {
    let mut child = keystile(db, command)
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();

    writeln!(child.stdin.take().unwrap(), "{password}").unwrap();
    child.wait().unwrap().success()
}

/// Another program, such as a proxy, that runs until this is dropped.
pub(crate) struct KillOnDrop(pub(crate) Child);

impl Drop for KillOnDrop {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A serving process. Dropping it kills it.
pub(crate) struct Process {
    pub(crate) url: String,
    child: Child,
    output: BufReader<ChildStdout>,
    log: NamedTempFile,
}

impl Process {
    /// Serves `db` with the rate limit off, unless `settings` say otherwise.
    pub(crate) fn start(db: &Database, settings: &[(&str, &str)]) -> Self {
        Self::spawn(
            keystile(db, "serve")
                .env("KEYSTILE_RATE_LIMIT_PER_SECOND", "0")
                .envs(settings.iter().copied()),
        )
    }

    pub(crate) fn spawn(command: &mut Command) -> Self {
        let log = NamedTempFile::new().unwrap();
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(log.reopen().unwrap())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());

        let mut process = Self {
            url: String::new(),
            child,
            output,
            log,
        };
        process.url = process
            .printed("listening on")
            .rsplit(' ')
            .next()
            .unwrap()
            .to_owned();
        process
    }

    /// The next line of standard output that holds `part`.
    pub(crate) fn printed(&mut self, part: &str) -> String {
        let line = (&mut self.output)
            .lines()
            .map(Result::unwrap)
            .find(|line| line.contains(part));
        line.unwrap_or_else(|| {
            panic!(
                "the server ended without printing `{part}`:\n{}",
                self.log()
            )
        })
        .trim()
        .to_owned()
    }

    pub(crate) fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    pub(crate) fn pid(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    /// The memory that the process holds, without mapped files.
    #[cfg(target_os = "linux")]
    pub(crate) fn private_kib(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.pid())).unwrap();
        let line = status
            .lines()
            .find(|line| line.starts_with("RssAnon:"))
            .unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    }

    pub(crate) fn signal(&self, signal: Signal) {
        rustix::process::kill_process(self.pid(), signal).unwrap();
    }

    pub(crate) fn wait(&mut self) -> ExitStatus {
        self.child.wait().unwrap()
    }

    pub(crate) fn wait_at_most(&mut self, patience: Duration) -> Option<ExitStatus> {
        wait_at_most(&mut self.child, patience)
    }

    /// Stops the server as a supervisor would.
    pub(crate) fn terminate(&mut self) {
        self.signal(Signal::TERM);
        assert_eq!(self.wait().code(), Some(0));
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let log = self.log();
            eprintln!(
                "the server's log began:\n{}",
                log.lines().take(30).collect::<Vec<_>>().join("\n")
            );
        }
    }
}

/// The machine's own proxy must not be asked for loopback.
pub(crate) fn without_proxies(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    for name in ["all_proxy", "http_proxy", "https_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command.env("PYTHONUTF8", "1");
    command
}
