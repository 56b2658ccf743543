//! An HTTP client, which also holds every reply's status against the OpenAPI document.

use std::sync::LazyLock;
use std::time::Duration;

use ureq::http::{HeaderMap, Request};

use super::Value;

const PATIENCE: Duration = Duration::from_secs(60);

/// Each connection fills its buffers with zeros first, and most requests are small.
const BUFFER_BYTES: usize = 32 << 10;

static DOCUMENT: LazyLock<Value> =
    LazyLock::new(|| http_actix::openapi_document().parse().unwrap());

#[derive(Clone)]
pub(crate) struct Api {
    pub(crate) base: String,
    pub(super) headers: Vec<(String, String)>,
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) text: String,
    /// `null` if the body is not JSON.
    pub(crate) json: Value,
    pub(crate) headers: HeaderMap,
}

impl Api {
    pub(crate) fn new(base: impl Into<String>) -> Self {
        Self {
            base: base.into(),
            headers: Vec::new(),
        }
    }

    pub(crate) fn with_header(&self, name: &str, value: &str) -> Self {
        let mut api = self.clone();
        api.headers.retain(|(old, _)| old != name);
        api.headers.push((name.into(), value.into()));
        api
    }

    pub(crate) fn with_token(&self, token: &str) -> Self {
        self.with_header("Authorization", &format!("Bearer {token}"))
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send("GET", path, "")
    }

    pub(crate) fn post(&self, path: &str, body: Value) -> Reply {
        self.send("POST", path, body.to_string())
    }

    pub(crate) fn patch(&self, path: &str, body: Value) -> Reply {
        self.send("PATCH", path, body.to_string())
    }

    pub(crate) fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, "")
    }

    pub(crate) fn send(&self, method: &str, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.try_send(method, path, body)
            .unwrap_or_else(|error| panic!("{method} {path}: {error}"))
    }

    /// Each request has a connection of its own, so that none is left idle.
    pub(crate) fn try_send(
        &self,
        method: &str,
        path: &str,
        body: impl AsRef<[u8]>,
    ) -> Result<Reply, ureq::Error> {
        let agent = new_agent();

        let mut request = Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.base));
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }

        let route = request
            .uri_ref()
            .expect("the path is valid")
            .path()
            .to_owned();

        let mut response = match (body.as_ref(), method) {
            ([], "GET" | "HEAD" | "DELETE" | "OPTIONS") => agent.run(request.body(())?)?,
            (body, _) => agent.run(request.body(body)?)?,
        };
        let bytes = response
            .body_mut()
            .with_config()
            .limit(1 << 28)
            .read_to_vec()?;
        let text = String::from_utf8_lossy(&bytes).into_owned();

        let status = response.status().as_u16();
        assert_described(method, &route, status);

        Ok(Reply {
            status,
            json: text.parse().unwrap_or_default(),
            text,
            headers: response.headers().clone(),
        })
    }

    /// Every entry of a list, page after page.
    pub(crate) fn all(&self, path: &str) -> Vec<Value> {
        let separator = if path.contains('?') { '&' } else { '?' };
        let mut entries = Vec::new();
        let mut cursor = Some(uuid::Uuid::max().to_string());
        while let Some(after) = cursor {
            let page = self
                .get(&format!("{path}{separator}cursor={after}"))
                .expect(200);
            entries.extend_from_slice(page["data"].as_array().unwrap());
            cursor = page["next_cursor"].as_str().map(str::to_owned);
        }

        entries
    }
}

impl Reply {
    /// The JSON body of a reply that must have this status.
    #[track_caller]
    pub(crate) fn expect(self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        self.json
    }

    #[track_caller]
    pub(crate) fn expect_error(self, status: u16, cause: &str) {
        let body = self.expect(status);
        assert!(
            body["error"]
                .as_str()
                .is_some_and(|error| error.contains(cause)),
            "{body} should name `{cause}`"
        );
        assert_eq!(body.as_object().unwrap().len(), 1, "{body}");
    }

    /// `ok`, or the code of a refusal.
    #[track_caller]
    pub(crate) fn decision(&self) -> &str {
        let is_unknown_key = self.status == 404 && self.json["error"] == "invalid_key";
        assert!(
            self.status == 200 || is_unknown_key,
            "{} {}",
            self.status,
            self.text
        );

        let is_granted = self.json["valid"]
            .as_bool()
            .or(self.json["success"].as_bool())
            .unwrap();
        assert_eq!(is_granted, self.json["error"].is_null(), "{}", self.text);

        self.json["error"].as_str().unwrap_or("ok")
    }

    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }
}

fn new_agent() -> ureq::Agent {
    // With one timeout for all steps, ureq would start a thread for each request to look up its host.
    ureq::Agent::config_builder()
        .timeout_connect(Some(PATIENCE))
        .timeout_send_request(Some(PATIENCE))
        .timeout_send_body(Some(PATIENCE))
        .timeout_recv_response(Some(PATIENCE))
        .timeout_recv_body(Some(PATIENCE))
        .input_buffer_size(BUFFER_BYTES)
        .output_buffer_size(BUFFER_BYTES)
        .http_status_as_error(false)
        .max_redirects(0)
        .proxy(None)
        .build()
        .new_agent()
}

fn assert_described(method: &str, path: &str, status: u16) {
    let fits = |pattern: &str| {
        let ours = path.split('/');
        let theirs = pattern.split('/');
        ours.clone().count() == theirs.clone().count()
            && ours.zip(theirs).all(|(ours, theirs)| {
                ours == theirs || (theirs.starts_with('{') && !ours.is_empty())
            })
    };

    let operations = DOCUMENT["paths"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|(pattern, _)| fits(pattern));
    if let Some(operation) = operations
        .filter_map(|(_, item)| item.get(method.to_lowercase()))
        .next()
    {
        let is_described = operation["responses"].get(status.to_string()).is_some();
        assert!(
            is_described,
            "the OpenAPI document lacks {status} for {method} {path}"
        );
    }
}
