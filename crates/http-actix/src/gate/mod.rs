//! What happens to a request before and after its handler, according to its route's guard.

mod browser;
mod client_address;
mod identity;
mod limiter;
mod named_requests;
mod proxy_hints;
mod shares;
mod trace;
mod unread_body;

use std::net::IpAddr;
use std::num::NonZeroU32;
use std::time::Instant;

use actix_cors::Cors;
use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::StatusCode;
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::middleware::{Next, from_fn};
use actix_web::{Resource, web};
use domain::{Context, Fault};
use governor::{DefaultDirectRateLimiter, Quota, RateLimiter};
use ipnet::IpNet;

pub(crate) use self::client_address::Client;
use self::client_address::Proxies;
use self::limiter::{Allowance, Limiter};
pub(crate) use self::shares::Share;
use self::shares::Shares;
use self::trace::{REQUEST_ID, call_handler, traced};
pub(crate) use self::unread_body::hold_chunked_body;
use crate::HttpSettings;
use crate::error::ApiError;
use crate::metrics::Metrics;
use crate::pages::dashboard::interrupted;
use crate::pages::layout::go_to;
use crate::slots::Slots;

const LIMIT: HeaderName = HeaderName::from_static("x-ratelimit-limit");
const REMAINING: HeaderName = HeaderName::from_static("x-ratelimit-remaining");

/// Ten wrong tokens from an address, and then ten a minute.
const FAILURES: Quota = Quota::per_minute(NonZeroU32::new(10).unwrap());

/// A refused notice is stored for the seller to see, and anyone can send one.
const LOGGED_REFUSALS: Quota = Quota::per_minute(NonZeroU32::new(60).unwrap());

/// Who may use a route.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guard {
    /// Anyone, with nothing counted.
    Open,
    /// Anyone, from any origin, within the rate limit.
    Public,
    /// Anyone, from any origin. The handler checks a key, and only what it refuses counts against the
    /// rate limit, since an updater may ask for hundreds of ranges.
    Keyed,
    /// The holder of an API token.
    Admin,
    /// Anyone, outside the rate limit. The handler checks the body's signature.
    Signed,
    /// A page for anyone, within the rate limit.
    Page,
    /// A page for a user who is signed in.
    Login,
    /// A page that reads no data, and so needs no limit.
    Static,
}

enum Entry {
    Granted,
    SignInFirst,
}

pub(crate) struct Gate {
    pub(crate) cx: Context,
    metrics: web::Data<Metrics>,
    proxies: Proxies,
    built_in_routes: Vec<&'static str>,
    exempt: Vec<IpNet>,
    public_url: Option<String>,
    requests: Option<Limiter>,
    failures: Limiter,
    logged_refusals: DefaultDirectRateLimiter,
    /// For bodies that wait in a file until their signature is checked.
    pub(crate) large_events: Slots,
    /// For requests that hash a password, or wait to.
    pub(crate) password_checks: Slots,
    /// Each holds a file open, and some memory.
    pub(crate) downloads: Slots,
    pub(crate) downloads_by_client: Shares,
    /// Each has a thread.
    pub(crate) uploads: Slots,
}

impl Gate {
    pub(crate) fn new(cx: Context, settings: &HttpSettings, metrics: web::Data<Metrics>) -> Self {
        let quota = settings
            .rate_limit
            .map(|limit| Quota::per_second(limit.per_second).allow_burst(limit.burst));

        Self {
            cx,
            metrics,
            proxies: Proxies::new(settings.trusted_proxies.clone()),
            built_in_routes: crate::routes::api().iter().map(|it| it.path).collect(),
            exempt: settings.rate_limit_exempt.clone(),
            public_url: settings.public_url.clone(),
            requests: quota.map(Limiter::new),
            failures: Limiter::new(FAILURES),
            logged_refusals: RateLimiter::direct(LOGGED_REFUSALS),
            large_events: Slots::new(128, "large events"),
            password_checks: Slots::new(32, "sign-ins"),
            downloads: Slots::new(400, "downloads"),
            // Room for a classroom behind one address.
            downloads_by_client: Shares::new(100, "downloads"),
            uploads: Slots::new(32, "uploads"),
        }
    }

    /// The gate that a request came through.
    pub(crate) fn of(request: &actix_web::HttpRequest) -> Result<&Self, Fault> {
        match request.app_data::<web::Data<Self>>() {
            Some(gate) => Ok(gate.get_ref()),
            None => Err(Fault::internal("this app has no gate")),
        }
    }

    pub(crate) fn may_log_refusal(&self) -> bool {
        self.logged_refusals.check().is_ok()
    }

    /// Serves `resource` behind `guard`.
    pub(crate) fn register(
        gate: &web::Data<Self>,
        config: &mut web::ServiceConfig,
        guard: Guard,
        route: &'static str,
        resource: Resource,
    ) {
        let gate = gate.clone();
        let guarded = from_fn(move |request, next| {
            traced(
                route,
                Self::serve(gate.clone(), guard, route, request, next),
            )
        });
        let trace_only = from_fn(move |request, next| traced(route, call_handler(request, next)));

        match guard {
            // It can neither fail nor log.
            Guard::Open if route == "/healthz" => config.service(resource),
            Guard::Open => config.service(resource.wrap(trace_only)),
            Guard::Public | Guard::Keyed => {
                config.service(resource.wrap(guarded).wrap(any_origin()))
            }
            _ => config.service(resource.wrap(guarded)),
        };
    }

