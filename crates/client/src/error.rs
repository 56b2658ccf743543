//! What can go wrong.

use std::fmt;

use crate::Refusal;

/// Why a call could not do its work. Each has a sentence that is fit to show a buyer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The key given to [`Client::new`](crate::Client::new) cannot be read.
    #[error("This app's public key is not an Ed25519 or P-256 key in PEM form.")]
    PublicKey,
    /// The system has no source of random numbers. A folder that cannot be written is no error:
    /// see [`Client::is_saved`](crate::Client::is_saved).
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
    /// The URL given to [`Client::new`](crate::Client::new) is none.
    #[error(
        "This app's license server has an address that does not start with https:// or http://."
    )]
    Url,
    /// The id of the app's item, or of an edition, is none.
    #[error("This app's item id is not a UUID with its dashes.")]
    ItemId,
}

impl Error {
    /// A stable name, which is the same in every language's client.
    pub fn code(&self) -> &str {
        match self {
            Self::PublicKey => "bad_public_key",
            Self::Storage(_) => "system_error",
            Self::Url => "bad_url",
            Self::ItemId => "bad_item_id",
            Self::NoKey => "no_key",
            Self::UnusableToken => "unusable_token",
            Self::Refused(refusal) => refusal.code(),
            Self::Outage(outage) => outage.code(),
        }
    }
}

/// The server gave no usable answer. That says nothing about the key.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outage {
    /// The technical cause, for a log.
    pub cause: String,
    /// Whether something answered, with a certificate that this computer does not trust.
    pub is_untrusted_certificate: bool,
    /// Whether the server found the request malformed, so that a repeat will not help.
    pub is_bad_request: bool,
}

impl Outage {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self {
            cause: cause.to_string(),
            is_untrusted_certificate: false,
            is_bad_request: false,
        }
    }

    pub(crate) fn code(&self) -> &'static str {
        if self.is_untrusted_certificate {
            "untrusted_certificate"
        } else if self.is_bad_request {
            "bad_request"
        } else {
            "unreachable"
        }
    }
}

impl fmt::Display for Outage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_untrusted_certificate {
            "The license server's certificate is not trusted. Check this computer's date, and any \
             proxy or antivirus program."
        } else if self.is_bad_request {
            "The license server could not read this request. Check what you entered, or contact the seller."
        } else {
            "The license server cannot be reached. Check your connection, and try again."
        })
    }
}

impl std::error::Error for Outage {}
