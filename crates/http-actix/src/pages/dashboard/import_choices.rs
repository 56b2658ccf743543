//! The part of an import's preview in which a seller says what a file's columns and states mean.
//!
//! Its fields stand outside the import's form, and belong to it by their `form` attribute.

use domain::license::Status;
use domain::transfer::{ColumnOutline, Outline, ReadOptions};
use maud::{Markup, html};

use crate::pages::widgets::{badge, card, table};

/// What a refusal asks of the seller, if the choices below can answer it. The refusal's own words
/// are about flags.
pub(super) fn question(outline: &Outline, options: &ReadOptions) -> Option<String> {
    if outline.columns.is_empty() {
        let must_choose_sheet = outline.is_sheet_unclear && options.sheet.is_none();
        return must_choose_sheet
            .then(|| "Choose below which sheet to import, and preview again".to_owned());
    }
    if !outline
        .columns
        .iter()
        .any(|column| column.field == Some("key"))
    {
        return Some("Choose below which column holds the keys, and preview again".to_owned());
    }

    let unclear = outline.columns.iter().filter(|column| column.is_unclear);
    let unclear: Vec<_> = unclear
        .map(|column| format!("“{}”", column.heading))
        .collect();
    if !unclear.is_empty() {
        return Some(format!(
            "A state, an end date or a limit may be in {}. Choose below what each is, or leave it out, and preview again",
            unclear.join(", ")
        ));
    }

    let (word, _) = outline.statuses.iter().find(|(_, state)| state.is_none())?;
    (!word.starts_with('#')).then(|| format!("Choose below what “{word}” means, and preview again"))
}

pub(super) fn render(outline: &Outline, options: &ReadOptions) -> Markup {
    if outline.columns.is_empty() && outline.sheets.len() < 2 {
        return html! {};
    }

    card(
        "What the file holds",
        html! {
            @if outline.sheets.len() > 1 {
                div.field {
                    label for="sheet" { "Sheet" }
                    select #sheet name="sheet" form="import" {
                        option value="" { "The one that holds keys" }
                        @for sheet in &outline.sheets {
                            option value=(sheet) selected[options.sheet.as_ref() == Some(sheet)] { (sheet) }
                        }
                    }
                }
            }
            @if !outline.columns.is_empty() {
                (table(&["Column", "Values", "Read as"], &outline.columns, "", |column| html! {
                    td { (column.heading) @if column.is_unclear { " " (badge("warn", "Unclear")) } }
                    td.muted { (column.samples.join(" · ")) }
                    td { (column_choice(column, &outline.fields, options)) }
                }))
            }
            @if !outline.statuses.is_empty() {
                (table(&["Status in the file", "Arrives"], &outline.statuses, "", |(word, state)| html! {
                    td { @if word.is_empty() { span.muted { "Empty" } } @else { (word) } }
                    td { (status_choice(word, *state, options)) }
                }))
            }
            noscript { p.muted { "Choose the file again above, before you go on." } }
        div.row {
            button name="preview" value="on" form="import" formtarget="_blank" { "Preview again" }
            }
        },
    )
}

fn column_choice(column: &ColumnOutline, fields: &[&str], options: &ReadOptions) -> Markup {
    let chosen = options
        .columns
        .iter()
        .find(|choice| choice.heading == column.reference);
    let chosen = chosen.map(|choice| choice.field.as_deref().unwrap_or_default());

    let found = match column.field {
        _ if chosen.is_some() => "Let Keystile decide".to_owned(),
        Some(field) => label(field),
        None if column.is_unclear => "Choose…".to_owned(),
        None => "Not used".to_owned(),
    };

    html! {
        select name="column" form="import" aria-label={ "Read " (column.heading) " as" } {
            option value="" { (found) }
            option value={ (column.reference) "=" } selected[chosen == Some("")] { "Leave out" }
            @for field in fields {
                option value={ (column.reference) "=" (field) } selected[chosen == Some(field)] { (label(field)) }
            }
        }
    }
}

fn status_choice(word: &str, state: Option<Status>, options: &ReadOptions) -> Markup {
    let is_chosen = options.statuses.iter().any(|choice| choice.value == word);

    html! {
        select name="status" form="import" aria-label={ "Meaning of " (word) } {
            @if state.is_none() { option value="" { "Choose…" } }
            @for status in Status::ALL {
                // A state that was found is not sent back, so that its warning stays.
                @let is_found = state == Some(*status) && !is_chosen;
                @let value = if is_found { String::new() } else { format!("{word}={status}") };
                option value=(value) selected[state == Some(*status)] { (status) }
            }
        }
    }
}

fn label(field: &str) -> String {
    let known = match field {
        "email" => "E-mail address",
        "max_activations" => "Seats",
        "expires_at" => "Valid through",
        "valid_days" => "Days valid",
        "created_at" => "Issued on",
        "activations" => "List of machines",
        "enabled" => "Works, if yes",
        "suspended" => "Suspended, if yes or a date",
        "revoked" => "Revoked, if yes or a date",
        _ => return field[..1].to_uppercase() + &field[1..].replace('_', " "),
    };
    known.to_owned()
}
