//! The OpenAPI document: what each handler declares, and what its guard and extractors add.

mod generators;
mod keyed;

use actix_web::http::Method;
use utoipa::openapi::path::{Operation, OperationBuilder, ParameterBuilder, ParameterIn, PathItem};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{
    Content, Info, ObjectBuilder, Ref, RefOr, Required, ResponseBuilder, Tag, Type,
};
use utoipa::{OpenApi as _, PartialSchema as _};

pub(crate) use self::generators::{FileBytes, always_false, always_true, any_refusal_code};
use self::generators::{describe_optional_body, describe_refusal_codes, name_decisions};
use self::keyed::{add_ways_to_send_a_key, describe_keyed};
use crate::endpoint::Endpoint;
use crate::gate::Guard;
use crate::terms::describe_terms;
use crate::{Routes, routes};

const DESCRIPTION: &str = "Public routes need no authentication, and are also served under `/api` \
    in place of `/api/v1`. A decision about a key is a 200, for yes and for no. Downloads take a license key, \
    and refuse with a 403. Admin routes take \
    `Authorization: Bearer TOKEN`.";

const MALFORMED: &str = "The request is malformed. The message says how.";
const BAD_MEMBER: &str = "A member is bad or unknown. The message names it.";

/// In the order in which the reference shows them.
const SECTIONS: [&str; 10] = [
    "Apps",
    "Downloads",
    "Keys",
    "Items",
    "Releases",
    "Projects",
    "Sales",
    "Webhooks",
    "Access",
    "Events",
];

/// The API's description, as JSON.
pub fn openapi_document() -> String {
    openapi_document_with(&Routes::new())
}

/// As [`openapi_document`], with routes of your own.
pub fn openapi_document_with(added: &Routes) -> String {
    let mut document = built_in_document();
    document.info = Info::new("Keystile", env!("CARGO_PKG_VERSION"));
    document.info.description = Some(DESCRIPTION.into());
    document.tags = Some(SECTIONS.map(Tag::new).into());

    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document
        .components
        .get_or_insert_default()
        .add_security_scheme("token", bearer);
    add_ways_to_send_a_key(document.components.get_or_insert_default());

    for description in &added.descriptions {
        document.merge(description.clone());
    }

    let added = added
        .endpoints
        .iter()
        .filter(|endpoint| endpoint.guard != Guard::Login);
    let built_in = routes::api();
    for (place, endpoint) in built_in.iter().chain(added).enumerate() {
        let is_built_in = place < built_in.len();
        let item = document
            .paths
            .paths
            .entry(endpoint.path.to_owned())
            .or_default();
        if let Some(operation) = operation(item, &endpoint.method) {
            let operation = operation.get_or_insert_with(|| bare_operation(endpoint));
            if is_built_in && endpoint.guard == Guard::Admin && endpoint.method == Method::POST {
                add_idempotency_key(operation);
                describe_optional_body(operation);
            }
            add_shared_replies(operation, endpoint);
        }
    }

    document.to_pretty_json().unwrap_or_default()
}

fn built_in_document() -> utoipa::openapi::OpenApi {
    let mut document = routes::Handlers::openapi();
    let schemas = &mut document.components.get_or_insert_default().schemas;
    describe_terms(schemas);
    describe_refusal_codes(schemas);
    name_decisions(&mut document);
    document
}

/// Refuses a schema that has the name of another. The document would show only the first.
pub(crate) fn check_names(added: &Routes) -> Result<(), String> {
    let mut schemas = built_in_document().components.unwrap_or_default().schemas;

    for description in &added.descriptions {
        let Some(components) = &description.components else {
            continue;
        };

        for (name, schema) in &components.schemas {
            let first = schemas
                .entry(name.clone())
                .or_insert_with(|| schema.clone());
            if first != schema {
                return Err(format!(
                    "two schemas are called `{name}`; rename yours with #[schema(as = ext::{name})]"
                ));
            }
        }
    }
    Ok(())
}