    async fn serve(
        gate: web::Data<Self>,
        guard: Guard,
        route: &'static str,
        request: ServiceRequest,
        next: Next<BoxBody>,
    ) -> ServiceResponse {
        let started = Instant::now();
        let mut allowance = match guard {
            Guard::Public | Guard::Page => gate.allowance(request.request(), Limiter::spend),
            // An address with nothing left is refused whatever its key, or it could go on guessing.
            Guard::Keyed => gate.allowance(request.request(), Limiter::look),
            _ => None,
        };

        let entry = gate.admit(guard, &request, allowance).await;
        let mut response = match entry {
            Ok(Entry::Granted) if matches!(guard, Guard::Admin | Guard::Login) => {
                gate.call_for_seller(guard, route, request, next).await
            }
            Ok(Entry::Granted) => call_handler(request, next).await,
            Ok(Entry::SignInFirst) => interrupted::ask_to_sign_in(&gate.cx, request).await,
            Err(error) => request.error_response(error),
        };

        let is_refusal = matches!(
            response.status(),
            StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN
        );
        if guard == Guard::Keyed && is_refusal {
            allowance = gate.allowance(response.request(), Limiter::spend);
        }

        if guard == Guard::Keyed && !route.starts_with("/portal") {
            browser::forbid_as_page(&mut response);
        } else if matches!(
            guard,
            Guard::Page | Guard::Login | Guard::Static | Guard::Keyed
        ) {
            let home = if route.starts_with("/admin") {
                "/admin"
            } else {
                "/portal"
            };
            response = browser::as_page(response, home);
        }

        let is_success = response.status().is_success();
        let headers = response.headers_mut();
        if route != "/logos/{id}" || !is_success {
            headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
        }
        headers.insert(
            header::X_CONTENT_TYPE_OPTIONS,
            HeaderValue::from_static("nosniff"),
        );
        if let Some(allowance) = allowance {
            headers.insert(LIMIT, allowance.limit.into());
            headers.insert(REMAINING, allowance.remaining.into());
        }

        gate.metrics
            .record(route, response.response(), started.elapsed());
        response
    }

    async fn call_for_seller(
        &self,
        guard: Guard,
        route: &str,
        request: ServiceRequest,
        next: Next<BoxBody>,
    ) -> ServiceResponse {
        let response = match named_requests::reader_of(&request, route, &self.built_in_routes) {
            Some(reader) => named_requests::call_once(&self.cx, reader, request, next).await,
            None => call_handler(request, next).await,
        };

        // The login has ended while the request was arriving.
        if guard == Guard::Login && response.status() == StatusCode::UNAUTHORIZED {
            return response.into_response(go_to("/admin/sign-in"));
        }
        response
    }

    async fn admit(
        &self,
        guard: Guard,
        request: &ServiceRequest,
        allowance: Option<Allowance>,
    ) -> Result<Entry, ApiError> {
        if let Some(allowance) = allowance {
            allowance.check("requests")?;
        }
        if matches!(guard, Guard::Page | Guard::Login) {
            browser::refuse_cross_site(request.request(), self.public_url.as_deref())?;
        }

        match guard {
            Guard::Admin => {
                self.authenticate(request).await?;
                Ok(Entry::Granted)
            }
            Guard::Login => self.recognise_user(request).await,
            _ => Ok(Entry::Granted),
        }
    }

    /// The client that sent a request.
    pub(crate) fn client(&self, request: &actix_web::HttpRequest) -> Client {
        self.proxies.client_address(request).into()
    }

    /// The client that sent a request, if a rate limit applies to it.
    pub(crate) fn limited_client(&self, request: &actix_web::HttpRequest) -> Option<Client> {
        let has_rate_limit = self.requests.is_some();
        if !has_rate_limit {
            return None;
        }

        let address = self.proxies.client_address(request);
        if self.is_exempt(address) {
            return None;
        }

        Some(address.into())
    }

    fn is_exempt(&self, address: IpAddr) -> bool {
        self.exempt.iter().any(|range| range.contains(&address))
    }

    fn allowance(
        &self,
        request: &actix_web::HttpRequest,
        ask: fn(&Limiter, Client) -> Allowance,
    ) -> Option<Allowance> {
        Some(ask(self.requests.as_ref()?, self.limited_client(request)?))
    }
}

fn any_origin() -> Cors {
    Cors::default()
        .allow_any_origin()
        .send_wildcard()
        .allow_any_method()
        .allow_any_header()
        .expose_headers([
            LIMIT,
            REMAINING,
            header::RETRY_AFTER,
            REQUEST_ID,
            header::CONTENT_DISPOSITION,
            header::CONTENT_RANGE,
        ])
        .disable_vary_header()
        .max_age(86_400)
}
