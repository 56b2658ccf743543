//! A disk that fills up. Mounting it takes root.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;
use xtask::programs::{output, user_in_place_of_root};

/// A small file system in memory.
pub(crate) struct SmallDisk(TempDir);

impl SmallDisk {
    pub(crate) fn mount(mebibytes: usize) -> Self {
        let folder = TempDir::new().unwrap();
        let (user, group) = user_in_place_of_root().unwrap().unwrap();

        let options = format!("size={mebibytes}m,mode=0700,uid={user},gid={group}");
        let mut mount = Command::new("mount");
        output(
            mount
                .args(["-t", "tmpfs", "-o", &options, "tmpfs"])
                .arg(folder.path()),
        )
        .unwrap();
        Self(folder)
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn fill(&self) -> Filler {
        let mut file = tempfile::tempfile_in(&self.0).unwrap();
        std::io::copy(&mut std::io::repeat(0), &mut file).unwrap_err();
        Filler(file)
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        let _ = output(Command::new("umount").arg("--lazy").arg(self.0.path()));
    }
}

/// Takes all the room on a disk until it is dropped.
pub(crate) struct Filler(File);

/// Closing is not enough: a process that another test is just starting holds the file for a moment.
impl Drop for Filler {
    fn drop(&mut self) {
        let _ = self.0.set_len(0);
    }
}
