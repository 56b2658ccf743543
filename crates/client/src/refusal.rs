//! The server's reasons for saying no.

/// A decision against the key. Its text is fit to show a buyer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("This license key is not known. Check it for typing mistakes.")]
    InvalidKey,
    #[error("This license key has been revoked.")]
    KeyRevoked,
    #[error("This license key is for another product.")]
    ItemMismatch,
    #[error("This license is suspended. Please contact the seller.")]
    KeySuspended,
    #[error("This license has expired.")]
    KeyExpired,
    #[error("Licensing is not set up for this product. Please contact the seller.")]
    VerificationNotEnabled,
    #[error("This version can no longer be activated. Please update it.")]
    UnknownSigningKey,
    #[error("This license does not cover this version. Earlier versions still work.")]
    UpdatesExpired,
    #[error("This license is in use on too many computers. Free one of them first.")]
    ActivationLimitReached,
    #[error("This computer is not activated with this license.")]
    ActivationNotFound,
    #[error("This computer was activated offline, so only the seller can release it.")]
    ActivationLocked,
    #[error("This license has too little of its quota left.")]
    UsageLimitReached,
    #[error("This product has no trial.")]
    TrialNotAvailable,
    /// A code from a newer server, or from a seller's own rule.
    #[error("This license cannot be used ({0}). Please contact the seller.")]
    Other(String),
}

impl Refusal {
    pub(crate) fn from_code(code: &str) -> Self {
        match code {
            "invalid_key" => Self::InvalidKey,
            "key_revoked" => Self::KeyRevoked,
            "item_mismatch" => Self::ItemMismatch,
            "key_suspended" => Self::KeySuspended,
            "key_expired" => Self::KeyExpired,
            "verification_not_enabled" => Self::VerificationNotEnabled,
            "unknown_signing_key" => Self::UnknownSigningKey,
            "updates_expired" => Self::UpdatesExpired,
            "activation_limit_reached" => Self::ActivationLimitReached,
            "activation_not_found" => Self::ActivationNotFound,
            "activation_locked" => Self::ActivationLocked,
            "usage_limit_reached" => Self::UsageLimitReached,
            "trial_not_available" => Self::TrialNotAvailable,
            other => Self::Other(other.to_owned()),
        }
    }
}
