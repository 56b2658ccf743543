//! The body of a download, read a piece at a time as the client takes it.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use actix_web::rt::task::yield_now;
use actix_web::web::{Bytes, BytesMut};
use domain::release::{self, FileReader, ReleaseFile};
use domain::{Context, Fault};
use futures_util::{Stream, stream};

use crate::deadline::on_own_thread;
use crate::gate::Share;
use crate::slots::Slot;

const CHUNK: u64 = 128 << 10;

pub(super) enum Piece {
    Text(String),
    OfFile(Range<u64>),
    /// With the number of bytes that it has yet to give.
    Open(Box<dyn FileReader>, u64),
}

impl Piece {
    pub(super) fn length(&self) -> u64 {
        match self {
            Self::Text(text) => text.len() as u64,
            Self::OfFile(bytes) => bytes.end - bytes.start,
            Self::Open(_, unread) => *unread,
        }
    }
}

pub(super) struct FileBody {
    cx: Context,
    file: ReleaseFile,
    pieces: VecDeque<Piece>,
    /// Its memory is used again once actix has copied it.
    last_chunk: Bytes,
    _slot: Slot,
    _share: Option<Share>,
}

impl FileBody {
    /// Opens the file at once, so that one that is missing is an error, and not a download that stops.
    pub(super) async fn open(
        cx: &Context,
        file: &ReleaseFile,
        pieces: Vec<Piece>,
        slot: Slot,
        share: Option<Share>,
    ) -> Result<Self, Fault> {
        let mut body = Self {
            cx: cx.clone(),
            file: file.clone(),
            pieces: pieces.into(),
            last_chunk: Bytes::new(),
            _slot: slot,
            _share: share,
        };

        for index in 0..body.pieces.len() {
            if let Piece::OfFile(bytes) = &body.pieces[index] {
                body.pieces[index] = body.open_piece(bytes.clone()).await?;
                break;
            }
        }
        Ok(body)
    }

    pub(super) fn into_stream(self) -> impl Stream<Item = Result<Bytes, Fault>> {
        stream::try_unfold(self, |mut body| async move {
            // A client that keeps up would otherwise hold the worker for as long as its file lasts.
            yield_now().await;

            let next = body.next_chunk().await;
            let next =
                next.inspect_err(|fault| tracing::error!(cause = %fault, "a download failed"))?;
            Ok(next.map(|chunk| (chunk, body)))
        })
    }

    async fn next_chunk(&mut self) -> Result<Option<Bytes>, Fault> {
        loop {
            match self.pieces.pop_front() {
                None => return Ok(None),
                Some(Piece::Text(text)) => return Ok(Some(text.into())),
                Some(Piece::Open(_, 0)) => {}
                Some(Piece::Open(reader, unread)) => {
                    return self.read(reader, unread).await.map(Some);
                }
                Some(Piece::OfFile(bytes)) => {
                    let piece = self.open_piece(bytes).await?;
                    self.pieces.push_front(piece);
                }
            }
        }
    }

    async fn open_piece(&self, bytes: Range<u64>) -> Result<Piece, Fault> {
        let (cx, file) = (self.cx.clone(), self.file.clone());
        let length = bytes.end - bytes.start;

        let reader = on_own_thread(move || release::open_file(&cx, &file, bytes)).await?;
        Ok(Piece::Open(reader, length))
    }

    async fn read(&mut self, mut reader: Box<dyn FileReader>, unread: u64) -> Result<Bytes, Fault> {
        let mut buffer: BytesMut = std::mem::take(&mut self.last_chunk)
            .try_into_mut()
            .unwrap_or_default();
        buffer.resize(unread.min(CHUNK) as usize, 0);

        match reader.read_if_ready(&mut buffer) {
            Some(length) if length > 0 => buffer.truncate(length),
            _ => {
                let id = self.file.id;
                let filled = on_own_thread(move || match reader.read_exact(&mut buffer) {
                    Ok(()) => Ok((reader, buffer)),
                    Err(error) => Err(Fault::internal(format!(
                        "the stored file {id} cannot be read: {error}"
                    ))),
                });
                (reader, buffer) = filled.await?;
            }
        }

        self.pieces
            .push_front(Piece::Open(reader, unread - buffer.len() as u64));
        self.last_chunk = buffer.freeze();
        Ok(self.last_chunk.clone())
    }
}
