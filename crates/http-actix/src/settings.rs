//! What the HTTP server needs to be told.

use std::num::NonZeroU32;
use std::time::Duration;

use actix_web::{HttpRequest, web};
use ipnet::IpNet;

use crate::{Gauge, Routes};

/// The HTTP server's settings.
#[derive(Default)]
#[non_exhaustive]
pub struct HttpSettings {
    /// The address at which users reach the server, without a final slash. Without it, pages
    /// show the address that they were asked for under.
    pub public_url: Option<String>,
    /// The allowance of each client address on public routes. `None` is no limit.
    pub rate_limit: Option<RateLimit>,
    /// Clients that no limit applies to.
    pub rate_limit_exempt: Vec<IpNet>,
    /// The peers whose `X-Forwarded-For` is believed.
    pub trusted_proxies: Vec<IpNet>,
    /// Readings from other parts of the server, for `/metrics`.
    pub gauges: Vec<Gauge>,
    /// Routes of your own.
    pub routes: Routes,
    /// How long a connection may be idle between requests, if not [`Self::DEFAULT_KEEP_ALIVE`].
    /// Zero closes it after each.
    pub keep_alive: Option<Duration>,
    /// Whether daily backups are on, for the dashboard's checklist.
    pub makes_backups: bool,
}

impl HttpSettings {
    /// Longer than a load balancer's usual 60 seconds. The side that sends requests must be the one
    /// to close, or it may send one into a closing connection.
    pub const DEFAULT_KEEP_ALIVE: Duration = Duration::from_secs(75);

    /// The settings of the server that took `request`.
    pub(crate) fn of(request: &HttpRequest) -> Option<&Self> {
        Some(request.app_data::<web::Data<Self>>()?.get_ref())
    }
}

/// A steady rate of requests, and how many may come at once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RateLimit {
    /// How fast an allowance refills.
    pub per_second: NonZeroU32,
    /// The most that an allowance holds.
    pub burst: NonZeroU32,
}
