//! Terms in the OpenAPI document.

use std::collections::BTreeMap;

use domain::license::{Offer, TermKind, TermSet, Terms};
use utoipa::ToSchema;
use utoipa::openapi::schema::{
    AdditionalProperties, ArrayBuilder, KnownFormat, Object, ObjectBuilder, OneOfBuilder, Schema,
    SchemaFormat, SchemaType, Type,
};
use utoipa::openapi::{Ref, RefOr};

use super::words::words;

/// Stands for the terms in an object's schema, until [`describe_terms`] puts them in.
#[derive(ToSchema)]
pub(crate) struct TermMembers {}

/// Gives each object its terms as members of its own, which is what generators of clients read best.
pub(crate) fn describe_terms(schemas: &mut BTreeMap<String, RefOr<Schema>>) {
    let objects = [
        ("Key", in_reply::<Terms>()),
        ("NewKeys", in_request::<Terms>()),
        ("KeyChanges", in_request::<Terms>()),
        ("Item", in_reply::<Offer>()),
        ("NewItem", in_request::<Offer>()),
        ("ItemChanges", in_request::<Offer>()),
    ];

    for (name, mut object) in objects {
        if let Some(RefOr::T(Schema::AllOf(parts))) = schemas.remove(name) {
            for part in parts.items {
                if let RefOr::T(Schema::Object(own)) = part {
                    object.properties.extend(own.properties);
                    object.required.extend(own.required);
                }
            }
        }
        schemas.insert(name.to_owned(), Schema::Object(object).into());
    }

    schemas.insert("Terms".to_owned(), Schema::Object(published()).into());
}

fn in_reply<Set: TermSet>() -> Object {
    let mut object = ObjectBuilder::new();
    for (name, kind) in Set::kinds() {
        let is_always_set = matches!(kind, TermKind::Tally | TermKind::Flag);

        object = object.property(name, shown_value(kind, !is_always_set));
        if is_always_set {
            object = object.required(name);
        }
    }
    object.build()
}

fn in_request<Set: TermSet>() -> Object {
    let mut object =
        ObjectBuilder::new().additional_properties(Some(AdditionalProperties::FreeForm(false)));
    for (name, kind) in Set::kinds() {
        object = object.property(name, value(kind, true, Some(words(name).description)));
    }
    object.build()
}

fn published() -> Object {
    let mut object =
        ObjectBuilder::new().description(Some("Each term is present only if the key has it."));
    for (name, kind) in Terms::kinds() {
        if name != "max_activations" {
            object = object.property(name, shown_value(kind, true));
        }
    }
    object.build()
}

fn shown_value(kind: TermKind, is_nullable: bool) -> Schema {
    if kind != TermKind::End {
        return value(kind, is_nullable, None);
    }

    let null = ObjectBuilder::new().schema_type(Type::Null);
    OneOfBuilder::new()
        .item(Ref::from_schema_name("Timestamp"))
        .item(null)
        .build()
        .into()
}

fn value(kind: TermKind, is_nullable: bool, description: Option<&str>) -> Schema {
    let schema_type = |json_type: Type| -> SchemaType {
        if is_nullable {
            [json_type, Type::Null].into_iter().collect()
        } else {
            json_type.into()
        }
    };
    let of_type = |json_type| {
        ObjectBuilder::new()
            .schema_type(schema_type(json_type))
            .description(description)
    };
    let number = |format| {
        of_type(Type::Integer)
            .format(Some(SchemaFormat::KnownFormat(format)))
            .minimum(Some(0))
    };

    match kind {
        TermKind::Count => number(KnownFormat::Int32).build().into(),
        TermKind::Amount | TermKind::Tally => number(KnownFormat::Int64).build().into(),
        TermKind::Flag => of_type(Type::Boolean).build().into(),
        TermKind::Names => {
            let name = ObjectBuilder::new().schema_type(Type::String);
            ArrayBuilder::new()
                .items(name)
                .schema_type(schema_type(Type::Array))
                .description(description)
                .build()
                .into()
        }
        _ => of_type(Type::String).build().into(),
    }
}
