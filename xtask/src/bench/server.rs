//! The release binary under test, and its admin API.

use std::io::{BufRead, BufReader, Read};
use std::net::SocketAddr;
use std::process::{Child, Command, Stdio};

use anyhow::Context;
use serde_json::Value;
use xtask::programs::{output, target_dir};

pub(super) struct Server {
    pub(super) address: SocketAddr,
    child: Child,
    token: String,
    pub(super) agent: ureq::Agent,
}

pub(super) fn keystile(database: &str, arguments: &str) -> Command {
    let mut command = Command::new(target_dir().join("release/keystile"));
    command
        .env_clear()
        .env("KEYSTILE_DATABASE_URL", database)
        .env("KEYSTILE_LOG_LEVEL", "warn");
    if let Some(key) = std::env::var_os("KEYSTILE_SECRET_KEY") {
        command.env("KEYSTILE_SECRET_KEY", key);
    }

    command.args(arguments.split(' '));
    command
}

impl Server {
    /// Default settings, but for a rate limit too high to bite.
    pub(super) fn start(database: &str) -> anyhow::Result<Self> {
        let token = output(&mut keystile(database, "token create --name bench"))?
            .trim()
            .to_owned();

        let serve =
            "serve --listen 127.0.0.1:0 --rate-limit-per-second 1000000 --rate-limit-burst 1000000";
        let mut child = keystile(database, serve).stdout(Stdio::piped()).spawn()?;

        let mut greeting = String::new();
        BufReader::new(child.stdout.take().context("no output")?).read_line(&mut greeting)?;
        let (_, address) = greeting
            .trim()
            .rsplit_once("//")
            .context("the server did not start")?;
        let address = address.parse()?;

        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .max_redirects(0)
            .build()
            .new_agent();

        Ok(Self {
            address,
            child,
            token,
            agent,
        })
    }

    pub(super) fn get(&self, path: &str) -> anyhow::Result<Value> {
        let request = self
            .agent
            .get(self.admin_url(path))
            .header("Authorization", format!("Bearer {}", self.token));
        json(request.call()?)
    }

    pub(super) fn post(&self, path: &str, body: Value) -> anyhow::Result<Value> {
        let request = self
            .agent
            .post(self.admin_url(path))
            .header("Authorization", format!("Bearer {}", self.token));
        json(request.send(body.to_string())?)
    }

    pub(super) fn put(&self, path: &str, content: &mut dyn Read) -> anyhow::Result<Value> {
        let request = self
            .agent
            .put(self.admin_url(path))
            .header("Authorization", format!("Bearer {}", self.token));
        json(request.send(ureq::SendBody::from_reader(content))?)
    }

    fn admin_url(&self, path: &str) -> String {
        format!("http://{}/api/v1/admin{path}", self.address)
    }

    pub(super) fn memory(&self, measure: &str) -> Option<f64> {
        memory(self.child.id(), measure)
    }
}

/// A line of `/proc/PID/status`, in MiB.
pub(super) fn memory(pid: u32, measure: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with(measure))?;
    let kib: f64 = line.split_whitespace().nth(1)?.parse().ok()?;

    Some(kib / 1024.0)
}

impl Drop for Server {
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process};
        let _ = kill_process(Pid::from_child(&self.child), Signal::TERM);
        let _ = self.child.wait();
    }
}

fn json(mut response: ureq::http::Response<ureq::Body>) -> anyhow::Result<Value> {
    let body = BufReader::new(response.body_mut().as_reader());
    Ok(serde_json::from_reader(body)?)
}
