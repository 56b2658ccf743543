//! Importing an item's keys with a preview, and exporting them.

use std::fs::File;

use actix_multipart::Multipart;
use actix_web::http::StatusCode;
use domain::catalog::ItemId;
use domain::transfer::{ImportReport, ImportRequest, importable};
use futures_util::{StreamExt, TryStreamExt};
use maud::{Markup, html};

use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::widgets::{
    card, counted, day, notice, number, seats, sentence, status_badge, table,
};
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
        form.card method="post" enctype="multipart/form-data" data-result="result" {
            div.field {
                label for="file" { "File" }
                input #file type="file" name="file" required;
                small {
                    "CSV or a list of keys, up to 128 MiB. Exports from Gumroad, WooCommerce and \
                     Easy Digital Downloads work as they are."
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

async fn read_upload(upload: Multipart) -> Result<(Form, File), ApiError> {
    let mut form = Form::default();
    let mut file = None;
    let mut fields = upload.take(8);

    while let Some(mut field) = fields.try_next().await.map_err(ApiError::bad_request)? {
        let name = field.name().unwrap_or_default().to_owned();
        if name == "file" {
            file = Some(transfer::spool(field).await?);
        } else {
            let within_limit = field.bytes(4096).await.map_err(ApiError::bad_request)?;
            let value = within_limit.map_err(ApiError::bad_request)?;
            form = form.with(&name, String::from_utf8_lossy(&value));
        }
    }

    let file = file.ok_or_else(|| ApiError::bad_request("no file was sent"))?;
    Ok((form, file))
}

pub(crate) async fn import(visit: Visit, PathId(item): PathId<ItemId>, upload: Multipart) -> Reply {
    transfer::admit_upload(&visit.cx, visit.actor(), item, &visit.request).await?;
    let (form, file) = read_upload(upload).await?;

    let mut request = ImportRequest::new(item);
    request.is_dry_run = form.flag("preview");
    request.options.date_order = form.choice("date_order")?;
    request.options.product = form.text("product");
    request.options.encoding = form.text("encoding");

    let imported = transfer::import(&visit.cx, visit.actor(), request, file).await?;
    match imported {
        Ok(report) => {
            let summary = result(&report, item, form.flag("preview"));
            page(&visit, item, &form, summary).await
        }
        Err(flaw) => {
            let form = form.failed(StatusCode::UNPROCESSABLE_ENTITY, flaw);
            page(&visit, item, &form, html! {}).await
        }
    }
}

fn result(report: &ImportReport, item: ItemId, is_preview: bool) -> Markup {
    let keys = counted(report.imported, "key");
    let headings = ["First keys", "State", "Buyer", "Seats", "Valid through"];
    let if_empty = "The file holds no keys.";

    html! {
        @if is_preview {
            (notice(
                "",
                format!("{keys} would be imported. Nothing is stored until you press Import."),
            ))
        } @else {
            (notice("good", html! {
                (keys) " imported. " a href={ "/admin/keys?item_id=" (item) } { "See them" } "."
            }))
        }
        @for warning in &report.notes.warnings { (notice("warn", sentence(warning))) }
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
                td {
                    @match settings.terms.expires_at { Some(end) => (day(end)), None => "For ever" }
                }
            }))
        }))
    }
}