fn operation<'a>(item: &'a mut PathItem, method: &Method) -> Option<&'a mut Option<Operation>> {
    match *method {
        Method::GET => Some(&mut item.get),
        Method::POST => Some(&mut item.post),
        Method::PUT => Some(&mut item.put),
        Method::PATCH => Some(&mut item.patch),
        Method::DELETE => Some(&mut item.delete),
        _ => None,
    }
}

fn bare_operation(endpoint: &Endpoint) -> Operation {
    let success = ResponseBuilder::new().description("It succeeded.");
    let mut operation = OperationBuilder::new().response("2XX", success);

    for rest in endpoint.path.split('{').skip(1) {
        let name = rest.split([':', '}']).next().unwrap_or_default();
        let parameter = ParameterBuilder::new()
            .name(name)
            .parameter_in(ParameterIn::Path)
            .required(Required::True)
            .schema(Some(String::schema()));
        operation = operation.parameter(parameter.build());
    }
    operation.build()
}

fn add_idempotency_key(operation: &mut Operation) {
    const NAME: &str = "Idempotency-Key";

    let parameters = operation.parameters.get_or_insert_default();
    if !parameters
        .iter()
        .any(|it| matches!(it, RefOr::T(it) if it.name == NAME))
    {
        let parameter = ParameterBuilder::new()
            .name(NAME)
            .parameter_in(ParameterIn::Header)
            .description(Some(
                "For a day, a repeat under this name gets the first reply, without any secret.",
            ))
            .schema(Some(
                ObjectBuilder::new()
                    .schema_type(Type::String)
                    .min_length(Some(1))
                    .max_length(Some(255)),
            ));
        parameters.push(parameter.build().into());
    }

    add_error(
        operation,
        "409",
        "The Idempotency-Key named another request.",
    );
    add_error(operation, "422", BAD_MEMBER);
}

/// Unless the operation describes that status itself.
fn add_error(operation: &mut Operation, status: &str, description: &str) {
    let body = Content::new(Some(Ref::from_schema_name("Error")));
    let reply = ResponseBuilder::new()
        .description(description)
        .content("application/json", body);

    let replies = &mut operation.responses.responses;
    replies.entry(status.into()).or_insert(reply.build().into());
}

fn add_shared_replies(operation: &mut Operation, endpoint: &Endpoint) {
    let is_public = matches!(endpoint.guard, Guard::Public | Guard::Keyed);
    let is_admin = endpoint.guard == Guard::Admin;
    let has_body = operation.request_body.is_some();
    let has_query = operation.parameters.iter().flatten().any(|parameter| {
        matches!(parameter, RefOr::T(parameter) if parameter.parameter_in == ParameterIn::Query)
    });
    let names_something = endpoint.path.contains('{') || (is_admin && (has_body || has_query));

    let replies = [
        (has_body, "400", MALFORMED),
        (is_admin, "401", "The token is missing, unknown or expired."),
        (
            is_admin && endpoint.method != Method::GET,
            "403",
            "The token's role or scope does not allow this.",
        ),
        (
            names_something,
            "404",
            "It does not exist, or lies outside the token's project.",
        ),
        (has_body, "408", "The body did not arrive in time."),
        (has_body, "413", "The body is too large."),
        (is_admin && (has_body || has_query), "422", BAD_MEMBER),
        (
            is_public,
            "429",
            "This address has used its allowance. See `Retry-After`.",
        ),
        (
            is_admin,
            "429",
            "This address has sent too many bad tokens. See `Retry-After`.",
        ),
        (
            endpoint.guard != Guard::Open,
            "500",
            "The server failed. Its log has the cause.",
        ),
        (
            endpoint.guard != Guard::Open,
            "503",
            "The database is unreachable or overloaded. See `Retry-After`.",
        ),
    ];

    for (applies, status, description) in replies {
        if applies {
            add_error(operation, status, description);
        }
    }

    if endpoint.guard == Guard::Keyed {
        describe_keyed(operation);
    }
    if is_admin {
        operation.security = Some(vec![SecurityRequirement::new("token", [""; 0])]);
    }
}
