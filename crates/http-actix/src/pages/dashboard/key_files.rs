//! Importing an item's keys with a preview, and exporting them.

use actix_multipart::Multipart;
use actix_web::http::StatusCode;
use domain::Fault;
use domain::catalog::ItemId;
use domain::transfer::{ImportReport, ImportRequest, importable};
use maud::{Markup, html};

use super::import_choices;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::plain_terms;
use crate::pages::widgets::{card, counted, notice, number, seats, sentence, status_badge, table};
use crate::transfer;

const DATE_ORDERS: [(&str, &str); 3] = [
    ("", "As the file shows"),
    ("dmy", "Day first"),
    ("mdy", "Month first"),
];

pub(crate) async fn export(visit: Visit, PathId(item): PathId<ItemId>) -> Reply {
    transfer::export(&visit.cx, visit.actor(), item).await
}

pub(crate) async fn form(visit: Visit, PathId(item): PathId<ItemId>) -> Reply {
    page(&visit, item, &Form::default(), html! {}).await
}

/// A page cannot fill in a file field. So the preview comes in another tab, or by script in place.
async fn page(visit: &Visit, item: ItemId, form: &Form, result: Markup) -> Reply {
    let item = importable(&visit.cx, visit.actor(), item).await??;

    let title = format!("Import keys into {}", item.settings.name);
    let content = html! {
        form.card #import method="post" enctype="multipart/form-data" data-result="result" {
            div.field {
                label for="file" { "File" }
                input #file type="file" name="file" required;
                small {
                    "CSV, an .xlsx or .ods workbook, or a list of keys, up to 128 MiB. The preview \
                     shows how each column is read, and lets you change that."
                }
            }
            div.fields {
                (form.field("date_order", "Dates such as 03/04/2040").choice(DATE_ORDERS))
                (form.field("product", "Product").hint("Only if the file holds several."))
                (form.field("encoding", "Encoding")
                    .hint("Only if names look wrong in the preview."))
            }
            div.row {
                button name="preview" value="on" formtarget="_blank" { "Preview" }
                button.quiet { "Import" }
            }
        }
        div.stack #result aria-live="polite" { (form.problem_notice()) (result) }
    };

    let mut response = visit.page(&title, html! {}, content);
    *response.status_mut() = form.status();
    Ok(response)
}

pub(crate) async fn import(visit: Visit, PathId(item): PathId<ItemId>, upload: Multipart) -> Reply {
    transfer::admit_upload(&visit.cx, visit.actor(), item, &visit.request).await?;
    let (fields, file) = transfer::read_form(upload).await?;

    let mut form = Form::default();
    let mut request = ImportRequest::new(item);
    for (name, value) in fields.iter().filter(|(_, value)| !value.trim().is_empty()) {
        transfer::set_option(&mut request.options, name, value.trim())?;
        form = form.with(name, value);
    }
    request.is_dry_run = form.flag("preview");

    let same_file = file.try_clone().map_err(Fault::unavailable)?;
    let imported = transfer::import(&visit.cx, visit.actor(), request.clone(), file).await?;
    if let Ok(report) = &imported
        && !request.is_dry_run
    {
        return page(
            &visit,
            item,
            &form,
            html! { (summary(report, item)) (details(report)) },
        )
        .await;
    }

    let outline = transfer::outline(&visit.cx, visit.actor(), request.clone(), same_file).await?;
    let choices = import_choices::render(&outline, &request.options);
    match imported {
        Ok(report) => {
            let result = html! { (preview_summary(&report)) (choices) (details(&report)) };
            page(&visit, item, &form, result).await
        }
        Err(flaw) => {
            let message =
                import_choices::question(&outline, &request.options).unwrap_or(flaw.to_string());
            let form = form.failed(StatusCode::UNPROCESSABLE_ENTITY, message);
            page(&visit, item, &form, choices).await
        }
    }
}

fn preview_summary(report: &ImportReport) -> Markup {
    let keys = counted(report.imported, "key");
    let text = format!(
        "{keys} would be imported: {}. Nothing is stored until you press Import.",
        states(report)
    );

    html! { (notice("", text)) (warnings(report)) }
}

fn summary(report: &ImportReport, item: ItemId) -> Markup {
    let text = html! {
        (counted(report.imported, "key")) " imported: " (states(report)) ". "
        a href={ "/admin/keys?item_id=" (item) } { "See them" } "."
    };

    html! { (notice("good", text)) (warnings(report)) }
}

fn states(report: &ImportReport) -> String {
    let counts = report
        .states
        .iter()
        .map(|(status, count)| format!("{} {status}", number(count)));
    counts.collect::<Vec<_>>().join(", ")
}

fn warnings(report: &ImportReport) -> Markup {
    html! { @for warning in &report.notes.warnings { (notice("warn", sentence(warning))) } }
}

fn details(report: &ImportReport) -> Markup {
    let headings = ["First keys", "State", "Buyer", "Seats", "Valid through"];
    let if_empty = "The file holds no keys.";

    html! {
        (card("How the file was read", html! {
            dl {
                dt { "Format" } dd { (report.notes.format) }
                dt { "Already there" } dd { (number(report.existing)) }
                @for (reason, count) in &report.skipped {
                    dt { "Skipped" } dd { (number(*count)) ": the row " (reason) }
                }
                @if !report.notes.unused_columns.is_empty() {
                    dt { "Not used" } dd { (report.notes.unused_columns.join(", ")) }
                }
            }
            (table(&headings, &report.sample, if_empty, |record| html! {
                @let settings = &record.settings;
                td.mono { (record.key.expose()) }
                td { (status_badge(record.status)) }
                td {
                    (settings.name.as_deref().unwrap_or_default())
                    " "
                    span.muted { (settings.email.as_deref().unwrap_or_default()) }
                }
                td.whole { (seats(record.seats.len() as u32, settings.terms.max_activations)) }
                td { (plain_terms::expiry(&settings.terms)) }
            }))
        }))
    }
}
