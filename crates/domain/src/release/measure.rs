//! What is learnt of a file while its bytes go by.

use sha2::{Digest as _, Sha256, Sha512};

use super::file::{LONGEST_SIGNATURE, signature_in};
use super::{FileId, FileName, ReleaseFile};

#[derive(Default)]
pub(super) struct Measure {
    pub(super) size: u64,
    sha256: Sha256,
    sha512: Sha512,
    /// Enough of the end to hold all of a signature file.
    end: Vec<u8>,
}

impl Measure {
    pub(super) fn add(&mut self, bytes: &[u8]) {
        self.size += bytes.len() as u64;
        self.sha256.update(bytes);
        self.sha512.update(bytes);

        self.end
            .extend(&bytes[bytes.len().saturating_sub(LONGEST_SIGNATURE)..]);
        self.end
            .drain(..self.end.len().saturating_sub(LONGEST_SIGNATURE));
    }

    pub(super) fn into_file(self, id: FileId, name: FileName) -> ReleaseFile {
        let block_map_size = self
            .block_map_size()
            .filter(|_| name.ends_in(&[".appimage"]));
        let signature = self.signature().filter(|_| name.ends_in(&[".sig"]));

        let (sha256, sha512) = (hex(&self.sha256.finalize()), hex(&self.sha512.finalize()));
        let mut file = ReleaseFile::new(id, name, self.size, sha256, sha512);
        file.block_map_size = block_map_size;
        file.details.signature = signature;
        file
    }

    /// electron-builder ends an AppImage with a block map, and then with that map's size.
    fn block_map_size(&self) -> Option<u32> {
        let size = u32::from_be_bytes(*self.end.last_chunk()?);
        (size > 0 && u64::from(size) + 4 < self.size).then_some(size)
    }

    fn signature(&self) -> Option<String> {
        if self.end.len() as u64 != self.size {
            return None;
        }
        signature_in(str::from_utf8(&self.end).ok()?)
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
