//! A package index for pip and uv, by PEP 503.

use actix_web::http::header::ContentType;
use actix_web::{HttpResponse, web};
use domain::release::{FileName, Release, ReleaseFile};
use maud::{DOCTYPE, html};

use super::denial::{Answer, not_found};
use super::holder::Holder;

/// Answer pip and uv
#[utoipa::path(get, path = "/api/v1/items/{item_id}/simple/{package}/", tag = "Downloads",
    params(("item_id" = uuid::Uuid, Path), ("package" = String, Path), ("channel" = Option<String>, Query, description = "`stable` if absent.")),
    responses((status = 200, description = "The package's files that the key covers.", body = String, content_type = "text/html")),
)]
pub(crate) async fn simple_index(holder: Holder, path: web::Path<(String, String)>) -> Answer {
    let package = normalised(&path.1);
    let available = holder.available().await?;
    available
        .newest(|release| files_of(&package, release).next())?
        .ok_or_else(|| not_found("package"))?;

    // Installers send their password on to a link that is relative.
    let page = html! {
        (DOCTYPE)
        html {
            head { meta name="pypi:repository-version" content="1.0"; title { (package) } }
            body {
                @for release in available.releases() {
                    @for file in files_of(&package, release) {
                        a href={ (holder.url_below("../..", release, file)) "#sha256=" (file.sha256) } { (file.name) }
                        br;
                    }
                }
            }
        }
    };
    Ok(HttpResponse::Ok()
        .content_type(ContentType::html())
        .body(page.into_string()))
}

fn files_of<'a>(package: &'a str, release: &'a Release) -> impl Iterator<Item = &'a ReleaseFile> {
    release
        .files
        .iter()
        .filter(move |file| package_of(&file.name).is_some_and(|name| name == package))
}

/// A wheel's name has no dash before its version, and a source archive's none after it.
fn package_of(file: &FileName) -> Option<String> {
    let (name, _) = if file.ends_in(&[".whl"]) {
        file.as_str().split_once('-')?
    } else if file.ends_in(&[".tar.gz"]) {
        file.as_str().rsplit_once('-')?
    } else {
        return None;
    };
    Some(normalised(name))
}

fn normalised(name: &str) -> String {
    let words: Vec<_> = name
        .split(['-', '_', '.'])
        .filter(|word| !word.is_empty())
        .collect();
    words.join("-").to_lowercase()
}
