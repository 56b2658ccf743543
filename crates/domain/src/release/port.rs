//! What releases need from storage: rows in the database, and bytes beside it.

use std::io::{self, Read};
use std::ops::Range;

use super::{FileId, FileName, Release, ReleaseFile, ReleaseId, Version};
use crate::catalog::ItemId;
use crate::time::Time;
use crate::{Fault, PageRequest};

/// Stores releases. One that it returns has its files, by name. Changes need the item's lock.
pub trait ReleaseRepository {
    /// Adds a release that has no files.
    fn insert(&mut self, release: &Release) -> Result<(), Fault>;
    /// The release with this id.
    fn find(&mut self, id: ReleaseId) -> Result<Option<Release>, Fault>;
    /// The item's release whose version is this one, [without its build](Version::without_build).
    fn find_by_version(
        &mut self,
        item: ItemId,
        version: &Version,
    ) -> Result<Option<Release>, Fault>;
    /// An item's releases, published or not, the last made first.
    fn list(&mut self, item: ItemId, page: PageRequest) -> Result<Vec<Release>, Fault>;
    /// Stores a release's changes, except to its files.
    fn update(&mut self, release: &Release) -> Result<(), Fault>;
    /// Removes a release and the rows of its files.
    fn delete(&mut self, id: ReleaseId) -> Result<(), Fault>;

    /// Adds a file under a name that the release does not have.
    fn insert_file(&mut self, release: ReleaseId, file: &ReleaseFile) -> Result<(), Fault>;
    /// Removes a file's row.
    fn delete_file(&mut self, release: ReleaseId, name: &FileName) -> Result<(), Fault>;
}

/// Lists the files that no release has: those being uploaded, and those that were removed.
///
/// Only these are ever deleted from the [`FileStore`], so a database that is restored, or that
/// shares its folder with another, costs no file but one whose upload it saw begin and not end.
pub trait LooseFiles {
    /// Notes when a file may be deleted, in place of any earlier note.
    fn save(&mut self, id: FileId, remove_at: Time) -> Result<(), Fault>;
    /// When a file may be deleted, if it is listed.
    fn find(&mut self, id: FileId) -> Result<Option<Time>, Fault>;
    /// Up to `limit` files whose time is `now` or earlier.
    fn due(&mut self, now: Time, limit: u32) -> Result<Vec<FileId>, Fault>;
    /// Takes a file off the list.
    fn delete(&mut self, id: FileId) -> Result<(), Fault>;
}

/// Keeps the bytes of files, as a folder or a bucket does. Its calls may block.
///
/// An id is written once, and read only after that has succeeded. So a store needs no renaming,
/// listing or locking. Every node must reach the same files.
pub trait FileStore: Send + Sync {
    /// Stores all of `content`, durably. With no room for it, fail with [`io::ErrorKind::StorageFull`].
    fn write(&self, id: FileId, content: &mut dyn Read) -> io::Result<()>;
    /// Opens a part of a file, which lies within it.
    fn read(&self, id: FileId, bytes: Range<u64>) -> io::Result<Box<dyn FileReader>>;
    /// Removes a file, or what a failed write has left of it. That there is none is no error.
    fn delete(&self, id: FileId) -> io::Result<()>;
}

/// A part of a file that is being downloaded.
pub trait FileReader: Read + Send {
    /// As `read`, but only if that takes no waiting. It spares a download a change of thread.
    fn read_if_ready(&mut self, _buffer: &mut [u8]) -> Option<usize> {
        None
    }
}

impl<Bytes: AsRef<[u8]> + Send> FileReader for io::Cursor<Bytes> {}
