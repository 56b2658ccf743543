//! Routes that a team adds.

use actix_web::dev::ResourceDef;
use actix_web::http::Method;
use actix_web::{FromRequest, Handler, Responder};
use utoipa::openapi::OpenApi;

use crate::endpoint::Endpoint;
use crate::gate::Guard;

/// Routes of your own. Keystile will never have a path with the segment `ext`, so put that in yours.
#[derive(Clone, Default)]
#[must_use]
pub struct Routes {
    pub(crate) endpoints: Vec<Endpoint>,
    pub(crate) descriptions: Vec<OpenApi>,
    /// Each is a path and its title.
    pub(crate) sections: Vec<(&'static str, &'static str)>,
}

impl Routes {
    /// No routes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a route for anyone, from any origin, within the rate limit.
    pub fn public<Args: FromRequest + 'static>(
        self,
        method: Method,
        path: &'static str,
        handler: impl Handler<Args, Output: Responder + 'static> + Send + Sync,
    ) -> Self {
        self.with(Endpoint::new(Guard::Public, method, path, handler))
    }

    /// Adds a route for the holder of any API token. Its handler takes a [`Caller`](crate::Caller),
    /// and its use case checks their role and scope.
    pub fn admin<Args: FromRequest + 'static>(
        self,
        method: Method,
        path: &'static str,
        handler: impl Handler<Args, Output: Responder + 'static> + Send + Sync,
    ) -> Self {
        self.with(Endpoint::new(Guard::Admin, method, path, handler))
    }

    /// Adds a page under `/admin/` for any user who is signed in. Its handler takes a
    /// [`Visit`](crate::Visit). Other sites cannot post to it.
    pub fn page<Args: FromRequest + 'static>(
        self,
        method: Method,
        path: &'static str,
        handler: impl Handler<Args, Output: Responder + 'static> + Send + Sync,
    ) -> Self {
        self.with(Endpoint::new(Guard::Login, method, path, handler))
    }

    /// Links to a page from the dashboard's navigation.
    pub fn section(mut self, path: &'static str, title: &'static str) -> Self {
        self.sections.push((path, title));
        self
    }

    /// Describes routes in `/openapi.json`. What their guards may answer is added for you. A route
    /// with no description is listed bare.
    pub fn described_by(mut self, description: OpenApi) -> Self {
        self.descriptions.push(description);
        self
    }

    /// Adds all of `other`.
    pub fn extend(&mut self, other: Self) {
        self.endpoints.extend(other.endpoints);
        self.descriptions.extend(other.descriptions);
        self.sections.extend(other.sections);
    }

    fn with(mut self, endpoint: Endpoint) -> Self {
        self.endpoints.push(endpoint);
        self
    }

    /// Refuses a route that would be out of reach, or behind another's guard.
    pub(crate) fn check_after(&self, built_in: &[Endpoint]) -> Result<(), String> {
        for (index, endpoint) in self.endpoints.iter().enumerate() {
            let Endpoint {
                guard,
                method,
                path,
                ..
            } = endpoint;

            let start = if *guard == Guard::Login {
                "/admin/"
            } else {
                "/"
            };
            if !path.starts_with(start) {
                return Err(format!("the route {method} {path} must start with {start}"));
            }

            let looks_guarded = path.starts_with("/admin/") || path.starts_with("/api/v1/admin/");
            if *guard == Guard::Public && looks_guarded {
                return Err(format!(
                    "the route {method} {path} is public, so it cannot be under admin/"
                ));
            }

            let added_earlier = self.endpoints[..index]
                .iter()
                .filter(|earlier| !earlier.can_share_path_with(endpoint));
            for earlier in built_in.iter().chain(added_earlier) {
                if earlier.hides(path) {
                    return Err(format!(
                        "the route {method} {path} is hidden by {} {}",
                        earlier.method, earlier.path
                    ));
                }
            }
        }

        Ok(())
    }
}

impl Endpoint {
    /// A guard belongs to a path, whatever the method.
    fn can_share_path_with(&self, other: &Self) -> bool {
        self.path == other.path && self.guard == other.guard && self.method != other.method
    }

    fn hides(&self, later_path: &str) -> bool {
        self.served_paths()
            .into_iter()
            .any(|path| path == later_path || ResourceDef::new(path).is_match(later_path))
    }
}
