//! Headless Chromium, driven over WebDriver.

use std::process::{Child, Command, Stdio};

use xtask::programs;

use super::{Api, PASSWORD, TimedShop, Value, eventually, json, text};

/// A name that the browser takes for loopback, and unlike `localhost` does not treat as secure.
const HOST: &str = "keys.test";

pub(crate) struct Browser {
    driver: Child,
    session: Api,
}

impl Browser {
    pub(crate) fn start() -> Self {
        let port = programs::free_port().unwrap();
        let driver = Command::new("chromedriver")
            .arg(format!("--port={port}"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn();

        let mut browser = Self {
            driver: driver.expect("chromedriver is on the PATH"),
            session: Api::new(format!("http://127.0.0.1:{port}")),
        };
        eventually("chromedriver listens", || {
            browser.session.try_send("GET", "/status", "").is_ok()
        });

        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync --no-proxy-server --window-size=1280,900";
        let mut flags: Vec<_> = flags.split(' ').map(str::to_owned).collect();
        flags.push(format!("--host-resolver-rules=MAP {HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"));
        // The address bar's menus are pages of their own, and half of the work of a start.
        flags.push("--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup".to_owned());
        // The browser ends with its pipe. The driver's signal may reach only a script that started it.
        flags.push("--remote-debugging-pipe".to_owned());
        if rustix::process::geteuid().is_root() {
            flags.push("--no-sandbox".to_owned());
        }

        // The shell is the same engine with no window around it, and starts much sooner.
        let binary = programs::find("chromium-headless-shell").or(programs::find("chromium"));

        let options = json!({"binary": binary, "args": flags});
        let wanted = json!({"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "SEVERE"}, "timeouts": {"implicit": 10_000}});
        let session = browser.call("/session", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session.base += &format!("/session/{}", text(&session["sessionId"]));
        browser
    }

    #[track_caller]
    fn call(&self, path: &str, body: Value) -> Value {
        self.session.post(path, body).expect(200)["value"].clone()
    }

    /// Opens a loopback URL under [`HOST`].
    pub(crate) fn open(&self, url: &str) {
        self.call("/url", json!({"url": url.replacen("127.0.0.1", HOST, 1)}));
    }

    /// Runs the body of a function, and waits for its result if that is a promise.
    pub(crate) fn run(&self, script: &str) -> Value {
        self.call("/execute/sync", json!({"script": script, "args": []}))
    }

    pub(crate) fn text(&self) -> String {
        text(&self.run("return document.body.innerText"))
    }

    #[track_caller]
    fn element(&self, xpath: &str) -> String {
        let found = self.call("/element", json!({"using": "xpath", "value": xpath}));
        format!(
            "/element/{}",
            text(found.as_object().unwrap().values().next().unwrap())
        )
    }

    /// Types into the field with this label.
    #[track_caller]
    pub(crate) fn fill(&self, label: &str, value: &str) {
        let field = self.element(&format!("//*[@id=//label[.=\"{label}\"]/@for]"));
        self.call(&format!("{field}/clear"), json!({}));
        self.call(&format!("{field}/value"), json!({"text": value}));
    }

    pub(crate) fn choose_file(&self, file: &std::path::Path) {
        self.call(
            &format!("{}/value", self.element("//input[@type='file']")),
            json!({"text": file}),
        );
    }

    /// Clicks something that stays on the page.
    #[track_caller]
    pub(crate) fn click(&self, xpath: &str) {
        self.call(&format!("{}/click", self.element(xpath)), json!({}));
    }

    /// Clicks the first button or link with this text, and waits for the next page.
    #[track_caller]
    pub(crate) fn press(&self, text: &str) {
        self.run("window.isOldPage = true");
        self.click(&format!("//*[self::button or self::a][.=\"{text}\"]"));

        let is_new = json!({"script": "return !window.isOldPage && document.readyState == 'complete'", "args": []});
        eventually("the next page loads", || {
            self.session.post("/execute/sync", is_new.clone()).json["value"] == true
        });
    }

    /// What the console has complained of, other than a page's own status.
    pub(crate) fn errors(&self) -> Vec<String> {
        let log = self.call("/se/log", json!({"type": "browser"}));
        log.as_array()
            .unwrap()
            .iter()
            .map(|entry| text(&entry["message"]))
            .filter(|it| !it.contains("status of 4"))
            .collect()
    }

    /// Calls a method of the DevTools protocol's `Emulation` domain.
    pub(crate) fn emulate(&self, method: &str, parameters: Value) {
        let command = json!({"cmd": format!("Emulation.{method}"), "params": parameters});
        self.call("/goog/cdp/execute", command);
    }

    pub(crate) fn set_width(&self, pixels: u32) {
        let size = json!({"width": pixels, "height": 700, "deviceScaleFactor": 1, "mobile": false});
        self.emulate("setDeviceMetricsOverride", size);
    }

    pub(crate) fn narrow_to_a_phone(&self) {
        self.set_width(375);
    }

    /// Starts a browser, and does [`Self::sign_in_as_owner`].
    pub(crate) fn as_owner_of(shop: &TimedShop, path: &str) -> Self {
        let browser = Self::start();
        browser.sign_in_as_owner(shop, path);
        browser
    }

    /// Signs in as a new admin, and opens `path`.
    pub(crate) fn sign_in_as_owner(&self, shop: &TimedShop, path: &str) {
        shop.owner();

        self.open(&format!("{}{path}", shop.root.base));
        self.fill("E-mail address", "owner@example.com");
        self.fill("Password", PASSWORD);
        self.press("Sign in");
    }

    /// Opens the folded section with this title.
    #[track_caller]
    pub(crate) fn unfold(&self, title: &str) {
        self.click(&format!("//summary[.=\"{title}\"]"));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.session.try_send("DELETE", "", "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
