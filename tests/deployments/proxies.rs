//! nginx and Caddy in front, set up as the manual says.

use std::fs::File;
use std::net::TcpStream;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;
use xtask::programs;

use crate::support::*;

struct Proxy {
    url: String,
    _process: KillOnDrop,
    folder: TempDir,
}

/// The manual's block in this language, pointed at `server`.
fn manuals_block(language: &str, server: &Process) -> String {
    let manual = include_str!("../../docs/proxies.md");
    let (_, rest) = manual.split_once(&format!("```{language}\n")).unwrap();
    let (block, _) = rest.split_once("```").unwrap();

    block.replace("127.0.0.1:8080", server.url.trim_start_matches("http://"))
}

impl Proxy {
    fn nginx(upstreams: &str, locations: &str) -> Self {
        let port = programs::free_port().unwrap();
        let temporary_paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|name| format!("{name}_temp_path temporary;"))
            .concat();
        let settings = format!(
            "daemon off; master_process off; pid nginx.pid; error_log stderr; events {{}}
             http {{ access_log /dev/stderr; {temporary_paths} {upstreams}
                server {{ listen 127.0.0.1:{port}; {locations} }} }}"
        );

        Self::start("nginx", "-e stderr -p . -c settings", &settings, port)
    }

    fn caddy(server: &Process) -> Self {
        let port = programs::free_port().unwrap();
        let settings = manuals_block("caddyfile", server)
            .replacen("{\n", "{\nadmin off\nauto_https off\n", 1)
            .replace(
                "keys.example.com {",
                &format!("http://127.0.0.1:{port} {{\nbind 127.0.0.1"),
            );

        Self::start(
            "caddy",
            "run --adapter caddyfile --config settings",
            &settings,
            port,
        )
    }

    fn start(program: &str, arguments: &str, settings: &str, port: u16) -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join("settings"), settings).unwrap();
        let log = File::options()
            .create(true)
            .append(true)
            .open(folder.path().join("log"));

        let mut command = Command::new(programs::find(program).unwrap());
        command
            .args(arguments.split(' '))
            .current_dir(&folder)
            .env_clear();
        command.env("HOME", folder.path()).stderr(log.unwrap());

        let proxy = Self {
            url: format!("http://127.0.0.1:{port}"),
            _process: KillOnDrop(command.spawn().unwrap()),
            folder,
        };
        eventually("the proxy listens", || {
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        proxy
    }

    fn log(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("log")).unwrap()
    }
}

fn behind(start_proxy: fn(&Process) -> Proxy) -> (Shop, Proxy, Database) {
    let db = Database::sqlite();
    let mut shop = Shop::with_settings(
        &db,
        &[
            ("KEYSTILE_TRUSTED_PROXIES", "127.0.0.1"),
            ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1"),
            ("KEYSTILE_RATE_LIMIT_BURST", "5"),
        ],
    );

    let proxy = start_proxy(&shop.server);
    shop.point_at(&proxy.url);
    (shop, proxy, db)
}

fn manuals_nginx(server: &Process) -> Proxy {
    Proxy::nginx("", &manuals_block("nginx", server))
}

fn passes_requests_on(start_proxy: fn(&Process) -> Proxy) {
    let (shop, _proxy, _db) = behind(start_proxy);
    let key = shop.key();
    assert_eq!(shop.validate(&key, "a").decision(), "ok");

    let large_file = format!(
        "key,notes\n{}",
        format!("KEY-1,{}\n", "x".repeat(1000)).repeat(3000)
    );
    let import = format!("/items/{}/import?dry_run=true", shop.item);
    assert_eq!(shop.admin.send("POST", &import, large_file).status, 200);
}

fn logs_no_key_while_keystile_is_down(start_proxy: fn(&Process) -> Proxy) -> String {
    let (mut shop, proxy, _db) = behind(start_proxy);
    let key = shop.key();
    shop.server.terminate();

    let link = format!("{}/admin/keys?q={}", proxy.url, key.text);
    let status = ureq::get(format!("{}/api/v1/keys/{}/status", proxy.url, key.text));
    let reply = status
        .header("Referer", &link)
        .config()
        .proxy(None)
        .build()
        .call();

    assert!(
        matches!(reply, Err(ureq::Error::StatusCode(502))),
        "{reply:?}"
    );
    assert!(!proxy.log().contains(&key.text), "{}", proxy.log());
    proxy.log()
}

#[test]
fn nginx_passes_requests_on() {
    passes_requests_on(manuals_nginx);
}

#[test]
fn caddy_passes_requests_on() {
    passes_requests_on(Proxy::caddy);
}

#[test]
fn nginx_logs_no_key_while_keystile_is_down() {
    logs_no_key_while_keystile_is_down(manuals_nginx);
}

#[test]
fn caddy_logs_the_cause_but_no_key_while_keystile_is_down() {
    assert_has(
        &logs_no_key_while_keystile_is_down(Proxy::caddy),
        "connection refused",
    );
}

#[test]
fn nginx_loses_no_request_on_a_connection_that_was_idle_for_five_seconds() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let key = shop.key();
    let network = Relay::with_delay(&shop.server.url, Duration::from_millis(25));
    let address = network
        .url
        .trim_start_matches("http://")
        .trim_end_matches('/');

    // An upstream each, so that every request finds the connection that it left.
    let (mut upstreams, mut locations) = (String::new(), String::new());
    for n in 0..50 {
        upstreams += &format!("upstream u{n} {{ server {address}; keepalive 1; }}");
        locations += &format!(
            "location /{n}/ {{ proxy_pass http://u{n}/api/v1/; proxy_http_version 1.1;
                proxy_set_header Connection ''; }}"
        );
    }
    let proxy = Proxy::nginx(&upstreams, &locations);

    let statuses = at_once(50, |n| {
        let api = Api::new(format!("{}/{n}", proxy.url));
        api.use_key("validate", &key.text, "a").expect(200);

        std::thread::sleep(Duration::from_millis(4400 + 12 * n as u64));
        api.use_key("validate", &key.text, "a").status
    });

    assert_eq!(statuses, [200; 50]);
}
