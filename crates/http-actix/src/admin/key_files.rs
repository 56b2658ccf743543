//! Importing and exporting an item's keys.

use std::collections::BTreeMap;

use actix_web::{HttpRequest, HttpResponse, web};
use domain::catalog::ItemId;
use domain::transfer::ImportRequest;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::error::{ApiError, Reply};
use crate::extract::{Caller, Cx, PathId, Query};
use crate::transfer;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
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
}

#[derive(Serialize, ToSchema)]
struct ImportReport {
    dry_run: bool,
    /// What the file was read as.
    format: &'static str,
    imported: u64,
    /// Keys that the item had already. They are left untouched.
    existing: u64,
    /// The number of rows that were left out, by reason.
    #[schema(value_type = BTreeMap<String, u64>)]
    skipped: BTreeMap<&'static str, u64>,
    unused_columns: Vec<String>,
    warnings: Vec<String>,
}

/// Import keys
///
/// The body is the file, of at most 128 MiB. All of it is checked before any of it is stored.
#[utoipa::path(post, path = "/api/v1/admin/items/{id}/import", tag = "Items",
    params(("id" = uuid::Uuid, Path), ImportQuery),
    request_body(content = String, content_type = "text/csv"),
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
    Query(query): Query<ImportQuery>,
    body: web::Payload,
) -> Reply {
    transfer::admit_upload(&cx, actor.clone(), item, &http).await?;

    let dry_run = query.dry_run.unwrap_or(false);
    let mut request = ImportRequest::new(item);
    request.is_dry_run = dry_run;
    request.options.date_order = query.date_order.as_deref().map(str::parse).transpose()?;
    request.options.product = query.product;
    request.options.encoding = query.encoding;

    let file = transfer::spool(body).await?;
    let report = transfer::import(&cx, actor, request, file)
        .await?
        .map_err(ApiError::unprocessable)?;

    Ok(HttpResponse::Ok().json(ImportReport {
        dry_run,
        format: report.notes.format,
        imported: report.imported,
        existing: report.existing,
        skipped: report.skipped,
        unused_columns: report.notes.unused_columns,
        warnings: report.notes.warnings,
    }))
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
