//! Passing an upload on to its use case as it arrives, for the admin API and the dashboard alike.

use std::io::{self, Read};
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::http::StatusCode;
use actix_web::rt::time::timeout;
use actix_web::web::{Buf, Bytes};
use domain::access::Actor;
use domain::release::{self, FileDetails, FileName, ReleaseFile, ReleaseId, UploadError};
use domain::{Context, Invalid};
use futures_util::future::{Either, select};
use futures_util::{Stream, StreamExt};
use tokio::sync::mpsc;

use crate::deadline::{blocking, on_own_thread};
use crate::error::ApiError;
use crate::gate::Gate;

const LONGEST_SILENCE: Duration = Duration::from_secs(60);
const CHUNKS_IN_FLIGHT: usize = 8;

/// `None` is the end. A sender that goes away without it has broken off.
type Chunk = io::Result<Option<Bytes>>;

pub(crate) struct Upload {
    pub(crate) release: ReleaseId,
    pub(crate) name: FileName,
    pub(crate) details: FileDetails,
}

/// A query reads the `+` of base64 as a space.
pub(crate) fn details(
    os: Option<&str>,
    arch: Option<&str>,
    signature: Option<&str>,
) -> Result<FileDetails, Invalid> {
    let mut details = FileDetails::default();
    details.os = os.map(str::parse).transpose()?;
    details.arch = arch.map(str::parse).transpose()?;
    details.signature = signature.map(|text| text.trim_matches(['\r', '\n']).replace(' ', "+"));
    Ok(details)
}

pub(crate) async fn receive(
    request: &HttpRequest,
    actor: Actor,
    upload: Upload,
    body: impl Stream<Item = Result<Bytes, impl ToString>> + Unpin,
) -> Result<Result<ReleaseFile, UploadError>, ApiError> {
    let gate = Gate::of(request)?;
    let slot = gate.uploads.take()?;
    let (sender, chunks) = mpsc::channel(CHUNKS_IN_FLIGHT);

    let cx = gate.cx.clone();
    let stored = on_own_thread(move || {
        let _slot = slot;
        let mut content = Content {
            chunks,
            unread: Some(Bytes::new()),
        };
        let file = release::upload(
            &cx,
            actor,
            upload.release,
            upload.name,
            upload.details,
            &mut content,
        )?;

        // It may have taken the place of another.
        let _ = release::remove_loose_files(&cx);
        Ok(file)
    });

    match select(Box::pin(stored), Box::pin(pass_on(body, sender))).await {
        Either::Left((result, _)) => Ok(result?),
        Either::Right(((), stored)) => Ok(stored.await?),
    }
}

async fn pass_on(
    mut body: impl Stream<Item = Result<Bytes, impl ToString>> + Unpin,
    sender: mpsc::Sender<Chunk>,
) {
    loop {
        let chunk = match timeout(LONGEST_SILENCE, body.next()).await {
            Ok(next) => next
                .transpose()
                .map_err(|error| io::Error::other(error.to_string())),
            Err(_) => Err(io::Error::other("nothing came for a minute")),
        };

        let is_last = !matches!(chunk, Ok(Some(_)));
        if sender.send(chunk).await.is_err() || is_last {
            return;
        }
    }
}

struct Content {
    chunks: mpsc::Receiver<Chunk>,
    /// `None` after the end.
    unread: Option<Bytes>,
}

impl Read for Content {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.as_ref().is_some_and(Bytes::is_empty) {
            let next = self.chunks.blocking_recv();
            self.unread = next.ok_or_else(|| io::Error::other("the connection has closed"))??;
        }
        let Some(unread) = &mut self.unread else {
            return Ok(0);
        };

        let length = unread.len().min(buffer.len());
        unread.copy_to_slice(&mut buffer[..length]);
        Ok(length)
    }
}

impl From<UploadError> for ApiError {
    fn from(error: UploadError) -> Self {
        match error {
            UploadError::Rejected(rejection) => rejection.into(),
            UploadError::TooLarge => Self::new(StatusCode::PAYLOAD_TOO_LARGE, error),
            UploadError::NoRoom => Self::new(StatusCode::INSUFFICIENT_STORAGE, error),
            _ => Self::bad_request(error),
        }
    }
}

/// Frees the space of files that were just removed. If that fails, housekeeping tries again.
pub(crate) async fn free_space(cx: &Context) {
    if let Err(fault) = blocking(cx, release::remove_loose_files).await {
        tracing::warn!(%fault, "a removed file could not be deleted yet");
    }
}
