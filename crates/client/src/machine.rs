//! A machine id that is stable, unique and not personal.

use std::io;

use aws_lc_rs::{digest, rand};

use crate::cache::{Cache, MACHINE};

pub(crate) fn id(item: &str, cache: &Cache) -> io::Result<String> {
    from_system_id(machine_uid::get().ok().as_deref(), item, cache)
}

pub(crate) fn computer_name() -> Option<String> {
    let name = hostname::get().ok()?.to_string_lossy().into_owned();
    (!name.is_empty()).then_some(name)
}

fn from_system_id(system_id: Option<&str>, item: &str, cache: &Cache) -> io::Result<String> {
    // Containers and fresh images have an empty id, or the word "uninitialized".
    if let Some(id) = system_id.map(str::trim)
        && id.len() >= 16
    {
        return Ok(hashed(item, id));
    }

    if let Some(stored) = cache.read(MACHINE)
        && stored.len() == 32
    {
        return Ok(stored);
    }

    let id = random()?;
    cache.write(MACHINE, &id);

    // An id that cannot be kept would take a new seat at every launch.
    match computer_name() {
        Some(name) if !cache.is_saved(MACHINE) => Ok(hashed(item, &name)),
        _ => Ok(id),
    }
}

/// With the item, so that two sellers cannot tell that they share a customer.
fn hashed(item: &str, id: &str) -> String {
    let hash = digest::digest(&digest::SHA256, format!("{item}:{id}").as_bytes());
    hex(&hash.as_ref()[..16])
}

pub(crate) fn random() -> io::Result<String> {
    let mut bytes = [0; 16];
    rand::fill(&mut bytes).map_err(|_| io::Error::other("the system has no random source"))?;
    Ok(hex(&bytes))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use tempfile::{TempDir, tempdir};

    use super::*;

    const SYSTEM_ID: Option<&str> = Some("0123456789abcdef0123456789abcdef\n");

    fn id_in(folder: &TempDir, system_id: Option<&str>, item: &str) -> String {
        from_system_id(system_id, item, &Cache::new(folder.path().into())).unwrap()
    }

    #[test]
    fn an_id_from_the_system_outlives_a_reinstall_and_differs_by_item() {
        let folder = tempdir().unwrap();
        let reinstalled = tempdir().unwrap();

        let id = id_in(&folder, SYSTEM_ID, "a");

        assert_eq!(id, id_in(&reinstalled, SYSTEM_ID, "a"));
        assert_ne!(id, id_in(&folder, SYSTEM_ID, "b"));
    }

    #[test]
    fn an_id_is_stored_where_the_system_has_none() {
        let folder = tempdir().unwrap();
        let reinstalled = tempdir().unwrap();

        let id = id_in(&folder, None, "a");

        assert_eq!(id, id_in(&folder, Some("uninitialized"), "a"));
        assert_ne!(id, id_in(&reinstalled, None, "a"));
    }
}
