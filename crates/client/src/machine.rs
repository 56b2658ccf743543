//! A machine id that is stable, unique and not personal.

use std::io;

use aws_lc_rs::{digest, rand};

use crate::cache::{Cache, MACHINE};

pub(crate) fn id(item: &str, cache: &Cache) -> io::Result<String> {
    from_system_id(machine_uid::get().ok().as_deref(), item, cache)
}

/// Hashed with the item, so that two sellers cannot tell that they share a customer.
fn from_system_id(system_id: Option<&str>, item: &str, cache: &Cache) -> io::Result<String> {
    // Containers and fresh images have an empty id, or the word "uninitialized".
    if let Some(id) = system_id.map(str::trim).filter(|id| id.len() >= 16) {
        return Ok(hex(&digest::digest(
            &digest::SHA256,
            format!("{item}:{id}").as_bytes(),
        )
        .as_ref()[..16]));
    }
    match cache.read(MACHINE).filter(|id| id.len() == 32) {
        Some(stored) => Ok(stored),
        None => random().and_then(|id| cache.write(MACHINE, &id).map(|()| id)),
    }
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
    use super::*;

    #[test]
    fn an_id_outlives_a_reinstall_where_the_system_has_one_and_is_stored_where_not() {
        let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let id = |system_id, item, folder: usize| {
            from_system_id(system_id, item, &Cache(folders[folder].path().into())).unwrap()
        };
        let system = Some("0123456789abcdef0123456789abcdef\n");
        assert_eq!(id(system, "a", 0), id(system, "a", 1));
        assert_ne!(id(system, "a", 0), id(system, "b", 0));
        assert_eq!(id(None, "a", 0), id(Some("uninitialized"), "a", 0));
        assert_ne!(id(None, "a", 0), id(None, "a", 1));
    }
}
