//! The port for randomness and fresh ids.

use uuid::Uuid;

use crate::Fault;

/// The source of everything that must be unguessable or unique.
pub trait Entropy: Send + Sync {
    /// Fills `bytes` from a cryptographically secure source.
    fn fill(&self, bytes: &mut [u8]) -> Result<(), Fault>;

    /// A new id that sorts after those made before it. Lists rely on that for "newest first".
    fn id(&self) -> Uuid;
}

/// Crockford's base 32, which leaves out the letters that people misread.
pub(crate) const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";

/// `N` random characters, each worth five bits.
pub(crate) fn random_characters<const N: usize>(entropy: &dyn Entropy) -> Result<[char; N], Fault> {
    let mut bytes = [0; N];
    entropy.fill(&mut bytes)?;
    Ok(bytes.map(|byte| char::from(ALPHABET[usize::from(byte % 32)])))
}
