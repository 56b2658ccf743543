//! Prometheus metrics. Labels hold route patterns, never paths, which may hold keys.

use std::time::Duration;

use actix_web::{HttpResponse, web};
use domain::Fault;
use prometheus_client::encoding::{EncodeLabelSet, text};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::error::{ApiError, Reply};
use crate::extract::Caller;

/// A reading that is taken whenever metrics are fetched.
pub struct Gauge {
    name: &'static str,
    help: &'static str,
    read: Box<dyn Fn() -> i64 + Send + Sync>,
    latest: gauge::Gauge,
}

impl Gauge {
    /// A gauge that is published as `keystile_NAME`.
    pub fn new(
        name: &'static str,
        help: &'static str,
        read: impl Fn() -> i64 + Send + Sync + 'static,
    ) -> Self {
        Self {
            name,
            help,
            read: Box::new(read),
            latest: gauge::Gauge::default(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct RequestLabels {
    route: &'static str,
    status: u16,
    outcome: &'static str,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct RouteLabel {
    route: &'static str,
}

/// Marks a reply as a refusal, which its status does not show.
pub(crate) struct Refused(pub(crate) &'static str);

pub(crate) struct Metrics {
    registry: Registry,
    requests: Family<RequestLabels, Counter>,
    latency: Family<RouteLabel, Histogram, fn() -> Histogram>,
    gauges: Vec<Gauge>,
}

impl Metrics {
    pub(crate) fn new(gauges: Vec<Gauge>) -> Self {
        let histogram: fn() -> Histogram = || Histogram::new(exponential_buckets(0.00025, 2.0, 15));
        let requests = Family::default();
        let latency = Family::new_with_constructor(histogram);

        let mut registry = Registry::with_prefix("keystile");
        registry.register(
            "http_requests",
            "Requests by route, status and outcome",
            requests.clone(),
        );
        registry.register(
            "http_request_duration_seconds",
            "Time to answer, by route",
            latency.clone(),
        );
        for gauge in &gauges {
            registry.register(gauge.name, gauge.help, gauge.latest.clone());
        }

        Self {
            registry,
            requests,
            latency,
            gauges,
        }
    }

    pub(crate) fn record<B>(
        &self,
        route: &'static str,
        response: &HttpResponse<B>,
        took: Duration,
    ) {
        let status = response.status().as_u16();
        let outcome = match (response.extensions().get::<Refused>(), status) {
            (Some(Refused(code)), _) => code,
            (None, ..400) => "ok",
            (None, 429) => "rate_limited",
            (None, 400..500) => "client_error",
            (None, _) => "server_error",
        };

        let labels = RequestLabels {
            route,
            status,
            outcome,
        };
        self.requests.get_or_create(&labels).inc();
        self.latency
            .get_or_create(&RouteLabel { route })
            .observe(took.as_secs_f64());

        tracing::debug!(route, status, outcome, ?took, "answered");
    }
}

/// Read the server's metrics
///
/// Any role will do, but not a token that is confined to one project.
#[utoipa::path(get, path = "/metrics", tag = "Server",
    responses(
        (status = 200, body = String, content_type = "application/openmetrics-text",
            description = "This node's metrics."),
        (status = 403, description = "The token is confined to one project.", body = ApiError),
    ),
)]
pub(crate) async fn metrics(metrics: web::Data<Metrics>, Caller(actor): Caller) -> Reply {
    actor.require_all_projects()?;

    for gauge in &metrics.gauges {
        gauge.latest.set((gauge.read)());
    }

    let mut body = String::new();
    text::encode(&mut body, &metrics.registry).map_err(Fault::internal)?;
    Ok(HttpResponse::Ok()
        .content_type("application/openmetrics-text; version=1.0.0; charset=utf-8")
        .body(body))
}
