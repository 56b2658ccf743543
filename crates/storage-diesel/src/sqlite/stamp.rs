//! A random number that ties a write-ahead log to its file.
//!
//! Each start of a server writes one into the database's header, as SQLite's `user_version`. The
//! header is on page 1, and so is in the log whenever that page is: from the start, and again each
//! time that the database grows. An earlier copy of the file has an earlier number.

use std::hash::{BuildHasher, RandomState};

use diesel::prelude::*;
use diesel::sql_types::Integer;
use domain::Fault;

use crate::OpenError;
use crate::connection::{Db, query};

/// Where `user_version` is in the header, by <https://sqlite.org/fileformat2.html>.
const OFFSET: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Stamp {
    /// It is 0 in a file of 0.1.0.
    number: u16,
    /// The number before, for as long as the file itself may still have that one.
    former: u16,
}

#[derive(QueryableByName)]
struct UserVersion {
    #[diesel(sql_type = Integer)]
    user_version: i32,
}

impl Stamp {
    pub(super) fn in_header(header: &[u8; 100]) -> Self {
        let half = |offset: usize| u16::from_be_bytes([header[offset], header[offset + 1]]);

        Self {
            number: half(OFFSET),
            former: half(OFFSET + 2),
        }
    }

    pub(super) fn is_set(self) -> bool {
        self.number != 0
    }

    /// Whether a log with this stamp can be of a file with the stamp `file`.
    pub(super) fn fits(self, file: Self) -> bool {
        file.number == self.number || file.number == self.former
    }
}

impl Db {
    /// The stamp in the log, or else in the file.
    pub(super) fn read_stamp(&mut self) -> Result<Stamp, Fault> {
        let read = diesel::sql_query("PRAGMA user_version");
        let UserVersion { user_version } = query!(self, |conn| read.get_result(conn))?;

        Ok(Stamp {
            number: (user_version >> 16) as u16,
            former: user_version as u16,
        })
    }

    /// The log fits its file at every moment of this.
    pub(crate) fn stamp(&mut self) -> Result<(), OpenError> {
        let mut stamp = self.read_stamp()?;

        // Otherwise the last start could not reach the file, and this one finishes that.
        if stamp.former == stamp.number || !stamp.is_set() {
            stamp.former = stamp.number;
            while stamp.number == stamp.former || !stamp.is_set() {
                stamp.number = RandomState::new().hash_one(()) as u16;
            }
            self.write_stamp(stamp)?;
        }

        if self.empty_log()? {
            stamp.former = stamp.number;
            self.write_stamp(stamp)?;
        }
        Ok(())
    }

    fn write_stamp(&mut self, stamp: Stamp) -> QueryResult<()> {
        let version = i32::from(stamp.number) << 16 | i32::from(stamp.former);
        self.execute(&format!("PRAGMA user_version = {version}"))
    }
}
