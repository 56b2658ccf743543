//! One method of one path.

use std::sync::Arc;

use actix_web::http::Method;
use actix_web::{FromRequest, Handler, Responder, Route, web};

use crate::gate::Guard;

#[derive(Clone)]
pub(crate) struct Endpoint {
    pub(crate) guard: Guard,
    pub(crate) method: Method,
    pub(crate) path: &'static str,
    /// Each worker needs a route of its own.
    pub(crate) route: Arc<dyn Fn() -> Route + Send + Sync>,
}

impl Endpoint {
    pub(crate) fn new<Args: FromRequest + 'static>(
        guard: Guard,
        method: Method,
        path: &'static str,
        handler: impl Handler<Args, Output: Responder + 'static> + Send + Sync,
    ) -> Self {
        let route = Arc::new(move || web::to(handler.clone()));
        Self {
            guard,
            method,
            path,
            route,
        }
    }

    /// Its path, and for a public one that path under `/api` too.
    pub(crate) fn served_paths(&self) -> Vec<String> {
        let mut paths = vec![self.path.to_owned()];
        if matches!(self.guard, Guard::Public | Guard::Keyed)
            && let Some(rest) = self.path.strip_prefix("/api/v1/")
        {
            paths.push(format!("/api/{rest}"));
        }
        paths
    }
}
