//! Puts the route table into actix's router.

use actix_web::http::Method;
use actix_web::{HttpRequest, web};

use crate::endpoint::Endpoint;
use crate::gate::Gate;
use crate::routes::{api, pages};
use crate::{Routes, error, openapi};

/// Says why a server could not start with these routes, if that is so.
pub fn check_routes(routes: &Routes) -> Result<(), String> {
    if routes.endpoints.is_empty() {
        return Ok(());
    }

    routes.check_after(&built_in_endpoints())?;
    openapi::check_names(routes)
}

fn built_in_endpoints() -> Vec<Endpoint> {
    api().into_iter().chain(pages()).collect()
}

pub(crate) fn configure(config: &mut web::ServiceConfig, gate: &web::Data<Gate>, added: &Routes) {
    let mut endpoints = built_in_endpoints();
    endpoints.extend(added.endpoints.iter().cloned());

    for same_path in by_path(&endpoints) {
        let Endpoint { guard, path, .. } = *same_path[0];
        for served in same_path[0].served_paths() {
            Gate::register(gate, config, guard, path, resource(&served, &same_path));
        }
    }

    config.default_service(web::to(error::no_such_route));
}

/// Groups the endpoints, keeping the order in which their paths first appear.
fn by_path(endpoints: &[Endpoint]) -> Vec<Vec<&Endpoint>> {
    let mut groups: Vec<Vec<&Endpoint>> = Vec::new();
    for endpoint in endpoints {
        let same_path = groups
            .iter_mut()
            .find(|group| group[0].path == endpoint.path);
        match same_path {
            Some(group) => group.push(endpoint),
            None => groups.push(vec![endpoint]),
        }
    }
    groups
}

fn resource(path: &str, endpoints: &[&Endpoint]) -> actix_web::Resource {
    let mut resource = web::resource(path);
    for Endpoint { method, route, .. } in endpoints {
        resource = resource.route(route().guard(method_guard(method)));
    }

    let methods: Vec<_> = endpoints
        .iter()
        .map(|endpoint| endpoint.method.clone())
        .collect();
    let refuse = move |request: HttpRequest| {
        std::future::ready(error::method_not_allowed(&request, &methods))
    };
    resource.default_service(web::to(refuse))
}

/// What answers GET also answers HEAD, which uptime monitors send.
fn method_guard(method: &Method) -> impl actix_web::guard::Guard + use<> {
    let method = method.clone();
    actix_web::guard::fn_guard(move |request| {
        let requested = &request.head().method;
        requested == method || (requested == Method::HEAD && method == Method::GET)
    })
}
