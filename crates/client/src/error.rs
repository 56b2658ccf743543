//! What can go wrong.

use crate::Refusal;

/// Why a call could not do its work. Each has a sentence that is fit to show a buyer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The key given to [`Client::new`](crate::Client::new) cannot be read.
    #[error("This app's public key is not an Ed25519 or P-256 key in PEM form.")]
    PublicKey,
    /// The client's folder cannot be written.
    #[error("The license could not be saved on this computer: {0}")]
    Storage(#[from] std::io::Error),
    /// The call needs a key, and none has been activated.
    #[error("No license key has been entered yet.")]
    NoKey,
    /// An air-gapped token did not verify.
    #[error("This license file is damaged, has expired, or is for another computer or product.")]
    UnusableToken,
    /// The server said no.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// The server could not be asked.
    #[error(transparent)]
    Outage(#[from] Outage),
}

/// The server gave no usable answer. That says nothing about the key.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("The license server cannot be reached. Check your connection, and try again.")]
#[non_exhaustive]
pub struct Outage {
    /// The technical cause, for a log.
    pub cause: String,
}

impl Outage {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self {
            cause: cause.to_string(),
        }
    }
}
