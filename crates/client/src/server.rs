//! Asking the server, and telling a decision from an outage.

use std::time::Duration;

use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig};

use crate::{Error, Outage, Refusal};

#[derive(Clone)]
pub(crate) struct Server {
    url: String,
    agent: ureq::Agent,
    pub(crate) timeout: Duration,
}

impl Server {
    pub(crate) fn new(url: &str) -> Result<Self, Error> {
        let url = url.trim().trim_end_matches('/').trim_end_matches("/api/v1");
        let scheme = url
            .split_once("://")
            .map(|(scheme, _)| scheme.to_ascii_lowercase());
        if !matches!(scheme.as_deref(), Some("http" | "https")) {
            return Err(Error::Url);
        }

        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .build();
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .user_agent(concat!("keystile-client-rust/", env!("CARGO_PKG_VERSION")))
            .tls_config(tls)
            .build()
            .new_agent();

        Ok(Self {
            url: format!("{url}/api/v1"),
            agent,
            timeout: Duration::from_secs(10),
        })
    }

    /// Posts `body`, or gets `path` if there is none. The errors are a refusal and an outage.
    pub(crate) fn ask(&self, path: &str, body: Option<Value>) -> Result<Value, Error> {
        let url = format!("{}{path}", self.url);
        let timeout = Some(self.timeout);
        let sent = match &body {
            Some(body) => self
                .agent
                .post(url)
                .config()
                .timeout_global(timeout)
                .build()
                .content_type("application/json")
                .send(body.to_string()),
            None => self
                .agent
                .get(url)
                .config()
                .timeout_global(timeout)
                .build()
                .call(),
        };

        let mut response = sent.map_err(outage_of)?;
        let text = response.body_mut().read_to_string().map_err(Outage::new)?;
        let reply: Value = text.parse().unwrap_or_default();

        let status = response.status();
        let is_decision = status == 200 || (body.is_none() && status == 404);
        let succeeded = reply["valid"].as_bool().or(reply["success"].as_bool());

        match (succeeded, reply["error"].as_str()) {
            (Some(true), _) if status == 200 => Ok(reply),
            (Some(false), Some(code)) if is_decision => Err(Refusal::from_code(code).into()),
            (_, message) => {
                let mut outage =
                    Outage::new(format!("{status}: {}", message.unwrap_or("not a decision")));
                outage.is_bad_request = status == 400 && message.is_some();
                Err(outage.into())
            }
        }
    }
}

fn outage_of(error: ureq::Error) -> Outage {
    let tls_error = match &error {
        ureq::Error::Rustls(error) => Some(error),
        ureq::Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };

    Outage {
        is_untrusted_certificate: matches!(tls_error, Some(rustls::Error::InvalidCertificate(_))),
        ..Outage::new(&error)
    }
}
