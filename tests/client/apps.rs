//! An app in any language, which a test drives one line at a time.
//!
//! A line to the app has the time, a call and its arguments, with tabs between them. The first call
//! is `open`, with the URL, the item, the public key (with `|` for its line breaks), the folder, and
//! options as `name=value`. The answer has a code, and then fields as `name=value`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::rc::Rc;

use super::packages::{C_LIBRARY, NPM_PROJECT, PYTHON, drivers};
use crate::support::*;

pub(super) enum Language {
    Rust,
    Python,
    Node,
    Cpp,
    /// On a page that has loaded the client.
    Page(Rc<Browser>),
}

/// What an app's computer is like, by the options of the step `start`.
pub(super) type Computer = BTreeMap<String, String>;

pub(super) const COMPUTER_OPTIONS: [&str; 4] = ["system_id", "read_only", "root", "proxy"];

pub(super) enum App {
    Process(Child, Lines<BufReader<ChildStdout>>),
    InPage(Rc<Browser>, Value),
}

impl App {
    pub(super) fn start(language: &Language, computer: &Computer, folder: &Path) -> Self {
        let program = match language {
            Language::Rust => vec![env!("CARGO_BIN_EXE_client-driver").into()],
            Language::Python => vec![PYTHON.clone(), drivers().join("driver.py")],
            Language::Node => vec![
                "node".into(),
                // Optimising its HTTP parser would be a third of a short-lived app's work.
                "--liftoff-only".into(),
                NPM_PROJECT.join("node.js"),
            ],
            Language::Cpp => vec![C_LIBRARY.join("programs/driver")],
            Language::Page(browser) => {
                return Self::InPage(browser.clone(), in_page(browser, "start()"));
            }
        };

        let mut command = command_on(computer, folder);
        command
            .args(program)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());

        let mut child = command.spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap()).lines();
        Self::Process(child, answers)
    }

    pub(super) fn send(&mut self, line: &str) {
        match self {
            Self::Process(child, _) => writeln!(child.stdin.as_ref().unwrap(), "{line}").unwrap(),
            Self::InPage(browser, number) => drop(in_page(
                browser,
                &format!("send({number}, {})", json!(line)),
            )),
        }
    }

    /// Waits for the answer to the last line.
    pub(super) fn answer(&mut self) -> String {
        match self {
            Self::Process(_, answers) => answers.next().expect("the app has ended").unwrap(),
            Self::InPage(browser, number) => text(&in_page(browser, &format!("answer({number})"))),
        }
    }
}

fn in_page(browser: &Browser, call: &str) -> Value {
    browser.run(&format!(
        "return import('/browser.js').then(it => it.{call})"
    ))
}

/// AddressSanitizer reports leaks as its program ends.
impl Drop for App {
    fn drop(&mut self) {
        if let Self::Process(child, _) = self {
            let status = child.wait().unwrap();
            assert!(
                status.success() || std::thread::panicking(),
                "the app ended with {status}"
            );
        }
    }
}

/// A command that runs the program which is given to it as its further arguments.
fn command_on(computer: &Computer, folder: &Path) -> Command {
    let mut script = String::new();
    if let Some(id) = computer.get("system_id") {
        script += "mount -t tmpfs none /var/lib; mkdir /var/lib/dbus; ";
        script += &format!("echo {id} > /var/lib/dbus/machine-id; ");
    }
    if computer.contains_key("read_only") {
        script += r#"mount --bind "$0" "$0"; mount -o remount,bind,ro "$0"; "#;
    }

    let mut command = without_proxies("env");
    if !script.is_empty() {
        script += r#"exec "$@""#;
        command
            .args(["unshare", "--mount", "sh", "-ec", &script])
            .arg(folder);
    }

    // Node.js would read every extra certificate of this machine at each start.
    command.env_remove("NODE_EXTRA_CA_CERTS");
    if let Some(root) = computer.get("root") {
        command
            .env("SSL_CERT_FILE", root)
            .env("NODE_EXTRA_CA_CERTS", root);
    }
    if let Some(proxy) = computer.get("proxy") {
        command.env("https_proxy", proxy);
    }
    command
}

/// Serves the npm project, with `page` at every other path, and opens that on another origin than
/// the license server's.
pub(super) fn open_page(page: String) -> Browser {
    let project = NPM_PROJECT.clone();
    let site = Receiver::answering(move |_, request| {
        let file = match request.path.as_str() {
            "/keystile.js" => "node_modules/keystile-client/dist/keystile.js",
            path => &path[1..],
        };
        (
            200,
            std::fs::read_to_string(project.join(file)).unwrap_or(page.clone()),
        )
    });

    let browser = Browser::start();
    browser.open(&site.url.replace("127.0.0.1", "localhost"));
    browser
}
