//! A request from the holder of a key, and the links that go back to them.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::http::header::AUTHORIZATION;
use actix_web::{FromRequest, HttpRequest};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domain::Context;
use domain::catalog::ItemId;
use domain::license::PresentedKey;
use domain::release::{self, Available, Channel, Release, ReleaseFile};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::denial::Denial;
use crate::deadline::with_deadline;
use crate::extract::{base_url, path_id};
use crate::gate::Gate;

/// All but what a URL never gives a meaning to.
pub(super) const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

pub(crate) struct Holder {
    pub(super) cx: Context,
    pub(super) request: HttpRequest,
    pub(super) item: ItemId,
    pub(super) key: PresentedKey,
    pub(super) channel: Channel,
    /// Present if that is how the key came, since the caller then sends no header with a download either.
    key_in_query: Option<String>,
}

impl FromRequest for Holder {
    type Error = Denial;
    type Future = Ready<Result<Self, Denial>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(Self::of(request))
    }
}

impl Holder {
    fn of(request: &HttpRequest) -> Result<Self, Denial> {
        let key_in_query = parameter(request, "key");
        let key = key_in_query.clone().or_else(|| key_in_header(request));
        let channel = parameter(request, "channel").map(|name| name.parse());

        Ok(Self {
            cx: Gate::of(request)?.cx.clone(),
            request: request.clone(),
            key: PresentedKey::new(&key.ok_or(Denial::NoKey)?)?,
            item: path_id(request.match_info().query("item_id"))?,
            channel: channel.transpose()?.unwrap_or_default(),
            key_in_query,
        })
    }

    pub(super) async fn available(&self) -> Result<Available, Denial> {
        let available = release::available(&self.cx, self.key, self.item, self.channel.clone());
        Ok(with_deadline(available).await??)
    }

    pub(super) fn parameter(&self, name: &str) -> Option<String> {
        parameter(&self.request, name)
    }

    pub(super) fn url_of(&self, release: &Release, file: &ReleaseFile) -> String {
        let item_url = format!("{}/api/v1/items/{}", base_url(&self.request), self.item);
        self.url_below(&item_url, release, file)
    }

    /// `item_url` may be relative.
    pub(super) fn url_below(
        &self,
        item_url: &str,
        release: &Release,
        file: &ReleaseFile,
    ) -> String {
        let url = format!("{item_url}/downloads/{}", path_of(release, file));

        match &self.key_in_query {
            Some(key) => format!("{url}?key={}", utf8_percent_encode(key, RESERVED)),
            None => url,
        }
    }
}

/// The end of a file's URL: its version and its name.
pub(crate) fn path_of(release: &Release, file: &ReleaseFile) -> String {
    let version = release.settings.version.to_string();
    let [version, name] =
        [&version, file.name.as_str()].map(|part| utf8_percent_encode(part, RESERVED));
    format!("{version}/{name}")
}

/// Updaters add parameters of their own, so unknown ones are ignored.
fn parameter(request: &HttpRequest, wanted: &str) -> Option<String> {
    let mut pairs = form_urlencoded::parse(request.query_string().as_bytes());
    let (_, value) = pairs.find(|(name, value)| name == wanted && !value.is_empty())?;
    Some(value.into_owned())
}

fn key_in_header(request: &HttpRequest) -> Option<String> {
    let header = String::from_utf8_lossy(request.headers().get(AUTHORIZATION)?.as_bytes());
    let (scheme, credentials) = header.split_once(' ')?;

    let key = match scheme.to_ascii_lowercase().as_str() {
        "bearer" => credentials.to_owned(),
        "basic" => {
            let user_and_password = STANDARD.decode(credentials.trim()).ok()?;
            String::from_utf8_lossy(&user_and_password)
                .split_once(':')?
                .1
                .to_owned()
        }
        _ => return None,
    };
    (!key.trim().is_empty()).then_some(key)
}
