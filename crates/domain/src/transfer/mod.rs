//! Moving keys in from files, and out to them.

mod export;
mod import;
mod port;
mod record;

pub use export::{Export, export};
pub use import::{ImportError, ImportReport, Progress, import, importable};
pub use port::{
    BulkLicenses, DateOrder, FileFlaw, FileNotes, KeyFile, KeyFileFormat, KeyOwner, ReadOptions,
    Row, Source,
};
pub use record::{KeyRecord, SeatRecord};
