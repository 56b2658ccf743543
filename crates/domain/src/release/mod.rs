//! Releases of an item, their files, and which of them a key may have.

mod available;
mod download;
mod file;
mod link;
mod loose_files;
mod manage;
mod measure;
mod model;
mod platform;
mod port;
mod upload;
mod version;

pub use available::{Available, available};
pub use download::{FileRequest, find_file, open_file};
pub use file::{FileDetails, FileId, FileName, ReleaseFile};
pub use link::{BuyersDownloads, DownloadLink, buyers_downloads, find_linked_file};
pub use loose_files::remove_loose_files;
pub(crate) use manage::remove_releases_of;
pub use manage::{create, delete, delete_file, get, list, update};
pub use model::{Channel, Release, ReleaseId, ReleaseSettings};
pub use platform::{Arch, Os};
pub use port::{FileReader, FileStore, LooseFiles, ReleaseRepository};
pub use upload::{LARGEST_FILE, UploadError, upload};
pub use version::Version;
