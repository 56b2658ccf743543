//! The fields of the terms that items and keys have under the same names.

use maud::{Markup, html};

use crate::pages::form::Form;

/// `own` are the fields that differ, and come second.
pub(super) fn fields(form: &Form, own: Markup) -> Markup {
    html! {
        div.fields {
            (form.field("max_activations", "Machines").number().hint("Empty is unlimited."))
            (own)
            (form.field("grace_days", "Days of grace")
                .number()
                .hint("The key goes on working this long after it expires."))
            (form.field("lease_seconds", "Floating lease, in seconds")
                .number()
                .hint("A seat is free again after this much silence."))
            (form.field("max_uses", "Quota of uses").number().hint("Empty is unlimited."))
            (form.field("offline_days", "Air-gapped days")
                .number()
                .hint("Allows tokens for machines with no network."))
            (form.field("entitlements", "Features").lines(2).hint("One name on each line."))
        }
    }
}

/// Puts those terms of an `Offer` or a `Terms` into a form.
macro_rules! show_terms {
    ($form:expr, $terms:expr) => {
        $form
            .with_some("max_activations", $terms.max_activations)
            .with_some("grace_days", $terms.grace_days)
            .with_some("lease_seconds", $terms.lease_seconds)
            .with_some("max_uses", $terms.max_uses)
            .with_some("offline_days", $terms.offline_days)
            .with_some("entitlements", $terms.entitlements.as_ref().map(|names| names.join("\n")))
    };
}

/// Sets each listed field of `$target` that the user changed.
macro_rules! take_changes {
    ($form:expr, $target:expr; $($field:ident: $read:expr),+ $(,)?) => {$(
        if $form.changed(stringify!($field)) {
            $target.$field = $read(&$form, stringify!($field))?;
        }
    )+};
}

/// Takes those terms from a form into an `Offer` or a `Terms`.
macro_rules! take_terms {
    ($form:expr, $terms:expr) => {
        take_changes!($form, $terms;
            max_activations: Form::number, grace_days: Form::number, lease_seconds: Form::number,
            max_uses: Form::number, offline_days: Form::number,
            entitlements: |form: &Form, name| Ok(form.lines(name)),
        )
    };
}

pub(super) use {show_terms, take_changes, take_terms};

pub(super) fn text(form: &Form, name: &str) -> Result<Option<String>, domain::Invalid> {
    Ok(form.text(name))
}

pub(super) fn flag(form: &Form, name: &str) -> Result<bool, domain::Invalid> {
    Ok(form.flag(name))
}

/// The values that `Form::changed` compares with.
pub(super) fn remembered(form: &Form) -> Markup {
    html! {
        @for (name, value) in form.remembered_values() {
            input type="hidden" name=(name) value=(value);
        }
    }
}
