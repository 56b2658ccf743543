//! The reasons for saying no to an app.

use crate::time::Time;

/// A decision against a request. Apps branch on its [code](Self::code); people read its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("This license key is not known")]
    InvalidKey,
    #[error("This license key has been revoked")]
    KeyRevoked,
    #[error("This license key is for another product")]
    ItemMismatch,
    #[error("This license is suspended")]
    KeySuspended,
    #[error("This license has expired")]
    KeyExpired,
    #[error("Verification is not enabled for this product")]
    VerificationNotEnabled,
    #[error("The signing key that this app trusts is not known")]
    UnknownSigningKey,
    #[error("This license does not cover this version")]
    UpdatesExpired { updates_until: Time },
    #[error("This license has no free seat")]
    ActivationLimitReached,
    #[error("This machine holds no seat on this license")]
    ActivationNotFound,
    #[error("This seat has an air-gapped token, so only the seller can free it")]
    ActivationLocked,
    #[error("This license does not allow air-gapped tokens")]
    OfflineNotAvailable,
    #[error("This license's quota does not allow that much")]
    UsageLimitReached { uses: u64, max_uses: u64 },
    #[error("This amount would overflow the count of uses")]
    UsageOverflow,
    #[error("There is no such item")]
    UnknownItem,
    #[error("This product has no trial")]
    TrialNotAvailable,
    #[error("This address has started too many trials today")]
    TooManyTrials {
        /// Seconds.
        retry_after: u64,
    },
    /// From an [`ActivationRule`](super::ActivationRule).
    #[error("{message}")]
    Custom { code: &'static str, message: &'static str },
}

impl Refusal {
    /// The stable name of the refusal.
    pub fn code(&self) -> &'static str {
        match self {
            Self::InvalidKey => "invalid_key",
            Self::KeyRevoked => "key_revoked",
            Self::ItemMismatch => "item_mismatch",
            Self::KeySuspended => "key_suspended",
            Self::KeyExpired => "key_expired",
            Self::VerificationNotEnabled => "verification_not_enabled",
            Self::UnknownSigningKey => "unknown_signing_key",
            Self::UpdatesExpired { .. } => "updates_expired",
            Self::ActivationLimitReached => "activation_limit_reached",
            Self::ActivationNotFound => "activation_not_found",
            Self::ActivationLocked => "activation_locked",
            Self::OfflineNotAvailable => "offline_not_available",
            Self::UsageLimitReached { .. } => "usage_limit_reached",
            Self::UsageOverflow => "usage_overflow",
            Self::UnknownItem => "unknown_item",
            Self::TrialNotAvailable => "trial_not_available",
            Self::TooManyTrials { .. } => "too_many_trials",
            Self::Custom { code, .. } => code,
        }
    }
}
