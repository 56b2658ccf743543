//! What all the routes have that give releases to a key.

use utoipa::openapi::path::Operation;
use utoipa::openapi::security::{
    ApiKey, ApiKeyValue, Http, HttpAuthScheme, SecurityRequirement, SecurityScheme,
};
use utoipa::openapi::{Components, Content, Ref, ResponseBuilder};

use super::{MALFORMED, add_error};

const WAYS: [&str; 3] = ["key_as_bearer", "key_as_password", "key_in_query"];

pub(super) fn add_ways_to_send_a_key(components: &mut Components) {
    let schemes = [
        SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)),
        SecurityScheme::Http(Http::new(HttpAuthScheme::Basic)),
        SecurityScheme::ApiKey(ApiKey::Query(ApiKeyValue::new("key"))),
    ];
    components.add_security_schemes_from_iter(WAYS.into_iter().zip(schemes));
}

pub(super) fn describe_keyed(operation: &mut Operation) {
    operation.security = Some(
        WAYS.map(|way| SecurityRequirement::new(way, [""; 0]))
            .into(),
    );

    add_error(operation, "400", MALFORMED);
    add_error(operation, "401", "No key was sent.");

    let refusal = ResponseBuilder::new()
        .description("The key is refused, or does not cover this.")
        .content(
            "application/json",
            Content::new(Some(Ref::from_schema_name("NotValid"))),
        );
    operation
        .responses
        .responses
        .insert("403".into(), refusal.build().into());
}
