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
    /// The app's public key is not its project's, or has been withdrawn.
    #[error(
        "The license server does not know this app's public key. Please update the app, or contact the seller."
    )]
    UnknownSigningKey,
    /// The app was built after the license's update window.
    #[error("This license does not cover this version. Earlier versions still work.")]
    UpdatesExpired,
    /// Every seat is taken, or the key is another machine's trial.
    #[error("This license is in use on too many computers. Free one of them first.")]
    ActivationLimitReached,
    /// The machine has no seat, or the seat to replace is not there.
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
    /// The license has had as many different machines in 30 days as it allows.
    #[error("This license has been moved between computers too often. Please contact the seller.")]
    TransferLimitReached,
}

static CODES: [(&str, Refusal); 14] = [
    ("invalid_key", Refusal::InvalidKey),
    ("key_revoked", Refusal::KeyRevoked),
    ("item_mismatch", Refusal::ItemMismatch),
    ("key_suspended", Refusal::KeySuspended),
    ("key_expired", Refusal::KeyExpired),
    ("verification_not_enabled", Refusal::VerificationNotEnabled),
    ("unknown_signing_key", Refusal::UnknownSigningKey),
    ("updates_expired", Refusal::UpdatesExpired),
    ("activation_limit_reached", Refusal::ActivationLimitReached),
    ("transfer_limit_reached", Refusal::TransferLimitReached),
    ("activation_not_found", Refusal::ActivationNotFound),
    ("activation_locked", Refusal::ActivationLocked),
    ("usage_limit_reached", Refusal::UsageLimitReached),
    ("trial_not_available", Refusal::TrialNotAvailable),
];

impl Refusal {
    /// The server's name for it.
    pub fn code(&self) -> &str {
        if let Self::Other(code) = self {
            return code;
        }

        let known = CODES.iter().find(|(_, refusal)| refusal == self);
        known.map_or("", |(code, _)| code)
    }

    pub(crate) fn from_code(code: &str) -> Self {
        match CODES.iter().find(|(known, _)| *known == code) {
            Some((_, refusal)) => refusal.clone(),
            None => Self::Other(code.to_owned()),
        }
    }
}
