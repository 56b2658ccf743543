//! Outgoing webhooks, to the Standard Webhooks specification.

use std::net::{IpAddr, Ipv4Addr};
use std::time::Duration;

use aws_lc_rs::hmac;
use base64::Engine;
use base64::prelude::BASE64_STANDARD as BASE64;
use domain::event::Event;
use domain::outbox::{DeliveryId, Sent, WebhookSender};
use domain::time::{self, Time};
use domain::{Fault, Secret};
use ipnet::IpNet;
use serde_json::json;
use ureq::http::Response;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::DefaultConnector;
use ureq::{Agent, Body};
use url::{Host, Url};

use crate::target::{GuardedResolver, REFUSAL, Targets};

const TIMEOUT: Duration = Duration::from_secs(15);
const SECRET_PREFIX: &str = "whsec_";

/// Posts signed events over HTTP or HTTPS.
pub struct HttpWebhookSender {
    agent: Agent,
    targets: Targets,
}

impl HttpWebhookSender {
    /// Sends to public addresses, and to those within `allowed`.
    pub fn new(allowed: Vec<IpNet>) -> Self {
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .build();
        // A redirect or a proxy would choose the address in the guard's place.
        let config = Agent::config_builder()
            .max_redirects(0)
            .proxy(None)
            .http_status_as_error(false)
            .timeout_global(Some(TIMEOUT))
            .user_agent(concat!("Keystile/", env!("CARGO_PKG_VERSION")))
            .tls_config(tls)
            .build();

        let targets = Targets { allowed };
        let resolver = GuardedResolver {
            resolver: DefaultResolver::default(),
            targets: targets.clone(),
        };

        Self {
            agent: Agent::with_parts(config, DefaultConnector::new(), resolver),
            targets,
        }
    }

    fn post(
        &self,
        url: &str,
        secrets: &[&Secret],
        id: &str,
        body: &str,
        now: Time,
    ) -> Result<Response<Body>, Box<dyn std::error::Error>> {
        let signed = format!("{id}.{}.{body}", now.timestamp());
        let mut signatures = Vec::new();
        for secret in secrets {
            let key_bytes = BASE64.decode(secret.expose().trim_start_matches(SECRET_PREFIX))?;
            let key = hmac::Key::new(hmac::HMAC_SHA256, &key_bytes);
            let tag = hmac::sign(&key, signed.as_bytes());
            signatures.push(format!("v1,{}", BASE64.encode(tag)));
        }

        // Parsed as `check_url` parsed it, so that both mean the same host.
        let request = self
            .agent
            .post(Url::parse(url)?.as_str())
            .content_type("application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", now.timestamp())
            .header("webhook-signature", signatures.join(" "));

        Ok(request.send(body)?)
    }
}

fn is_localhost(name: &str) -> bool {
    let last_label = name.trim_end_matches('.').rsplit('.').next();
    last_label == Some("localhost")
}

impl WebhookSender for HttpWebhookSender {
    fn check_url(&self, text: &str) -> Result<(), String> {
        let has_scheme = text.starts_with("http://") || text.starts_with("https://");
        let url = match Url::parse(text) {
            Ok(url) if has_scheme => url,
            _ => return Err("must be an http:// or https:// URL".to_owned()),
        };

        let address: IpAddr = match url.host() {
            Some(Host::Ipv4(address)) => address.into(),
            Some(Host::Ipv6(address)) => address.into(),
            Some(Host::Domain(name)) if is_localhost(name) => Ipv4Addr::LOCALHOST.into(),
            _ => return Ok(()),
        };

        if self.targets.permit(address) {
            Ok(())
        } else {
            Err(REFUSAL.to_owned())
        }
    }

    fn new_secret(&self) -> Result<Secret, Fault> {
        let mut key = [0; 32];
        getrandom::fill(&mut key).map_err(Fault::internal)?;
        Ok(format!("{SECRET_PREFIX}{}", BASE64.encode(key)).into())
    }

    fn send(&self, url: &str, secret: &Secret, id: DeliveryId, event: &Event, now: Time) -> Sent {
        self.send_with_former_secrets(url, secret, &[], id, event, now)
    }

    fn send_with_former_secrets(
        &self,
        url: &str,
        secret: &Secret,
        former: &[Secret],
        id: DeliveryId,
        event: &Event,
        now: Time,
    ) -> Sent {
        let mut data = json!(event.data);
        data["event_id"] = event.id.to_string().into();
        data["project_id"] = event.project_id.map(|id| id.to_string()).into();
        data["actor"] = event.actor.as_str().into();

        let timestamp = time::format(event.created_at);
        let body = json!({"type": event.type_name(), "timestamp": timestamp, "data": data});

        let secrets: Vec<_> = [secret].into_iter().chain(former).collect();
        match self.post(url, &secrets, &id.to_string(), &body.to_string(), now) {
            Ok(response) => outcome_of(&response, now),
            Err(error) => Sent::Failed {
                status: None,
                cause: error.to_string(),
            },
        }
    }
}

fn outcome_of(response: &Response<Body>, now: Time) -> Sent {
    let code = response.status().as_u16();
    let status = Some(code);

    let cause = match code {
        200..300 => return Sent::Delivered { status },
        410 => {
            let cause = "the receiver is gone (410)".to_owned();
            return Sent::Hopeless { status, cause };
        }
        300..400 => "redirects are not followed".to_owned(),
        _ => format!("the receiver answered {code}"),
    };

    match retry_after(response, now) {
        Some(until) => Sent::Postponed {
            status,
            cause,
            until,
        },
        None => Sent::Failed { status, cause },
    }
}

/// The header holds seconds, or a date.
fn retry_after(response: &Response<Body>, now: Time) -> Option<Time> {
    let text = response.headers().get("retry-after")?.to_str().ok()?.trim();

    match text.parse::<u64>() {
        Ok(seconds) => Some(now + Duration::from_secs(seconds.min(u32::MAX.into()))),
        Err(_) => httpdate::parse_http_date(text).ok().map(Time::from),
    }
}
