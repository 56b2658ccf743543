//! A random number that ties a write-ahead log to its file.
//!
//! Each start of a server writes one into the database's header, as SQLite's `user_version`. The
//! header is on page 1, and so is in the log whenever that page is: from the start, and again each
//! time that the database grows. An earlier copy of the file has an earlier number.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::Path;

use diesel::QueryResult;

use crate::connection::Db;

/// Where the number is in page 1. These are from <https://sqlite.org/fileformat2.html>.
pub(super) const STAMP_OFFSET: usize = 60;
const LOG_HEADER: usize = 32;
const FRAME_HEADER: usize = 24;

/// What a log says of a file's number.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Stamp {
    Same,
    Other,
    Absent,
}

impl Db {
    /// At every moment of this, the file's number is among the log's.
    pub(crate) fn stamp(&mut self) -> QueryResult<()> {
        let old = self
            .names("SELECT CAST(user_version AS TEXT) AS name FROM pragma_user_version")?
            .concat();
        let new = RandomState::new().hash_one(()) as i32 | 1;

        // The last is written twice, since a log's last commit is not trusted.
        self.execute(&format!(
            "PRAGMA user_version = {old}; PRAGMA user_version = {new};
             PRAGMA wal_checkpoint(TRUNCATE);
             PRAGMA user_version = {new}; PRAGMA user_version = {new};"
        ))
    }
}

/// Looks for `stamp` in the log's copies of page 1.
pub(super) fn find_in_log(log: &Path, stamp: u32) -> io::Result<Stamp> {
    let log = File::open(log)?;
    let Some(header) = read::<LOG_HEADER>(&log, 0)? else {
        return Ok(Stamp::Absent);
    };
    let (page_size, salt) = (number_at(&header, 8), &header[16..24]);

    let mut found = Stamp::Absent;
    let mut has_other = false;
    let mut follows_commit = false;
    let mut offset = LOG_HEADER as u64;

    // Frames with another salt are left over from before the log was last started again.
    while let Some(frame) = read::<{ FRAME_HEADER + STAMP_OFFSET + 4 }>(&log, offset)?
        && frame[8..16] == *salt
    {
        // A power cut may have torn the last transaction, but none that another follows.
        if has_other && follows_commit {
            found = Stamp::Other;
        }

        if number_at(&frame, 0) == 1 {
            if number_at(&frame, FRAME_HEADER + STAMP_OFFSET) == stamp {
                return Ok(Stamp::Same);
            }
            has_other = true;
        }
        follows_commit = number_at(&frame, 4) != 0;
        offset += FRAME_HEADER as u64 + u64::from(page_size);
    }
    Ok(found)
}

/// Gives nothing past the file's end.
fn read<const N: usize>(file: &File, offset: u64) -> io::Result<Option<[u8; N]>> {
    let mut bytes = [0; N];

    match file.read_exact_at(&mut bytes, offset) {
        Ok(()) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(None),
        Err(error) => Err(error),
    }
}

pub(super) fn number_at(bytes: &[u8], offset: usize) -> u32 {
    u32::from_be_bytes([0, 1, 2, 3].map(|index| bytes[offset + index]))
}
