//! The server's reasons for saying no.

/// A decision against the key. Its text is fit to show a buyer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// No license has this key.
    #[error("This license key is not known. Check it for typing mistakes.")]
    InvalidKey,
    /// The license has ended for good.
    #[error("This license key has been revoked.")]
    KeyRevoked,
    /// The key opens another item than the app is.
    #[error("This license key is for another product.")]
    ItemMismatch,
    /// A seller or a dispute has stopped the license for now.
    #[error("This license is suspended. Please contact the seller.")]
    KeySuspended,
    /// Its term and its grace are over.
    #[error("This license has expired.")]
    KeyExpired,
    /// The project signs no tokens.
    #[error("Licensing is not set up for this product. Please contact the seller.")]
    VerificationNotEnabled,
    /// The app's `kid` is unknown or withdrawn.
    #[error("This version can no longer be activated. Please update it.")]
    UnknownSigningKey,
    /// The app was built after the license's update window.
    #[error("This license does not cover this version. Earlier versions still work.")]
    UpdatesExpired,
    /// Every seat is taken, or the key is another machine's trial.
    #[error("This license is in use on too many computers. Free one of them first.")]
    ActivationLimitReached,
    /// The machine has no seat to free.
    #[error("This computer is not activated with this license.")]
    ActivationNotFound,
    /// The seat's air-gapped token has not expired.
    #[error("This computer was activated offline, so only the seller can release it.")]
    ActivationLocked,
    /// The amount would pass the quota, so none of it was counted.
    #[error("This license has too little of its quota left.")]
    UsageLimitReached,
    /// The item has no `trial_days`, or has keys off.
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
