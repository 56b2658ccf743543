//! What moving keys needs: a file format, and storage in bulk.

use std::fmt;
use std::io::{Read, Seek};
use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use super::{ColumnChoice, KeyRecord, Outline, StatusChoice};
use crate::activation::ActivationView;
use crate::catalog::ItemId;
use crate::license::{KeyTaken, License, LicenseId, Terms};
use crate::time::Time;
use crate::{Digest, Fault, Invalid, check};

/// A file's bytes. It is read more than once, so that none of it need stay in memory.
pub trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// Which comes first in a date such as 03/04/2040.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[non_exhaustive]
pub enum DateOrder {
    /// `dmy`.
    #[strum(serialize = "dmy")]
    DayFirst,
    /// `mdy`.
    #[strum(serialize = "mdy")]
    MonthFirst,
}

impl DateOrder {
    /// Every variant.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for DateOrder {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("date_order", text, Self::ALL, Self::as_str)
    }
}

/// A seller's answers to what a file leaves open.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// For dates that could be read either way.
    pub date_order: Option<DateOrder>,
    /// Which of the file's products to take.
    pub product: Option<String>,
    /// The name of the file's text encoding.
    pub encoding: Option<String>,
    /// What columns are, where their headings do not say or say wrongly.
    pub columns: Vec<ColumnChoice>,
    /// What words in the status column mean.
    pub statuses: Vec<StatusChoice>,
    /// Which of a workbook's sheets to read.
    pub sheet: Option<String>,
}

/// Why a file cannot be imported, and where.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct FileFlaw {
    /// Counted from 1, as a spreadsheet does.
    pub row: Option<u64>,
    /// The file's own heading.
    pub column: Option<String>,
    /// The cause, and the remedy if there is one.
    pub cause: String,
}

impl fmt::Display for FileFlaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.row, &self.column) {
            (Some(row), Some(column)) => {
                write!(f, "row {row}, column \"{column}\": {}", self.cause)
            }
            (Some(row), None) => write!(f, "row {row}: {}", self.cause),
            (None, _) => f.write_str(&self.cause),
        }
    }
}

/// One row below a file's header.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Row {
    /// It holds a key.
    Key {
        /// The key, with all that belongs to it.
        record: Box<KeyRecord>,
        /// Set where a shop lists a key again for each renewal.
        may_repeat: bool,
    },
    /// It holds no key to import, for this reason.
    Skipped(&'static str),
}

/// How a file was understood.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileNotes {
    /// Such as "Gumroad".
    pub format: &'static str,
    /// Headings that mean nothing to Keystile.
    pub unused_columns: Vec<String>,
    /// What the seller should look at.
    pub warnings: Vec<String>,
}

/// A file whose layout is known.
pub trait KeyFile {
    /// Starts again from the first row.
    fn rewind(&mut self) -> Result<(), FileFlaw>;
    /// The next row and its number. A term that has no column is taken from `defaults`.
    fn next_row(&mut self, defaults: &Terms, now: Time) -> Result<Option<(u64, Row)>, FileFlaw>;
    /// The file's own heading for one of our fields.
    fn heading(&self, field: &str) -> String;
    /// What was noticed in the rows read so far.
    fn notes(&self) -> FileNotes;
}

/// Reads and writes files of keys.
pub trait KeyFileFormat: Send + Sync {
    /// Works out a file's layout.
    fn open(
        &self,
        source: Box<dyn Source>,
        options: &ReadOptions,
    ) -> Result<Box<dyn KeyFile>, FileFlaw>;
    /// Shows what a seller can choose about a file, even if `open` refuses it for want of a choice.
    fn outline(&self, source: Box<dyn Source>, options: &ReadOptions) -> Outline {
        let _ = (source, options);
        Outline::default()
    }
    /// One piece of a file that `open` reads back exactly.
    fn write(&self, records: &[KeyRecord], is_first: bool) -> Result<Vec<u8>, Fault>;
}

/// Who has a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeyOwner {
    /// A license of this item.
    Item(ItemId),
    /// It was replaced, and stays reserved.
    Retired,
}

/// Reads and writes many licenses at once, each with its seats.
pub trait BulkLicenses {
    /// Those of `keys` that are taken.
    fn owners(&mut self, keys: &[Digest]) -> Result<Vec<(Digest, KeyOwner)>, Fault>;
    /// Adds licenses.
    fn insert(
        &mut self,
        licenses: &[(License, Vec<ActivationView>)],
    ) -> Result<Result<(), KeyTaken>, Fault>;
    /// An item's next `limit` licenses after `after`. They and their seats come oldest first.
    fn read(
        &mut self,
        item: ItemId,
        after: Option<LicenseId>,
        limit: u32,
    ) -> Result<Vec<(License, Vec<ActivationView>)>, Fault>;

    /// The seats of these licenses, oldest first. Only a storage with a
    /// [`BillingRepository`](crate::purchase::BillingRepository) is asked.
    fn seats_of(&mut self, _licenses: &[LicenseId]) -> Result<Vec<ActivationView>, Fault> {
        Err(Fault::Unsupported("BulkLicenses::seats_of"))
    }
}
