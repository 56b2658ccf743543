//! Importing and exporting an item's keys.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Seek;

use actix_multipart::Multipart;
use actix_web::{HttpMessage, HttpRequest, HttpResponse, web};
use domain::access::Actor;
use domain::catalog::ItemId;
use domain::repeat::Ticket;
use domain::transfer::ImportRequest;
use domain::{Context, Fault};
use serde::Serialize;
use utoipa::{IntoParams, ToSchema};

use crate::deadline::blocking;
use crate::error::{ApiError, Reply};
use crate::extract::{Caller, Cx, PathId, Query};
use crate::repeats::{Reader, answer_once, digest_of, idempotency_key};
use crate::transfer;

/// Only describes the query. serde cannot read one in which a name is repeated.
#[derive(IntoParams)]
#[expect(dead_code)]
#[into_params(parameter_in = Query)]
pub(crate) struct ImportQuery {
    /// Check the file and report, but store nothing.
    dry_run: Option<bool>,
    /// Whether a date such as 03/04/2040 has the day or the month first.
    #[param(pattern = "^(dmy|mdy)$")]
    date_order: Option<String>,
    /// Which product to take from a file that holds several.
    product: Option<String>,
    /// The file's code page, if it is guessed wrongly.
    encoding: Option<String>,
    /// `HEADING=FIELD` says what a column is, and `HEADING=` leaves it out. It may be repeated.
    column: Option<Vec<String>>,
    /// `VALUE=STATE` says what a word in the status column means. It may be repeated.
    status: Option<Vec<String>>,
    /// Which sheet to take from a workbook in which several hold keys.
    sheet: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct ImportReport {
    dry_run: bool,
    /// What the file was read as.
    format: &'static str,
    imported: u64,
    /// How many of them arrive `active`, `suspended`, `expired` and `revoked`.
    #[schema(value_type = BTreeMap<String, u64>)]
    states: BTreeMap<&'static str, u64>,
    /// Keys that the item had already. They are left untouched.
    existing: u64,
    /// The number of rows that were left out, by reason.
    #[schema(value_type = BTreeMap<String, u64>)]
    skipped: BTreeMap<&'static str, u64>,
    unused_columns: Vec<String>,
    warnings: Vec<String>,
}

#[derive(ToSchema)]
#[expect(dead_code)]
struct Upload {
    /// CSV, a list of keys, or an .xlsx or .ods workbook.
    #[schema(content_media_type = "application/octet-stream")]
    file: String,
}

/// Import keys
///
/// The body is the file, of at most 128 MiB, or a form with the file and any of the parameters. All of it is checked before any of it is stored.
#[utoipa::path(post, path = "/api/v1/admin/items/{id}/import", tag = "Items",
    params(("id" = uuid::Uuid, Path), ImportQuery),
    request_body(content((String = "text/csv"), (Upload = "multipart/form-data"))),
    responses(
        (status = 200, description = "What was done.", body = ImportReport),
        (status = 409, body = ApiError,
            description = "One of the keys was issued meanwhile. Send the file again."),
        (status = 422, body = ApiError,
            description = "Nothing was imported. The message names the row, column and cause."),
    ),
)]
pub(crate) async fn import_keys(
    cx: Cx,
    Caller(actor): Caller,
    http: HttpRequest,
    PathId(item): PathId<ItemId>,
    Query(query): Query<Vec<(String, String)>>,
    body: web::Payload,
) -> Reply {
    transfer::admit_upload(&cx, actor.clone(), item, &http).await?;

    let mut request = ImportRequest::new(item);
    set_parameters(&mut request, &query)?;

    let mut file = if http
        .content_type()
        .eq_ignore_ascii_case("multipart/form-data")
    {
        let (fields, file) = transfer::read_form(Multipart::new(http.headers(), body)).await?;
        set_parameters(&mut request, &fields)?;
        file
    } else {
        transfer::spool(body).await?
    };

    let Some(name) = idempotency_key(&http) else {
        return import(&cx, actor, request, file).await;
    };

    // The actor gets no ticket: an import that was cut short is finished by sending it again.
    let options = format!("{request:?}");
    let (digest, file) = blocking(&cx, move |_| {
        file.rewind().map_err(Fault::unavailable)?;
        let digest = digest_of(&options, &file).map_err(Fault::unavailable)?;
        Ok((digest, file))
    })
    .await?;
    let ticket = Ticket::new(&cx, &actor, http.path(), &name, digest)?;

    let answer = async {
        import(&cx, actor, request, file)
            .await
            .unwrap_or_else(HttpResponse::from_error)
    };
    answer_once(&cx, ticket, Reader::Program, answer).await
}

async fn import(cx: &Context, actor: Actor, request: ImportRequest, file: File) -> Reply {
    let dry_run = request.is_dry_run;
    let report = transfer::import(cx, actor, request, file)
        .await?
        .map_err(ApiError::unprocessable)?;

    Ok(HttpResponse::Ok().json(ImportReport {
        dry_run,
        format: report.notes.format,
        imported: report.imported,
        states: report
            .states
            .iter()
            .map(|(status, count)| (status.as_str(), count))
            .collect(),
        existing: report.existing,
        skipped: report.skipped,
        unused_columns: report.notes.unused_columns,
        warnings: report.notes.warnings,
    }))
}

fn set_parameters(
    request: &mut ImportRequest,
    parameters: &[(String, String)],
) -> Result<(), ApiError> {
    for (name, value) in parameters {
        if name == "dry_run" {
            let is_dry_run: bool = value
                .parse()
                .map_err(|_| ApiError::unprocessable("dry_run: must be true or false"))?;
            request.is_dry_run |= is_dry_run;
        } else if !transfer::set_option(&mut request.options, name, value)? {
            let name: String = name.chars().take(60).collect();
            return Err(ApiError::unprocessable(format!(
                "unknown field `{name}`, expected one of `dry_run`, `date_order`, `product`, `encoding`, `column`, `status`, `sheet`"
            )));
        }
    }
    Ok(())
}

/// Export keys
#[utoipa::path(get, path = "/api/v1/admin/items/{id}/export.csv", tag = "Items",
    params(("id" = uuid::Uuid, Path)),
    responses(
        (status = 200, body = String, content_type = "text/csv",
            description = "Every key, with its terms, state and seats."),
        (status = 403, description = "Only admins may export.", body = ApiError),
    ),
)]
pub(crate) async fn export_keys(
    cx: Cx,
    Caller(actor): Caller,
    PathId(item): PathId<ItemId>,
) -> Reply {
    transfer::export(&cx, actor, item).await
}
