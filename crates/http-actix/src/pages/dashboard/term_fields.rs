//! The terms of an item or a key in a form.

use domain::Invalid;
use domain::license::{TermKind, TermSet};
use maud::{Markup, html};
use serde_json::{Value, json};

use crate::pages::form::Form;
use crate::terms::WORDS;

pub(super) fn fields<Set: TermSet>(form: &Form) -> Markup {
    let kinds = Set::kinds();
    let mut fields = Vec::new();
    let mut boxes = Vec::new();

    for words in WORDS {
        let Some((_, kind)) = kinds.iter().find(|(name, _)| *name == words.name) else {
            continue;
        };

        let field = form.field(words.name, words.label).hint(words.hint);
        match kind {
            TermKind::Count | TermKind::Amount | TermKind::Tally => fields.push(field.number()),
            TermKind::Names => fields.push(field.lines(2)),
            TermKind::Flag => boxes.push(field.check()),
            _ => fields.push(field),
        }
    }

    html! {
        div.fields { @for field in fields { (field) } }
        @for field in boxes { (field) }
    }
}

pub(super) fn with_terms(mut form: Form, terms: &impl TermSet) -> Form {
    for (name, value) in terms.values() {
        form = match value {
            Value::Null => form.with(name, ""),
            Value::Bool(is_on) => form.with_flag(name, is_on),
            // The end of a day shows as its date, and any other time in full. Saving changes neither.
            Value::String(text) => form.with(name, text.trim_end_matches("T23:59:59Z")),
            Value::Array(names) => {
                let names: Vec<_> = names.iter().filter_map(Value::as_str).collect();
                form.with(name, names.join("\n"))
            }
            number => form.with(name, number),
        };
    }
    form
}

/// Sets each term that the user changed.
pub(super) fn take_changes(form: &Form, terms: &mut impl TermSet) -> Result<(), Invalid> {
    for mut term in terms.terms_mut() {
        let name = term.name();
        if !form.changed(name) {
            continue;
        }

        let typed = match term.kind() {
            TermKind::Count | TermKind::Amount | TermKind::Tally => {
                json!(form.number::<u64>(name)?)
            }
            TermKind::Names => json!(form.lines(name)),
            TermKind::Flag => json!(form.flag(name)),
            _ => json!(form.text(name)),
        };
        term.set(typed)?;
    }
    Ok(())
}
