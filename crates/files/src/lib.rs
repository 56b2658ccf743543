//! Keeps the files of releases in a folder. Each is named by its id, never by what a seller called it.

mod part;

use std::fs::{DirBuilder, File};
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::PathBuf;

use domain::release::{FileId, FileReader, FileStore};

use self::part::Part;

/// The database may be on the same disk, and no upload may stop it from seating buyers.
const KEPT_FREE: u64 = 64 << 20;

/// Between looks at the free space. Syncing this often keeps a commit from waiting behind gigabytes.
const STEP: u64 = 8 << 20;

/// A folder, which is made at the first upload.
#[derive(Debug, Clone)]
pub struct Folder(PathBuf);

impl Folder {
    /// The folder at `path`.
    pub fn new(path: impl Into<PathBuf>) -> io::Result<Self> {
        Ok(Self(std::path::absolute(path.into())?))
    }

    fn path_of(&self, id: FileId) -> PathBuf {
        self.0.join(id.to_string())
    }

    fn write_file(&self, id: FileId, content: &mut dyn Read) -> io::Result<()> {
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&self.0)?;
        let mut file = File::options()
            .write(true)
            .create_new(true)
            .mode(0o600)
            .open(self.path_of(id))?;
        let mut content = io::BufReader::with_capacity(256 << 10, content);

        loop {
            ensure_room_beside(&file)?;
            let copied = io::copy(&mut (&mut content).take(STEP), &mut file)?;
            file.sync_data()?;
            if copied < STEP {
                break;
            }
        }
        ensure_room_beside(&file)?;

        // The folder itself may be new.
        for folder in self.0.ancestors().take(2) {
            match File::open(folder) {
                Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
                folder => folder?.sync_all()?,
            }
        }
        Ok(())
    }

    fn name_in(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("in {}: {error}", self.0.display()))
    }
}

impl FileStore for Folder {
    fn write(&self, id: FileId, content: &mut dyn Read) -> io::Result<()> {
        self.write_file(id, content)
            .map_err(|error| self.name_in(error))
    }

    fn read(&self, id: FileId, bytes: Range<u64>) -> io::Result<Box<dyn FileReader>> {
        let part = Part::open(&self.path_of(id), bytes).map_err(|error| self.name_in(error))?;
        Ok(Box::new(part))
    }

    fn delete(&self, id: FileId) -> io::Result<()> {
        match std::fs::remove_file(self.path_of(id)) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(())
            }
            result => result.map_err(|error| self.name_in(error)),
        }
    }
}

/// Some file systems, such as a mounted bucket, give no size.
fn ensure_room_beside(file: &File) -> io::Result<()> {
    match rustix::fs::fstatvfs(file) {
        Ok(disk)
            if disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < KEPT_FREE =>
        {
            Err(ErrorKind::StorageFull.into())
        }
        _ => Ok(()),
    }
}
