//! A part of a file that is being downloaded.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;

use domain::release::FileReader;

pub(crate) struct Part {
    file: File,
    unread: Range<u64>,
}

impl Part {
    pub(crate) fn open(path: &Path, bytes: Range<u64>) -> io::Result<Self> {
        let file = File::open(path)?;
        if file.metadata()?.len() < bytes.end {
            return Err(io::Error::new(
                ErrorKind::UnexpectedEof,
                "it is shorter than it was",
            ));
        }

        Ok(Self {
            file,
            unread: bytes,
        })
    }

    fn limited<'a>(&self, buffer: &'a mut [u8]) -> &'a mut [u8] {
        let length = (self.unread.end - self.unread.start).min(buffer.len() as u64);
        &mut buffer[..length as usize]
    }
}

impl Read for Part {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read_at(self.limited(buffer), self.unread.start)?;
        self.unread.start += length as u64;
        Ok(length)
    }
}

impl FileReader for Part {
    /// Linux can be asked for only what is in its cache.
    #[cfg(target_os = "linux")]
    fn read_if_ready(&mut self, buffer: &mut [u8]) -> Option<usize> {
        use rustix::io::{ReadWriteFlags, preadv2};

        let buffers = &mut [io::IoSliceMut::new(self.limited(buffer))];
        let length = preadv2(
            &self.file,
            buffers,
            self.unread.start,
            ReadWriteFlags::NOWAIT,
        )
        .ok()?;

        // Some kernels give 0 for what is not cached.
        self.unread.start += length as u64;
        (length > 0).then_some(length)
    }
}
