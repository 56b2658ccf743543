//! The kinds of request that are measured.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use clap::ValueEnum;

use super::load::{self, Figures, Traffic};
use super::seed::{CROWD, Seeded, machine};
use super::server::Server;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Path {
    Healthz,
    Status,
    Known,
    Verify,
    New,
    Heartbeat,
    Usage,
    Lone,
    Crowded,
}

impl Path {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Healthz => "/healthz",
            Self::Status => "status",
            Self::Known => "validate, known machine",
            Self::Verify => "verify, known machine",
            Self::New => "validate, new machine",
            Self::Heartbeat => "floating heartbeat",
            Self::Usage => "usage",
            Self::Lone => "validate, one key with 1 seat",
            Self::Crowded => "validate, one key with 10,000 seats",
        }
    }

    pub(super) fn drive(
        self,
        server: &Server,
        seeded: &Seeded,
        duration: Duration,
    ) -> anyhow::Result<Figures> {
        static NEW_MACHINES: AtomicU64 = AtomicU64::new(CROWD);

        let known = machine(0);
        let start = NEW_MACHINES.fetch_add(1 << 32, Ordering::Relaxed);
        let scattered = |n: u64| (start + n).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24;
        let key = |n| &seeded.keys[scattered(n) as usize % seeded.keys.len()];
        let floating_key =
            |n| &seeded.floating_keys[scattered(n) as usize % seeded.floating_keys.len()];

        let request = |n: u64, request: &mut Vec<u8>| match self {
            Self::Healthz => load::get(request, format_args!("/healthz")),
            Self::Status => load::get(request, format_args!("/api/v1/keys/{}/status", key(n))),
            Self::Known => validate(request, key(n), &known),
            Self::Verify => verify(request, key(n), &known),
            Self::New => validate(request, key(n), &machine(start + n)),
            Self::Heartbeat => validate(request, floating_key(n), &known),
            Self::Usage => count_use(request, key(n), start + n),
            Self::Lone => validate(request, &seeded.lone_key, &known),
            Self::Crowded => validate(request, &seeded.crowded_key, &machine(scattered(n) % CROWD)),
        };
        let success = match self {
            Self::Healthz => "",
            Self::Usage => r#"{"success":true"#,
            _ => r#"{"valid":true"#,
        };
        let traffic = Traffic {
            request: &request,
            success,
        };

        load::drive(server.address, &traffic, duration)
    }
}

fn validate(request: &mut Vec<u8>, key: &str, machine: &str) {
    let body = format!(r#"{{"key":"{key}","machine_id":"{machine}"}}"#);
    load::post(request, "/api/v1/keys/validate", &body);
}

fn verify(request: &mut Vec<u8>, key: &str, machine: &str) {
    let body = format!(r#"{{"key":"{key}","machine_fingerprint":"{machine}"}}"#);
    load::post(request, "/api/v1/license/verify", &body);
}

/// With an id, as Keystile's clients send it.
fn count_use(request: &mut Vec<u8>, key: &str, id: u64) {
    let body = format!(r#"{{"key":"{key}","amount":1,"request_id":"{id}"}}"#);
    load::post(request, "/api/v1/keys/usage", &body);
}
