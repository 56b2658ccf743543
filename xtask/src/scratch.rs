//! Where the tests' throwaway files go.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use tempfile::TempDir;

const IN_MEMORY: &str = "/dev/shm";

/// The `TMPDIR` of one run.
pub fn folder_for_tests() -> std::io::Result<TempDir> {
    let folder = tempfile::Builder::new()
        .prefix("keystile-")
        .tempdir_in(in_memory_if_possible())?;

    // Whatever the umask, tests that run a program as another user must get through.
    std::fs::set_permissions(&folder, Permissions::from_mode(0o755))?;
    Ok(folder)
}

/// Each test makes and drops a database, which is far quicker in memory.
pub(crate) fn in_memory_if_possible() -> PathBuf {
    if is_memory_usable() {
        IN_MEMORY.into()
    } else {
        std::env::temp_dir()
    }
}

#[cfg(target_os = "linux")]
fn is_memory_usable() -> bool {
    let Ok(memory) = rustix::fs::statvfs(IN_MEMORY) else {
        return false;
    };

    let has_room = memory.f_bavail * memory.f_frsize > 4 << 30;
    // The clients' tests build programs and run them.
    let forbids_programs = memory
        .f_flag
        .contains(rustix::fs::StatVfsMountFlags::NOEXEC);

    has_room && !forbids_programs
}

#[cfg(not(target_os = "linux"))]
fn is_memory_usable() -> bool {
    false
}
