//! Moving keys in from files, and out to them.

mod choices;
mod export;
mod first_pass;
mod foreign_keys;
mod import;
mod port;
mod record;
mod store;

pub use choices::{ColumnChoice, ColumnOutline, Outline, StatusChoice, outline};
pub use export::{Export, export, export_matching};
pub use import::{
    ImportError, ImportReport, ImportRequest, Progress, StateCounts, import, importable,
};
pub use port::{
    BulkLicenses, DateOrder, FileFlaw, FileNotes, KeyFile, KeyFileFormat, KeyOwner, ReadOptions,
    Row, Source,
};
pub use record::{KeyRecord, SeatRecord};
