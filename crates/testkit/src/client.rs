//! An HTTP client for a test's server.

use std::time::Duration;

use serde_json::Value;
use ureq::http::{HeaderMap, Request};

/// Makes requests of one server. It follows no redirect.
#[derive(Debug, Clone)]
pub struct Client {
    origin: String,
    headers: Vec<(String, String)>,
}

/// A server's answer.
#[derive(Debug, Clone)]
pub struct Response {
    /// Its HTTP status.
    pub status: u16,
    /// Its body.
    pub text: String,
    /// Its body, or `null` if that is not JSON.
    pub json: Value,
    headers: HeaderMap,
}

impl Client {
    /// A client with no token, for a server such as `http://127.0.0.1:8080`.
    pub fn new(origin: impl Into<String>) -> Self {
        Self {
            origin: origin.into(),
            headers: Vec::new(),
        }
    }

    /// This client, sending a header with every request.
    #[must_use]
    pub fn with_header(mut self, name: &str, value: &str) -> Self {
        self.headers
            .retain(|(old, _)| !old.eq_ignore_ascii_case(name));
        self.headers.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Gets a path.
    pub fn get(&self, path: &str) -> Response {
        self.send("GET", path, "")
    }

    /// Posts JSON.
    pub fn post(&self, path: &str, body: Value) -> Response {
        self.clone()
            .with_header("Content-Type", "application/json")
            .send("POST", path, &body.to_string())
    }

    /// Posts a form.
    pub fn submit(&self, path: &str, fields: &[(&str, &str)]) -> Response {
        let body = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(fields)
            .finish();
        self.clone()
            .with_header("Content-Type", "application/x-www-form-urlencoded")
            .send("POST", path, &body)
    }

    /// Makes any request, on a connection of its own.
    pub fn send(&self, method: &str, path: &str, body: &str) -> Response {
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .timeout_global(Some(Duration::from_secs(60)));
        let agent = config.build().new_agent();

        let mut request = Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.origin));
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }

        let sent = if body.is_empty() && method != "POST" {
            agent.run(request.body(()).unwrap())
        } else {
            agent.run(request.body(body).unwrap())
        };
        let mut response = sent.unwrap_or_else(|error| panic!("{method} {path}: {error}"));

        let text = response.body_mut().read_to_string().unwrap();
        Response {
            status: response.status().as_u16(),
            json: text.parse().unwrap_or_default(),
            text,
            headers: response.headers().clone(),
        }
    }
}

impl Response {
    /// The JSON of an answer that must have this status.
    #[track_caller]
    pub fn expect(self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        self.json
    }

    /// One of its headers.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }
}
