//! What the document says for the sake of the programs that generate clients from it.
//!
//! For their sake too, no member has a `default`: openapi-typescript would make it required.

use std::collections::BTreeMap;

use utoipa::ToSchema;
use utoipa::openapi::path::Operation;
use utoipa::openapi::schema::{AnyOfBuilder, Discriminator, OneOfBuilder};
use utoipa::openapi::{Content, Object, ObjectBuilder, OpenApi, Paths, Ref, RefOr, Schema, Type};

/// The codes that Keystile's own decisions have, in the order in which they win.
const REFUSAL_CODES: [&str; 14] = [
    "invalid_key",
    "key_revoked",
    "item_mismatch",
    "key_suspended",
    "key_expired",
    "verification_not_enabled",
    "unknown_signing_key",
    "updates_expired",
    "activation_locked",
    "activation_not_found",
    "activation_limit_reached",
    "transfer_limit_reached",
    "usage_limit_reached",
    "trial_not_available",
];

/// A file, as it is.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
#[expect(dead_code, reason = "it only describes")]
pub(crate) struct FileBytes(Vec<u8>);

/// With this and [`always_false`], a client can tell the two shapes of a decision apart.
pub(crate) fn always_true() -> Object {
    always(true)
}

pub(crate) fn always_false() -> Object {
    always(false)
}

fn always(value: bool) -> Object {
    ObjectBuilder::new()
        .schema_type(Type::Boolean)
        .enum_values(Some([value]))
        .build()
}

/// Any text will do, since a newer server or a team's own rule has further codes.
pub(crate) fn any_refusal_code() -> Schema {
    AnyOfBuilder::new()
        .description(Some(
            "A stable code. Treat one that you do not know as a refusal too.",
        ))
        .item(Ref::from_schema_name("RefusalCode"))
        .item(ObjectBuilder::new().schema_type(Type::String))
        .build()
        .into()
}

/// openapi-typescript reads "these codes, or any text" as any text, and lets a misspelt code compile.
/// It takes a member's type from a discriminator that names it, though. No reply refers to these two
/// discriminators, so validators and other generators go on taking any code.
pub(super) fn describe_refusal_codes(schemas: &mut BTreeMap<String, RefOr<Schema>>) {
    let known = ObjectBuilder::new()
        .schema_type(Type::String)
        .enum_values(Some(REFUSAL_CODES));
    schemas.insert("RefusalCode".into(), known.into());

    for name in ["NotValid", "NoSuccess"] {
        let refusal = Ref::from_schema_name(name);
        let mapping = REFUSAL_CODES.map(|code| (code, refusal.ref_location.clone()));

        let by_code = OneOfBuilder::new()
            .description(Some(
                "Gives the known codes to generators of types. No reply uses it.",
            ))
            .item(refusal)
            .discriminator(Some(Discriminator::with_mapping("error", mapping)));
        schemas.insert(
            format!("{name}ByCode"),
            Schema::from(by_code.build()).into(),
        );
    }
}

/// The replies that have had a name since 0.1.0. utoipa would name them after their generic type.
const NAMED_DECISIONS: [(&str, &str); 3] = [
    ("/api/v1/keys/usage", "Usage"),
    ("/api/v1/keys/deactivate", "Deactivation"),
    ("/api/v1/license/deactivate", "Deactivation"),
];

pub(super) fn name_decisions(document: &mut OpenApi) {
    for (path, name) in NAMED_DECISIONS {
        let reference = Ref::from_schema_name(name).into();
        let inline =
            decision(&mut document.paths, path).and_then(|it| it.schema.replace(reference));

        let schemas = &mut document.components.get_or_insert_default().schemas;
        schemas.extend(inline.map(|schema| (name.to_owned(), schema)));
    }
}

fn decision<'a>(paths: &'a mut Paths, path: &str) -> Option<&'a mut Content> {
    let operation = paths.paths.get_mut(path)?.post.as_mut()?;
    let RefOr::T(reply) = operation.responses.responses.get_mut("200")? else {
        return None;
    };

    match reply.content.get_mut("application/json")? {
        RefOr::T(content) => Some(content),
        RefOr::Ref(_) => None,
    }
}

/// utoipa describes a body that may be left out as one that may be `null`.
pub(super) fn describe_optional_body(operation: &mut Operation) {
    let Some(RefOr::T(body)) = &mut operation.request_body else {
        return;
    };

    for content in body.content.values_mut() {
        if let RefOr::T(content) = content
            && let Some(RefOr::T(Schema::OneOf(choices))) = &content.schema
        {
            content.schema = choices
                .items
                .iter()
                .find(|it| matches!(it, RefOr::Ref(_)))
                .cloned();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_codes_are_those_of_the_manual() {
        let manual = include_str!("../../../../docs/api.md");
        let (_, table) = manual
            .split_once("| code | meaning |\n| --- | --- |\n")
            .unwrap();

        let rows = table.lines().take_while(|row| !row.is_empty());
        let codes: Vec<_> = rows.filter_map(|row| row.split('`').nth(1)).collect();

        assert_eq!(codes, REFUSAL_CODES);
    }
}
